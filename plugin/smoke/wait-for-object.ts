import { setTimeout as sleep } from "node:timers/promises";
import { NoSuchKey, type S3 } from "@aws-sdk/client-s3";

/** The text of an object as soon as there is one, or nothing once `patience` has run out. */
export async function waitForObject(
  s3: S3,
  Bucket: string,
  Key: string,
  patience = AbortSignal.timeout(30_000),
): Promise<string | undefined> {
  for (let pauseMs = 25; ; pauseMs = Math.min(pauseMs * 1.2, 1_000)) {
    try {
      const { Body } = await s3.getObject({ Bucket, Key });
      return await Body?.transformToString();
    } catch (error) {
      if (!(error instanceof NoSuchKey)) throw error;
    }
    if (patience.aborted) return undefined;
    await sleep(pauseMs);
  }
}
