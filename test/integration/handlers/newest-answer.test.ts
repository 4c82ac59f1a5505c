import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { BUCKET, localEnvironment } from "../../../tools/local/settings.ts";
import { startStorage } from "../../../tools/local/storage.ts";

const { s3, endpoint, stop } = await startStorage();
afterAll(stop);
process.env = localEnvironment(endpoint);
const { Bucket } = await import("../../../handlers/batch/bucket.ts");
const { bringUpToDate } = await import("../../../handlers/batch/newest-answer.ts");

/** Each input is a puzzle whose answer is the number given. The comment makes its ETag unique. */
const inputOf = (moves, edit) => `# ${edit}\n1 ${moves + 1}\n${"S123456789".padEnd(moves, "9")}G`;

/** Long enough for another invocation to overtake. */
const SLOW_TURNS = 20;

const historiesOf = (moves, failures) =>
  fc.record({
    scheduler: fc.scheduler(),
    hasOldAnswer: fc.boolean(),
    uploads: fc.array(
      fc.record({
        moves,
        events: fc.constantFrom(1, 1, 2),
        deletesFirst: fc.boolean(),
        turnsBefore: fc.nat(2).map((slowCalls) => slowCalls * SLOW_TURNS),
      }),
      { minLength: 2, maxLength: 4 },
    ),
    // What happens to each S3 call, in the order of the calls.
    failures: fc.array(
      fc.oneof(fc.constant("none"), fc.constant("slow"), fc.constantFrom("none", ...failures)),
      {
        maxLength: 32,
        size: "max",
      },
    ),
  });

const LOST = ["request lost", "response lost"];
/** Answers may repeat, and so may whole inputs. The newest input stays in the bucket. */
const withEqualAnswers = historiesOf(fc.constantFrom(10, 10, 10, 11), LOST);
/** No answer repeats. A write may land long after it timed out, and an answered input is deleted. */
const withLateWrites = historiesOf(fc.constant(undefined), [...LOST, "late", "late"]).map(
  (history) => ({ ...history, deletesAnswered: true }),
);

let runs = 0;

/** Runs one history against the local S3. The scheduler picks which real call goes next. */
async function endsWithNewestAnswer(history, alter) {
  const { scheduler, hasOldAnswer, uploads, failures, deletesAnswered } = history;
  const name = `history-${runs++}`;
  const input = { Bucket: BUCKET, Key: `in/${name}` };
  const output = { Bucket: BUCKET, Key: `out/${name}` };
  if (hasOldAnswer) await s3.putObject({ ...output, Body: "10\n" });
  const failuresLeft = [...failures];
  const lateWrites = [];
  let currentCall = Promise.resolve();

  async function inTurn(label, call) {
    await scheduler.schedule(Promise.resolve(), label);
    currentCall = call();
    return currentCall;
  }

  const real = new Bucket(BUCKET);
  const scheduled =
    (method) =>
    async (...args) => {
      const failure = failuresLeft.shift();
      if (failure === "late" && method === "write") {
        lateWrites.push(() => real.write(...args));
        throw new Error("response lost");
      }
      for (let turn = 0; failure === "slow" && turn < SLOW_TURNS; turn++)
        await inTurn("wait", nextTurn);
      return inTurn(method, async () => {
        const response = failure === "request lost" || (await real[method](...args));
        if (failure?.endsWith("lost")) throw new Error(failure);
        return response;
      });
    };
  const bucket = {
    newest: scheduled("newest"),
    read: scheduled("read"),
    write: scheduled("write"),
  };

  // Lambda's retries, and then replay, repeat a failed event until it succeeds.
  const deliver = () =>
    bringUpToDate(alter(bucket), input.Key).catch((error) => {
      expect(error.message).toMatch(/lost$|replaced/);
      return deliver();
    });

  let newest = {};
  const everything = uploads.map(async ({ moves, events, deletesFirst, turnsBefore }, edit) => {
    const Body = moves ? inputOf(moves, edit % 2) : inputOf(11 + edit, edit);
    for (let turn = 0; turn < turnsBefore; turn++) await inTurn("wait", nextTurn);
    if (deletesFirst) await inTurn("delete", () => s3.deleteObject(input));
    await inTurn("upload", async () => {
      const { ETag } = await s3.putObject({ ...input, Body });
      newest = { answer: `${moves ?? 11 + edit}\n`, etag: JSON.parse(ETag) };
    });
    await Promise.all(Array.from({ length: events }, deliver));
    await inTurn("clean up", async () => {
      const isAnswered = (await real.newest(output.Key))?.sourceEtag === newest.etag;
      if (deletesAnswered && isAnswered) await s3.deleteObject(input);
    });
  });
  // Each call ends before the next is picked, so that a seed always gives the same order.
  await scheduler.waitFor(Promise.all(everything), async (release) => {
    await release();
    await nextTurn();
    await currentCall.catch(() => {});
    await nextTurn();
  });

  for (const write of lateWrites) await write();
  const { Body, Metadata } = await s3.getObject(output);
  expect({ answer: await Body.transformToString(), etag: Metadata["source-etag"] }).toEqual(newest);
}

const propertyOf = (histories, alter = (bucket) => bucket) =>
  fc.asyncProperty(histories, (history) => endsWithNewestAnswer(history, alter));

test.each([
  ["equal answers", withEqualAnswers],
  ["deletions and late writes", withLateWrites],
])(
  "in any order of uploads, events, calls and failures, with %s, the newest input wins",
  async (_, histories) => {
    const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 2);
    await fc.assert(propertyOf(histories), { numRuns });
  },
);

function withoutCheckAfterWrite(bucket) {
  let written = null;
  return {
    ...bucket,
    newest: (key) => written ?? bucket.newest(key),
    async write(key, answer, source, stored) {
      const isWritten = await bucket.write(key, answer, source, stored);
      if (isWritten) written = source;
      return isWritten;
    },
  };
}

/** The condition then comes from a lookup that is newer than the input's. */
const withAnswerLookedUpLast = (bucket) => ({
  ...bucket,
  write: async (key, answer, source) => bucket.write(key, answer, source, await bucket.newest(key)),
});

test.each([
  ["does not check the input again after writing", withEqualAnswers, withoutCheckAfterWrite],
  ["looks up the answer after the input", withLateWrites, withAnswerLookedUpLast],
])("the test above fails if the function %s", async (_, histories, alter) => {
  const options = { numRuns: 1_000, endOnFailure: true };
  const { errorInstance } = await fc.check(propertyOf(histories, alter), options);
  expect(errorInstance).toMatchObject({
    name: "AssertionError",
    actual: { etag: expect.any(String) },
  });
});
