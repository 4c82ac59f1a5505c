import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { S3 } from "@aws-sdk/client-s3";
import { answerKeyOf } from "../../handlers/batch/keys.ts";
import { fail } from "../../scripts/launch/run.ts";
import { adviceOn, isDenied } from "../aws/advice.ts";
import { checkAnswer, SAMPLES } from "./samples.ts";
import { waitForObject } from "./wait-for-object.ts";

/** For a function that had read its input just before that was deleted. */
const LATE_ANSWER_MS = 3_000;

/**
 * Drops the samples under a fresh prefix, and deletes them and their answers whatever happens.
 * Throws one line at the first that goes wrong, or has no answer when `patience` runs out.
 */
export async function checkBucket(s3: S3, Bucket: string, patience: AbortSignal): Promise<void> {
  const prefix = `smoke-${randomUUID()}/`;
  const inputs = SAMPLES.map((sample) => ({ sample, Key: `in/${prefix}${sample.name}` }));
  const uploaded = new Set<string>();
  let answered = false;
  console.log(`Through the bucket, under in/${prefix}`);
  try {
    for (const { sample, Key } of inputs) {
      // An upload whose reply is lost may still have landed.
      uploaded.add(Key);
      await s3.putObject({ Bucket, Key, Body: sample.text }).catch((error) => {
        if (isDenied(error)) uploaded.delete(Key);
        throw new Error(adviceOn(error, `s3:PutObject on ${Bucket}/in/*`));
      });
    }
    for (const { sample, Key } of inputs) {
      checkAnswer(sample, await answerTo(s3, Bucket, Key, patience));
    }
    answered = true;
  } finally {
    await cleanUp(s3, Bucket, [...uploaded], answered).catch((error) => {
      const advice = adviceOn(error, `s3:DeleteObject on ${Bucket}/*/smoke-*`);
      fail(`${advice} Delete in/${prefix} and out/${prefix} yourself.`);
    });
  }
}

async function answerTo(
  s3: S3,
  bucket: string,
  key: string,
  patience: AbortSignal,
): Promise<string> {
  const answer = await waitForObject(s3, bucket, answerKeyOf(key), patience).catch((error) => {
    throw new Error(adviceOn(error, `s3:GetObject on ${bucket}/out/* and s3:ListBucket`));
  });
  if (answer !== undefined) return answer;
  if (patience.reason.name !== "TimeoutError") throw patience.reason;
  throw new Error(`No answer to ${key} came in time: see the batch function's log.`);
}

/** The inputs go first, as the function writes nothing for one that is gone. */
async function cleanUp(s3: S3, Bucket: string, inputs: string[], answered: boolean): Promise<void> {
  const remove = (keys: string[]): Promise<PromiseSettledResult<unknown>[]> =>
    Promise.allSettled(keys.map((Key) => s3.deleteObject({ Bucket, Key })));
  const results = await remove(inputs);
  if (!answered && inputs.length > 0) await sleep(LATE_ANSWER_MS);
  results.push(...(await remove(inputs.map(answerKeyOf))));
  const failure = results.find((result) => result.status === "rejected");
  if (failure) throw failure.reason;
}
