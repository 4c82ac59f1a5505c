import type { S3Event, S3EventRecord } from "aws-lambda";
import { decodeKey } from "./keys.ts";

/** The object that one record of an event is about. */
export interface Upload {
  readonly bucket: string;
  readonly key: string;
}

/** Returns undefined for an event of another kind. S3's test event has no records. */
export function recordsOf(event: unknown): unknown[] | undefined {
  const { Records, Event } = Object(event) as Partial<S3Event> & { Event?: string };
  if (Event === "s3:TestEvent") return [];
  return Array.isArray(Records) ? Records : undefined;
}

/**
 * Returns each record's upload, or an error for a record that is not an S3 notification. An event
 * of another kind gives a single error.
 */
export function uploadsOf(event: unknown): (Upload | Error)[] {
  return recordsOf(event)?.map(uploadOf) ?? [otherKindError()];
}

function uploadOf(record: unknown): Upload | Error {
  const { s3 } = Object(record) as Partial<S3EventRecord>;
  const [bucket, key] = [s3?.bucket?.name, s3?.object?.key];
  if (typeof bucket !== "string" || typeof key !== "string") return otherKindError();
  return { bucket, key: decodeKey(key) };
}

function otherKindError(): Error {
  return new Error(
    "found an event of another kind; expected an S3 event notification, with s3.bucket.name " +
      "and s3.object.key in its Records, sent directly and not through EventBridge, SQS or SNS",
  );
}
