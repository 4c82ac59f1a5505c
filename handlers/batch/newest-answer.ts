import { isDeepStrictEqual } from "node:util";
import { type AnswerFile, answerFile, errorFile } from "../../lib/answer-file.ts";
import {
  BYTES_WITHIN_BOTH_LIMITS,
  HEAD_BYTES,
  sizeLimitOf,
  tooLargeError,
} from "../../lib/read/index.ts";
import type { Bucket, Version } from "./bucket.ts";
import { answerKeyOf, reasonToSkip } from "./keys.ts";

const MAX_ATTEMPTS = 20;
/** After this many attempts, a new upload is left to its own event. */
const ATTEMPTS_BEFORE_SKIP = 3;

/** The log fields for one file. */
interface Summary {
  readonly outcome: AnswerFile["status"] | "skipped";
  readonly reason?: string;
  readonly code?: string;
  readonly puzzles?: number;
  readonly bytes?: number;
}

/**
 * Answers the newest version of an input, because events can come late and in any order. The write
 * is conditional, so it cannot replace an answer that was written since the attempt began.
 */
export async function bringUpToDate(bucket: Bucket, key: string): Promise<Summary> {
  const reason = reasonToSkip(key);
  if (reason) return skipped(reason);

  const answerKey = answerKeyOf(key);
  let storedAtStart: Version | undefined;
  let lastSeen: Version | undefined;
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    // The answer is looked up first. Otherwise `stored` could answer a newer input than `version`.
    const stored = await bucket.newest(answerKey);
    const version = await bucket.newest(key);
    if (!version) return skipped("deleted");
    if (attempt === 1) storedAtStart = stored;

    // An answer from before this call is written again, because an earlier release may have made it.
    const isNewAnswer = !isDeepStrictEqual(stored, storedAtStart);
    if (isNewAnswer && stored?.sourceEtag === version.etag) return skipped("already_answered");
    // If the input has changed since we last saw it, that upload came after our last write. Its own
    // event will then answer it, so it is safe to stop.
    const isReplacedAgain = version.etag !== lastSeen?.etag;
    if (isReplacedAgain && attempt > ATTEMPTS_BEFORE_SKIP) return skipped("replaced");
    lastSeen = version;

    const answer = await answerVersion(bucket, version);
    if (!answer || !(await bucket.write(answerKey, answer, version, stored))) continue;
    // Equal answers have equal ETags, so the write may still have replaced a newer answer.
    lastSeen = await bucket.newest(key);
    if (!lastSeen || lastSeen.etag === version.etag) {
      const { status, code, puzzles } = answer;
      return { outcome: status, code, puzzles, bytes: version.size };
    }
  }
  throw new Error("the input or its answer keeps being replaced");
}

function skipped(reason: string): Summary {
  return { outcome: "skipped", reason };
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
