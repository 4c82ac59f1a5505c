import { type AnswerFile, answerFile, errorFile } from "../../lib/answer-file.ts";
import { HEAD_BYTES, MIN_SIZE_LIMIT, sizeLimitOf, tooLargeError } from "../../lib/read/index.ts";
import type { Bucket, Version } from "./bucket.ts";
import { answerKeyOf, reasonToSkip } from "./keys.ts";

const MOST_VERSIONS_TRIED = 5;

/** What the log says of one file. */
interface Summary {
  readonly outcome: AnswerFile["status"] | "skipped";
  readonly reason?: string;
  readonly code?: string;
  readonly puzzles?: number;
  readonly bytes?: number;
}

/**
 * An event says only that a key has changed; the newest version is what gets answered. Whoever
 * writes last looks at the input afterwards, and so notices if that answer is already stale.
 */
export async function bringUpToDate(bucket: Bucket, key: string): Promise<Summary> {
  const reason = reasonToSkip(key);
  if (reason) return { outcome: "skipped", reason };

  let version = await bucket.newest(key);
  for (let tried = 0; version; tried++) {
    if (tried === MOST_VERSIONS_TRIED) throw new Error("the input keeps being replaced");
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

/** Nothing, if the version is gone before it can be read. */
async function answerVersion(bucket: Bucket, version: Version): Promise<AnswerFile | undefined> {
  if (version.size > MIN_SIZE_LIMIT) {
    const head = await bucket.read(version, HEAD_BYTES);
    if (!head) return undefined;
    if (version.size > sizeLimitOf(head)) return errorFile(tooLargeError(head), head);
  }
  const bytes = await bucket.read(version);
  return bytes && answerFile(bytes);
}
