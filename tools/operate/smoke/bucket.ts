import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { S3 } from "@aws-sdk/client-s3";
import { answerKeyOf } from "../../../handlers/batch/keys.ts";
import { adviceFor, isDenied, throwAdvice } from "../advice.ts";
import { checkAnswer, SAMPLES } from "./samples.ts";
import { waitForObject } from "./wait-for-object.ts";

/** A function that read its input just before it was deleted still writes an answer. */
const LATE_ANSWER_MS = 3_000;
/** How long the clean-up may take after Ctrl-C. */
const INTERRUPTED_CLEAN_UP_MS = LATE_ANSWER_MS + 3_000;

interface BucketCheck {
  /** How long to wait for the answers. */
  readonly waitMs: number;
  readonly interrupt?: AbortSignal;
  /** A failed clean-up is reported separately, so that it does not hide an earlier error. */
  onCleanUpError(error: Error): void;
}

/**
 * Uploads the samples under a new prefix, and throws at the first missing or wrong answer. It
 * always deletes the samples and their answers afterwards.
 */
export async function checkBucket(s3: S3, Bucket: string, check: BucketCheck): Promise<void> {
  const { waitMs, interrupt, onCleanUpError } = check;
  const prefix = `smoke-${randomUUID()}/`;
  const inputs = SAMPLES.map((sample) => ({ sample, Key: `in/${prefix}${sample.name}` }));
  const cleanUpDeadline = abortLater(interrupt, INTERRUPTED_CLEAN_UP_MS);
  const uploaded = new Set<string>();
  let isAnswered = false;
  console.log(`Through the bucket, under in/${prefix}`);
  try {
    for (const { sample, Key } of inputs) {
      // Added first, because an upload can succeed even if its response is lost.
      uploaded.add(Key);
      const request = { Bucket, Key, Body: sample.text };
      await s3.putObject(request, { abortSignal: interrupt }).catch((error) => {
        if (isDenied(error)) uploaded.delete(Key);
        throw new Error(adviceFor(error, `s3:PutObject on ${Bucket}/in/*`));
      });
    }
    const timeout = AbortSignal.timeout(waitMs);
    for (const { sample, Key } of inputs) {
      const answer = await waitForObject(s3, Bucket, answerKeyOf(Key), timeout, interrupt).catch(
        throwAdvice(`s3:GetObject on ${Bucket}/out/* and s3:ListBucket`),
      );
      if (answer === undefined) {
        throw new Error(`No answer to ${Key} came in time: see the batch function's log.`);
      }
      checkAnswer(sample, answer);
    }
    isAnswered = true;
  } catch (error) {
    throw interrupt?.aborted ? interrupt.reason : error;
  } finally {
    await cleanUp(s3, Bucket, [...uploaded], isAnswered, cleanUpDeadline).catch((error) => {
      const advice = adviceFor(error, `s3:DeleteObject on ${Bucket}/*/smoke-*`);
      onCleanUpError(new Error(`${advice} Delete in/${prefix} and out/${prefix} yourself.`));
    });
  }
}

/** Deletes the inputs first, because the function writes no answer for a deleted input. */
async function cleanUp(
  s3: S3,
  Bucket: string,
  inputKeys: string[],
  isAnswered: boolean,
  abortSignal: AbortSignal,
): Promise<void> {
  const remove = (keys: string[]): Promise<PromiseSettledResult<unknown>[]> =>
    Promise.allSettled(keys.map((Key) => s3.deleteObject({ Bucket, Key }, { abortSignal })));
  const results = await remove(inputKeys);
  if (!isAnswered && inputKeys.length > 0) {
    await sleep(LATE_ANSWER_MS, undefined, { signal: abortSignal });
  }
  results.push(...(await remove(inputKeys.map(answerKeyOf))));
  const failure = results.find((result) => result.status === "rejected");
  if (failure) throw failure.reason;
}

/** Returns a signal that aborts `delayMs` after `signal` does. */
function abortLater(signal: AbortSignal | undefined, delayMs: number): AbortSignal {
  const controller = new AbortController();
  signal?.addEventListener("abort", () => setTimeout(() => controller.abort(), delayMs).unref());
  return controller.signal;
}
