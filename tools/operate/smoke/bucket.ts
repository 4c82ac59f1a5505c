import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { S3 } from "@aws-sdk/client-s3";
import { answerKeyOf } from "../../../handlers/batch/keys.ts";
import { adviceFor, isDenied, throwAdvice } from "../advice.ts";
import { delayed } from "../interrupt.ts";
import { WAITS } from "../waits.ts";
import { checkAnswer, SAMPLES, type Sample } from "./samples.ts";
import { waitForObject } from "./wait-for-object.ts";

type Fail = (error: Error) => void;

/** How long to wait for the answers, and what to advise if one does not come. */
interface Wait {
  readonly ms: number;
  readonly advice: string;
}

/** Sends the samples through the bucket, and deletes them again, also after a failure or Ctrl-C. */
export async function checkBucket(
  s3: S3,
  Bucket: string,
  wait: Wait,
  fail: Fail,
  interrupt = new AbortController().signal,
): Promise<void> {
  const folder = `smoke-${randomUUID()}/`;
  const keyOf = ({ name }: Sample): string => `in/${folder}${name}`;
  const cleanUpOptions = {
    abortSignal: delayed(interrupt, WAITS.lateAnswer + WAITS.afterInterrupt),
  };
  const uploaded: string[] = [];

  console.log(`Through the bucket, under in/${folder}`);
  try {
    for (const sample of SAMPLES) await upload(keyOf(sample), sample.text);
    const timeout = AbortSignal.timeout(wait.ms);
    for (const sample of SAMPLES) checkAnswer(sample, await waitForAnswer(keyOf(sample), timeout));
    await cleanUp(0);
  } catch (error) {
    fail(interrupt.reason ?? error);
    if (uploaded.length > 0) await cleanUp(WAITS.lateAnswer);
  }

  async function upload(Key: string, Body: string): Promise<void> {
    // Added first, because an upload can succeed even if its response is lost.
    uploaded.push(Key);
    await s3.putObject({ Bucket, Key, Body }, { abortSignal: interrupt }).catch((error) => {
      if (isDenied(error)) uploaded.pop();
      throw new Error(adviceFor(error, `s3:PutObject on ${Bucket}/in/*`));
    });
  }

  async function waitForAnswer(key: string, timeout: AbortSignal): Promise<string> {
    const answer = await waitForObject(s3, Bucket, answerKeyOf(key), timeout, interrupt).catch(
      throwAdvice(`s3:GetObject on ${Bucket}/out/* and s3:ListBucket`),
    );
    if (answer !== undefined) return answer;
    throw new Error(`No answer to ${key} came in time: ${wait.advice}.`);
  }

  /** Deletes the inputs first, because the function writes no answer for a deleted input. */
  async function cleanUp(pauseMs: number): Promise<void> {
    const errors: Error[] = [];
    const remove = (Key: string): Promise<unknown> =>
      s3.deleteObject({ Bucket, Key }, cleanUpOptions).catch((error) => errors.push(error));
    await Promise.all(uploaded.map(remove));
    await sleep(pauseMs);
    await Promise.all(uploaded.map(answerKeyOf).map(remove));
    if (errors.length === 0) return;
    const advice = adviceFor(errors[0], `s3:DeleteObject on ${Bucket}/*/smoke-*`);
    fail(new Error(`${advice} Delete in/${folder} and out/${folder} yourself.`));
  }
}
