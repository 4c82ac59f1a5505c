// Turns the file that `npm run invoke:http` or `invoke:batch` is given into an event.

import { readFileSync } from "node:fs";
import type { S3EventRecord } from "aws-lambda";
import { recordsOf } from "../../handlers/batch/s3-event.ts";
import { BUCKET } from "./settings.ts";

/** Top-level keys of events from API Gateway, from S3, SQS and SNS, and from EventBridge. */
const EVENT_KEYS = ["body", "requestContext", "Records", "Event", "detail-type"];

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
  // Unlike readFileSync, the decoder drops a byte-order mark.
  const text = new TextDecoder().decode(readFileSync(file));
  try {
    const event = JSON.parse(text);
    return EVENT_KEYS.some((key) => key in event) ? event : undefined;
  } catch {
    return undefined;
  }
}
