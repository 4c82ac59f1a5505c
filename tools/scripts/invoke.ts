// Runs `serverless invoke local` on an event or a puzzle file, with no access to an AWS account.

import { once } from "node:events";
import { cpSync, mkdtempDisposableSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { S3EventRecord } from "aws-lambda";
import { recordsOf } from "../../handlers/batch/s3-event.ts";
import { serverless } from "../local/serverless.ts";
import { BUCKET, checkServiceName, UNUSED_ENDPOINT } from "../local/settings.ts";
import { run } from "./run.ts";

/** Top-level keys of events from API Gateway, from S3, SQS and SNS, and from EventBridge. */
const EVENT_KEYS = ["body", "requestContext", "Records", "Event", "detail-type"];
const UPLOAD_EVENT = "events/s3-upload.json";

await run(2, ([name, argument]) => {
  // npm runs scripts in the project's root. INIT_CWD is where the user typed the command.
  const file = argument ? path.resolve(process.env.INIT_CWD ?? ".", argument) : undefined;
  return name === "http" ? invokeHttp(file) : invokeBatch(file);
});

async function invokeHttp(file = "events/http-text.json"): Promise<void> {
  const event = readEvent(file);
  if (event) return invoke("http", event);
  const body = readFileSync(file, "base64");
  await invoke("http", { ...readEvent("events/http-base64.json"), body });
}

async function invokeBatch(file = UPLOAD_EVENT): Promise<void> {
  checkServiceName();
  const event = readEvent(file);
  if (event) return invoke("batch", toLocalBucket(event), "--inputs", path.dirname(file));
  using folder = mkdtempDisposableSync(path.join(tmpdir(), "puzzle-"));
  const name = path.basename(file);
  cpSync(file, path.join(folder.path, "in", name), { dereference: true });
  const upload = toLocalBucket(readEvent(UPLOAD_EVENT), `in/${encodeURIComponent(name)}`);
  await invoke("batch", upload, "--inputs", folder.path);
}

/** Points every record at the local bucket, so that an event copied from AWS works too. */
function toLocalBucket(event: unknown, key?: string): unknown {
  for (const record of recordsOf(event) ?? []) {
    const { s3 } = Object(record) as Partial<S3EventRecord>;
    // The function reports a record without a key itself.
    if (typeof s3?.object?.key !== "string") continue;
    s3.bucket = { ...s3.bucket, name: BUCKET };
    s3.object.key = key ?? s3.object.key;
  }
  return event;
}

/** Returns undefined if the file is not an event, and so has to be a puzzle. */
function readEvent(file: string): object | undefined {
  // Unlike readFileSync, the decoder drops a byte-order mark.
  const text = new TextDecoder().decode(readFileSync(file));
  try {
    const event = JSON.parse(text);
    return EVENT_KEYS.some((key) => key in event) ? event : undefined;
  } catch {
    return undefined;
  }
}

async function invoke(name: string, event: unknown, ...args: string[]): Promise<void> {
  const child = serverless(["invoke", "local", "--function", name, ...args], UNUSED_ENDPOINT);
  child.stdout.pipe(process.stdout);
  child.stderr.pipe(process.stderr);
  // The child exits without reading the event if the source does not compile.
  child.stdin.on("error", () => {}).end(JSON.stringify(event));
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`Invoking the ${name} function failed.`);
}
