import type { S3Event } from "aws-lambda";
import { Bucket, S3Fault } from "./batch/bucket.ts";
import { bringUpToDate } from "./batch/newest-answer.ts";
import { recordsOf, type Upload, uploadOf } from "./batch/s3-event.ts";
import { failureOf, log, stopwatch } from "./lambda/log.ts";

export async function handler(event: S3Event): Promise<void> {
  const records = recordsOf(event);
  if (records.length === 0) log("info", { outcome: "skipped", reason: "test_event" });

  const errors: unknown[] = [];
  // One at a time, so that only one file is in memory.
  for (const record of records) {
    const elapsed = stopwatch();
    let upload: Upload | undefined;
    try {
      upload = uploadOf(record);
      const summary = await bringUpToDate(new Bucket(upload.bucket), upload.key);
      log("info", { ...summary, ...upload, ms: elapsed() });
    } catch (error) {
      const call = error instanceof S3Fault ? error.call : undefined;
      log("error", { ...failureOf(error), ...call, ...upload, ms: elapsed() });
      errors.push(error);
    }
  }
  if (errors.length > 0) {
    throw new Error(`${errors.length} of ${records.length} files failed, first with ${errors[0]}`);
  }
}
