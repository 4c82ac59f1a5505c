import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import type { S3EventRecord } from "aws-lambda";
import { answerKeyOf, decodeKey, reasonToSkip } from "../handlers/batch/keys.ts";
import { recordsOf } from "../handlers/batch/s3-event.ts";
import { printable } from "../lib/messages.ts";
import { serverless } from "../local/serverless.ts";
import { BUCKET } from "../local/settings.ts";
import { type Storage, startStorage } from "../local/storage.ts";
import { fail, run } from "./launch/run.ts";

/** Of API Gateway; of S3, SQS and SNS; of S3's test event; of EventBridge. */
const EVENT_KEYS = ["body", "requestContext", "Records", "Event", "detail-type"];

const [functionName, argument] = process.argv.slice(2);

/** Nothing, if the file is no event. It is then taken for a puzzle. */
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

async function invoke(event: unknown, storage: Storage): Promise<void> {
  const child = serverless(["invoke", "local", "--function", functionName], storage.endpoint);
  child.stdout.pipe(process.stdout);
  child.stderr.pipe(process.stderr);
  child.stdin.end(JSON.stringify(event));
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`The ${functionName} function failed.`);
}

async function invokeHttp(storage: Storage, file = "events/http-text.json"): Promise<void> {
  const event = readEvent(file) ?? {
    ...readEvent("events/http-base64.json"),
    body: readFileSync(file, "base64"),
  };
  await invoke(event, storage);
}

async function invokeBatch(storage: Storage, file = "events/s3-upload.json"): Promise<void> {
  const given = readEvent(file);
  const event = given ?? readEvent("events/s3-upload.json");
  const keys: string[] = [];
  for (const record of recordsOf(event)) {
    const { s3 } = Object(record) as Partial<S3EventRecord>;
    // A record that names no object is left for the function to refuse.
    if (typeof s3?.object?.key !== "string") continue;
    s3.bucket = { ...s3.bucket, name: BUCKET };
    if (!given) s3.object.key = `in/${encodeURIComponent(path.basename(file))}`;
    const key = decodeKey(s3.object.key);
    keys.push(key);
    if (reasonToSkip(key)) continue;
    // An event's key is also the path of its input, from the event's folder.
    const Body = readFileSync(given ? path.join(path.dirname(file), key) : file);
    await storage.s3.putObject({ Bucket: BUCKET, Key: key, Body });
  }

  await invoke(event, storage);
  for (const key of keys) await printAnswer(storage, key);
}

async function printAnswer({ s3 }: Storage, inputKey: string): Promise<void> {
  const reason = reasonToSkip(inputKey);
  if (reason) return fail(`${inputKey} was skipped (${reason}), so it has no answer.`);
  const Key = answerKeyOf(inputKey);
  const { Body } = await s3.getObject({ Bucket: BUCKET, Key });
  process.stdout.write(`${printable(Key)}:\n${await Body?.transformToString()}`);
}

await run(async () => {
  // npm runs scripts from the project's root, and says in INIT_CWD where the user stood.
  const file = argument && path.resolve(process.env.INIT_CWD ?? ".", argument);
  const storage = await startStorage();
  try {
    await (functionName === "http" ? invokeHttp : invokeBatch)(storage, file);
  } finally {
    await storage.stop();
  }
});
