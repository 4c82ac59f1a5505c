import { setTimeout as sleep } from "node:timers/promises";
import { NoSuchKey, type S3 } from "@aws-sdk/client-s3";

/**
 * Polls until the object exists, and returns its text. Returns undefined if `timeout` aborts
 * first, but always tries once. `interrupt` cancels the current request, which throws.
 */
export async function waitForObject(
  s3: S3,
  Bucket: string,
  Key: string,
  timeout = AbortSignal.timeout(120_000),
  interrupt?: AbortSignal,
): Promise<string | undefined> {
  for (let pauseMs = 25; ; pauseMs = Math.min(pauseMs * 1.2, 1_000)) {
    try {
      const { Body } = await s3.getObject({ Bucket, Key }, { abortSignal: interrupt });
      return await Body?.transformToString();
    } catch (error) {
      if (!(error instanceof NoSuchKey)) throw error;
    }
    if (timeout.aborted) return undefined;
    await sleep(pauseMs, undefined, { signal: interrupt });
  }
}
