// Turns the file that `npm run invoke:http` or `invoke:batch` is given into an event.

import { readFileSync } from "node:fs";
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import type { S3EventRecord } from "aws-lambda";
import { recordsOf } from "../../handlers/batch/s3-event.ts";
import { isJson } from "../../lib/read/index.ts";
import { BUCKET } from "./settings.ts";

/** Top-level keys of events from API Gateway, from S3, SQS and SNS, and from EventBridge. */
const EVENT_KEYS = ["body", "requestContext", "Records", "Event", "detail-type"];
/** Matches `"body":`, also with single quotes or none. */
const EVENT_KEY_OUTSIDE_COMMENT = new RegExp(
  String.raw`^[^#＃\r\n]*\b(?:${EVENT_KEYS.join("|")})["']?\s*:`,
  "m",
);

/** The event in the file, or a request with the file as its body. */
export function httpEventOf(file: string): object {
  const event = readEvent(file);
  if (event) return event;
  return { ...readEvent("events/http-base64.json"), body: readFileSync(file, "base64") };
}

/** Points every record at the local bucket, so that an event copied from AWS works too. */
export function toLocalBucket(event: unknown, key?: string): unknown {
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
export function readEvent(file: string): object | undefined {
  const bytes = readFileSync(file);
  // Windows PowerShell writes UTF-16. The decoder also drops the byte-order mark.
  const text = legacyHookDecode(bytes);
  try {
    const value = Object(JSON.parse(text));
    return EVENT_KEYS.some((key) => key in value) ? value : undefined;
  } catch (error) {
    // A puzzle need not be valid JSON: it may have comments, or be one of several.
    if (!isJson(bytes) || !EVENT_KEY_OUTSIDE_COMMENT.test(text)) return undefined;
    const cause = (error as Error).message.replace(/\s+/g, " ");
    throw new Error(`The event in ${file} is not valid JSON, so nothing was run (${cause}).`);
  }
}
