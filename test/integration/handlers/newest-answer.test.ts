import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { BUCKET, localEnvironment } from "../../../tools/local/settings.ts";
import { startStorage } from "../../../tools/local/storage.ts";
import { SAMPLES } from "../../../tools/operate/smoke/samples.ts";

const { s3, endpoint, stop } = await startStorage();
afterAll(stop);
process.env = localEnvironment(endpoint);
const { Bucket } = await import("../../../handlers/batch/bucket.ts");
const { bringUpToDate } = await import("../../../handlers/batch/newest-answer.ts");

/** Two of the inputs have the same answer, and one is refused. */
const CONTENTS = [
  [SAMPLES[0].text, "17\n"],
  [`# edited\n${SAMPLES[0].text}`, "17\n"],
  [SAMPLES[1].text, "20\n"],
  ["1 2\nSx\n", expect.stringContaining("[bad_cell]")],
];

const histories = fc.record({
  scheduler: fc.scheduler(),
  uploads: fc.array(
    fc.record({
      content: fc.nat(CONTENTS.length - 1),
      events: fc.integer({ min: 1, max: 2 }),
      deletesFirst: fc.boolean(),
    }),
    { minLength: 2, maxLength: 4 },
  ),
  // What happens to each S3 call, in the order of the calls.
  failures: fc.array(
    fc.constantFrom("none", "none", "slow", "slow", "request lost", "response lost"),
    {
      maxLength: 24,
      size: "max",
    },
  ),
});

/** Long enough for another invocation to overtake. */
const SLOW_TURNS = 12;
let runs = 0;

/** Runs one history against the local S3. The scheduler picks which real call goes next. */
async function endsWithNewestAnswer({ scheduler, uploads, failures }, alter = (bucket) => bucket) {
  const name = `history-${runs++}`;
  const input = { Bucket: BUCKET, Key: `in/${name}` };
  const failuresLeft = [...failures];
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
  const everything = uploads.map(async ({ content, events, deletesFirst }) => {
    const [Body, answer] = CONTENTS[content];
    if (deletesFirst) await inTurn("delete", () => s3.deleteObject(input));
    await inTurn("upload", async () => {
      newest = { answer, etag: JSON.parse((await s3.putObject({ ...input, Body })).ETag) };
    });
    await Promise.all(Array.from({ length: events }, deliver));
  });
  // Each call ends before the next is picked, so that a seed always gives the same order.
  await scheduler.waitFor(Promise.all(everything), async (release) => {
    await release();
    await nextTurn();
    await currentCall.catch(() => {});
    await nextTurn();
  });

  const { Body, Metadata } = await s3.getObject({ Bucket: BUCKET, Key: `out/${name}` });
  expect({ answer: await Body.transformToString(), etag: Metadata["source-etag"] }).toEqual(newest);
}

test("in any order of uploads, repeated events, S3 calls and failures, the newest input wins", async () => {
  const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 3);
  await fc.assert(
    fc.asyncProperty(histories, (history) => endsWithNewestAnswer(history)),
    { numRuns },
  );
});

test("the test above fails if the function does not check the input again after writing", async () => {
  const withoutSecondCheck = (bucket) => {
    let written = null;
    return {
      ...bucket,
      newest: (key) => written ?? bucket.newest(key),
      write: (key, answer, source) => {
        written = source;
        return bucket.write(key, answer, source);
      },
    };
  };
  const { errorInstance } = await fc.check(
    fc.asyncProperty(histories, (history) => endsWithNewestAnswer(history, withoutSecondCheck)),
    { numRuns: 1_000, endOnFailure: true },
  );
  expect(errorInstance).toMatchObject({
    name: "AssertionError",
    actual: { etag: expect.any(String) },
  });
});
