import { readFileSync } from "node:fs";
import path from "node:path";
import { answerKeyOf, reasonToSkip } from "../../handlers/batch/keys.ts";
import { recordsOf, type Upload, uploadOf } from "../../handlers/batch/s3-event.ts";
import { printable } from "../../lib/messages.ts";
import { BUCKET, CREDENTIALS, localEnvironment } from "./settings.ts";
import type { Storage } from "./storage.ts";

/** `data` is the event. It is only there once the framework has read it. */
type Options = { data?: unknown; path?: string; inputs?: string };

/** Extends `invoke local`: an event that names the local bucket is served by a fresh local S3. */
export class LocalInvocation {
  storage: Storage | undefined;
  private readonly options: Options;
  private readonly usesAws: boolean;

  constructor(options: Options, usesAws: boolean) {
    this.options = options;
    this.usesAws = usesAws;
    process.setSourceMapsEnabled(true);
  }

  /** Returns undefined if the function needs real credentials. Loading those can call AWS. */
  dummyCredentials(): object | undefined {
    const isLocal = !this.usesAws || this.uploads().some(({ bucket }) => bucket === BUCKET);
    return isLocal ? CREDENTIALS : undefined;
  }

  async startLocalS3(): Promise<void> {
    if (!this.usesAws || !this.dummyCredentials()) return;
    const other = this.uploads().find(({ bucket }) => bucket !== BUCKET);
    if (other) {
      const found = `The event names both ${BUCKET} and ${other.bucket}`;
      throw new Error(`${found}: put the local bucket's records in an event of their own.`);
    }

    const { startStorage } = await import("./storage.ts");
    this.storage = await startStorage();
    // The function runs in this process, and creates its S3 client from the environment.
    process.env = localEnvironment(this.storage.endpoint);
    for (const { key } of this.uploads()) {
      if (reasonToSkip(key)) continue;
      await this.storage.s3.putObject({ Bucket: BUCKET, Key: key, Body: this.readInput(key) });
    }
  }

  async printAnswers(): Promise<void> {
    // If the function failed, the framework has printed its error and set the exit code.
    if (!this.storage || process.exitCode) return;
    for (const { key } of this.uploads()) {
      const reason = reasonToSkip(key);
      if (reason) {
        console.error(printable(`${key} was skipped (${reason}), so it has no answer.`));
        process.exitCode = 1;
        continue;
      }
      const Key = answerKeyOf(key);
      const { Body } = await this.storage.s3.getObject({ Bucket: BUCKET, Key });
      process.stdout.write(`${printable(Key)}:\n${await Body?.transformToString()}`);
    }
  }

  private uploads(): Upload[] {
    return recordsOf(this.options.data).flatMap((record) => {
      try {
        return uploadOf(record);
      } catch {
        // The function reports a malformed record itself.
        return [];
      }
    });
  }

  private readInput(key: string): Buffer {
    const { inputs, path: eventFile } = this.options;
    const file = path.join(inputs ?? (eventFile ? path.dirname(eventFile) : "events"), key);
    try {
      return readFileSync(file);
    } catch (error) {
      const found = `Cannot read ${file}, the input for the key ${key}`;
      const { code } = error as NodeJS.ErrnoException;
      throw new Error(`${found} (${code}): create it, or name its folder with --inputs.`);
    }
  }
}
