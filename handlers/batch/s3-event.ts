import type { S3Event, S3EventRecord } from "aws-lambda";
import { decodeKey } from "./keys.ts";

/** The object that one record of an event is about. */
export interface Upload {
  readonly bucket: string;
  readonly key: string;
}

/** S3's test event has no records. A non-S3 event gives one record, which `uploadOf` refuses. */
export function recordsOf(event: unknown): unknown[] {
  const { Records, Event } = Object(event) as Partial<S3Event> & { Event?: string };
  if (Event === "s3:TestEvent") return [];
  return Array.isArray(Records) ? Records : [undefined];
}

export function uploadOf(record: unknown): Upload {
  const { s3 } = Object(record) as Partial<S3EventRecord>;
  const [bucket, key] = [s3?.bucket?.name, s3?.object?.key];
  if (typeof bucket === "string" && typeof key === "string") return { bucket, key: decodeKey(key) };
  throw new Error(
    "found an event of another kind; expected an S3 event notification, with s3.bucket.name " +
      "and s3.object.key in its Records, sent directly and not through EventBridge, SQS or SNS",
  );
}
