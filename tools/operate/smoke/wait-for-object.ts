import { NoSuchKey, type S3, waitUntilObjectExists } from "@aws-sdk/client-s3";

/** In seconds. The waiter needs a maximum, but the caller's timeout ends it. */
const POLLING = { minDelay: 0.025, maxDelay: 1, maxWaitTime: 86_400 };

/**
 * Waits until the object exists, and returns its text. Returns undefined if `timeout` aborts
 * first. `interrupt` cancels the wait, which throws.
 */
export async function waitForObject(
  s3: S3,
  Bucket: string,
  Key: string,
  timeout = AbortSignal.timeout(120_000),
  interrupt?: AbortSignal,
): Promise<string | undefined> {
  const read = async (): Promise<string | undefined> => {
    try {
      const { Body } = await s3.getObject({ Bucket, Key }, { abortSignal: interrupt });
      return await Body?.transformToString();
    } catch (error) {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    }
  };
  // The waiter retries after every error, even a denied call. The reads around it report errors.
  const text = await read();
  if (text !== undefined) return text;
  const abortSignal = AbortSignal.any(interrupt ? [timeout, interrupt] : [timeout]);
  await waitUntilObjectExists({ client: s3, abortSignal, ...POLLING }, { Bucket, Key }).catch(
    () => {},
  );
  return read();
}
