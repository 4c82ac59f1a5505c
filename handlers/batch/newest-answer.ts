import { type AnswerFile, answerFile, errorFile } from "../../lib/answer-file.ts";
import {
  BYTES_WITHIN_BOTH_LIMITS,
  HEAD_BYTES,
  sizeLimitOf,
  tooLargeError,
} from "../../lib/read/index.ts";
import type { Bucket, Version } from "./bucket.ts";
import { answerKeyOf, reasonToSkip } from "./keys.ts";

const MAX_ATTEMPTS = 5;

/** The log fields for one file. */
interface Summary {
  readonly outcome: AnswerFile["status"] | "skipped";
  readonly reason?: string;
  readonly code?: string;
  readonly puzzles?: number;
  readonly bytes?: number;
}

/**
 * Answers the newest version of an input, because events can come late and in any order. After
 * writing, it checks the input again, so the invocation that writes last notices a stale answer.
 */
export async function bringUpToDate(bucket: Bucket, key: string): Promise<Summary> {
  const reason = reasonToSkip(key);
  if (reason) return { outcome: "skipped", reason };

  let version = await bucket.newest(key);
  for (let attempts = 0; version; attempts++) {
    if (attempts === MAX_ATTEMPTS) throw new Error("the input keeps being replaced");
    const answer = await answerVersion(bucket, version);
    if (answer) await bucket.write(answerKeyOf(key), answer, version);
    const newest = await bucket.newest(key);
    if (answer && newest?.etag === version.etag) {
      const { status, code, puzzles } = answer;
      return { outcome: status, code, puzzles, bytes: version.size };
    }
    version = newest;
  }
  return { outcome: "skipped", reason: "deleted" };
}

/** Returns undefined if the version was replaced or deleted before it could be read. */
async function answerVersion(bucket: Bucket, version: Version): Promise<AnswerFile | undefined> {
  if (version.size > BYTES_WITHIN_BOTH_LIMITS) {
    const head = await bucket.read(version, HEAD_BYTES);
    if (!head) return undefined;
    if (version.size > sizeLimitOf(head)) return errorFile(tooLargeError(head), head);
  }
  const bytes = await bucket.read(version);
  return bytes && answerFile(bytes);
}
