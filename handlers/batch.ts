import type { S3Event } from "aws-lambda";
import { Bucket, S3Fault } from "./batch/bucket.ts";
import { bringUpToDate } from "./batch/newest-answer.ts";
import { uploadsOf } from "./batch/s3-event.ts";
import { failureOf, log, stopwatch } from "./lambda/log.ts";

export async function handler(event: S3Event): Promise<void> {
  const uploads = uploadsOf(event);
  if (uploads.length === 0) log("info", { outcome: "skipped", reason: "test_event" });

  const errors: unknown[] = [];
  // One at a time, so that only one file is in memory.
  for (const upload of uploads) {
    const elapsed = stopwatch();
    try {
      if (upload instanceof Error) throw upload;
      const summary = await bringUpToDate(new Bucket(upload.bucket), upload.key);
      log("info", { ...summary, ...upload, ms: elapsed() });
    } catch (error) {
      const call = error instanceof S3Fault ? error.call : undefined;
      const file = upload instanceof Error ? undefined : upload;
      log("error", { ...failureOf(error), ...call, ...file, ms: elapsed() });
      errors.push(error);
    }
  }
  if (errors.length > 0) {
    throw new Error(`${errors.length} of ${uploads.length} files failed, first with ${errors[0]}`);
  }
}
