import { mkdirSync, mkdtempDisposableSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { S3EventRecord } from "aws-lambda";
import { recordsOf } from "../../handlers/batch/s3-event.ts";
import { BUCKET } from "../local/settings.ts";
import { invokeLocal, readEvent, resolveUserPath } from "./invoke.ts";
import { run } from "./run.ts";

const SAMPLE_EVENT = "events/s3-upload.json";

/** Points every record at the local bucket, so that an event copied from AWS works too. */
async function invokeOnEvent(event: unknown, inputsFolder: string, key?: string): Promise<void> {
  for (const record of recordsOf(event)) {
    const { s3 } = Object(record) as Partial<S3EventRecord>;
    // The function reports a record without a key itself.
    if (typeof s3?.object?.key !== "string") continue;
    s3.bucket = { ...s3.bucket, name: BUCKET };
    s3.object.key = key ?? s3.object.key;
  }
  await invokeLocal("batch", event, "--inputs", inputsFolder);
}

async function invokeOnPuzzle(file: string): Promise<void> {
  using folder = mkdtempDisposableSync(path.join(tmpdir(), "one-nine-grid-"));
  const name = path.basename(file);
  mkdirSync(path.join(folder.path, "in"));
  writeFileSync(path.join(folder.path, "in", name), readFileSync(file));
  await invokeOnEvent(readEvent(SAMPLE_EVENT), folder.path, `in/${encodeURIComponent(name)}`);
}

await run(1, async ([argument]) => {
  const file = argument ? resolveUserPath(argument) : SAMPLE_EVENT;
  const event = readEvent(file);
  await (event ? invokeOnEvent(event, path.dirname(file)) : invokeOnPuzzle(file));
});
