import { hash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { SQS } from "@aws-sdk/client-sqs";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { clientConfig } from "../../../../tools/local/settings.ts";
import { startStorage } from "../../../../tools/local/storage.ts";
import { FailureQueue } from "../../../../tools/operate/failure-queue.ts";
import { replayStage } from "../../../../tools/operate/replay.ts";
import { WAITS } from "../../../../tools/operate/waits.ts";
import { startProcess } from "../../../support/command.ts";
import { deploymentOf, inProcess } from "../../../support/in-process.ts";
import { stackOf, startMockAws } from "../../../support/mock-aws.ts";
import { workInProjectCopy } from "../../../support/project.ts";
import { uploadEvent } from "../../../support/s3-event.ts";
import { denied, sqsError, startSqsProxy } from "../../../support/sqs-proxy.ts";

vi.mock("../../../../tools/operate/waits.ts", () => import("../../../support/short-waits.ts"));

workInProjectCopy();

const { sqs, endpoint, stop } = await startStorage();
const proxy = await startSqsProxy(endpoint);
const aws = await startMockAws({ region: "us-east-1" });
afterAll(() => Promise.all([proxy.stop(), aws.stop(), stop()]));

const env = aws.environment(proxy.url);
const QueueName = `${stackOf("dev")}-failures`;
const RECORD = JSON.stringify({ requestPayload: uploadEvent("in/a") });
const NEVER = new Promise(() => {});
const isInvocation = (call) => call.endsWith("/invocations");
const countOf = (action) => proxy.calls.filter((call) => call === action).length;
let QueueUrl = "";
let ctrlC = new AbortController();

/** The command's clock advances by the time that its polls would have taken. */
async function replay() {
  using _ = vi.spyOn(performance, "now").mockImplementation(() => proxy.secondsPolled * 1_000);
  const dev = deploymentOf("dev", "us-east-1");
  return await inProcess(env, () => replayStage(dev, QueueName, "batch", ctrlC.signal));
}

beforeEach(async () => {
  aws.reset();
  Object.assign(proxy, { calls: [], secondsPolled: 0, intercept: undefined });
  ctrlC = new AbortController();
  ({ QueueUrl } = await sqs.createQueue({ QueueName }));
  return () => sqs.deleteQueue({ QueueUrl });
});

async function send(...bodies) {
  for (const MessageBody of bodies) await sqs.sendMessage({ QueueUrl, MessageBody });
}

/** Leaves a record as a killed replay does. */
async function sendHidden() {
  await send(RECORD);
  return (await sqs.receiveMessage({ QueueUrl, VisibilityTimeout: 900 })).Messages[0];
}

async function counts() {
  const { Attributes } = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ["All"] });
  const visible = Number(Attributes.ApproximateNumberOfMessages);
  return { visible, hidden: Number(Attributes.ApproximateNumberOfMessagesNotVisible) };
}

const countsResponse = (visible, hidden) =>
  Response.json({
    Attributes: {
      ApproximateNumberOfMessages: `${visible}`,
      ApproximateNumberOfMessagesNotVisible: `${hidden}`,
    },
  });

function expectLeft({ status, stderr }, records) {
  expect([status, stderr]).toEqual([1, expect.stringMatching(` ${records} .*15 minutes`)]);
}

describe("at the end of a run", () => {
  test("an empty queue needs one poll and no wait", async () => {
    const stdout = expect.not.stringContaining("Waiting");
    expect(await replay()).toEqual({ status: 0, stdout, stderr: "" });
    expect(proxy.calls).toEqual(["GetQueueUrl", "ReceiveMessage", "GetQueueAttributes"]);
  });

  test("records that it cannot receive are reported after a little over a minute", async () => {
    await sendHidden();
    await sqs.sendMessage({ QueueUrl, MessageBody: RECORD, DelaySeconds: 900 });
    await send(RECORD);
    const result = await replay();
    expectLeft(result, "2 records");
    expect(result.stdout.match(/Waiting|Replayed \d/g)).toEqual(["Waiting", "Replayed 1"]);
    expect(proxy.secondsPolled).toBeGreaterThan(62);
    expect(proxy.secondsPolled).toBeLessThan(90);
    expect(await counts()).toEqual({ visible: 0, hidden: 1 });
  });

  test.each([1, 5])("a hidden record is reported if a new one arrives at poll %i", async (poll) => {
    await sendHidden();
    proxy.intercept = async (action) => {
      if (action === "ReceiveMessage" && countOf(action) === poll) await send(RECORD);
    };
    const result = await replay();
    expect(result.stdout.match(/Waiting|Replayed \d/g)).toEqual(["Waiting", "Replayed 1"]);
    expectLeft(result, "1 record");
  });

  test("a record that every poll misses is reported", async () => {
    await send(RECORD);
    proxy.intercept = (action) => action === "ReceiveMessage" && Response.json({});
    expectLeft(await replay(), "1 record");
  });

  test("a hidden record that reappears during the wait is replayed, with no error", async () => {
    const { ReceiptHandle } = await sendHidden();
    proxy.intercept = async (action) => {
      if (action !== "ReceiveMessage" || countOf(action) !== 5) return;
      await sqs.changeMessageVisibility({ QueueUrl, ReceiptHandle, VisibilityTimeout: 0 });
    };
    expect(await replay()).toMatchObject({ status: 0, stderr: "" });
    expect(await counts()).toEqual({ visible: 0, hidden: 0 });
  });

  test.each([
    ["the deleted records as visible", [RECORD, RECORD], [2, 0]],
    ["the deleted records as hidden", [RECORD, RECORD], [0, 2]],
    ["the records of an earlier run", [], [2, 3]],
  ])("counts that show %s for a minute cause no error", async (_, records, stale) => {
    await send(...records);
    proxy.intercept = (action) =>
      action === "GetQueueAttributes" && proxy.secondsPolled < 64 && countsResponse(...stale);
    expect(await replay()).toMatchObject({ status: 0, stderr: "" });
    expect(await counts()).toEqual({ visible: 0, hidden: 0 });
  });

  test("the counts get a whole minute after the last record that was deleted", async () => {
    proxy.intercept = async (action) => {
      if (action === "ReceiveMessage" && proxy.secondsPolled === 60) await send(RECORD);
      return action === "GetQueueAttributes" && proxy.secondsPolled < 120 && countsResponse(0, 1);
    };
    expect(await replay()).toMatchObject({ status: 0, stderr: "" });
  });

  test("a kept record fails the run without a wait", async () => {
    await send("kept");
    expect(await replay()).toMatchObject({ status: 1 });
    expect(proxy.calls).not.toContain("GetQueueAttributes");
  });

  test("kept records that keep reappearing do not make the run endless", async () => {
    const again = { Messages: [{ MessageId: "a", Body: "a", MD5OfBody: hash("md5", "a") }] };
    proxy.intercept = (action) => action === "ReceiveMessage" && Response.json(again);
    const stdout = expect.stringContaining("kept 1.");
    expect(await replay()).toMatchObject({ status: 1, stdout });
  });

  test("without the permission to read the counts, it replays, and then fails in one line", async () => {
    await send(RECORD);
    proxy.intercept = (action) => action === "GetQueueAttributes" && denied();
    const { status, stderr } = await replay();
    const line = expect.stringMatching("allow.*sqs:GetQueueAttributes");
    expect([status, stderr.split("\n")]).toEqual([1, [line, ""]]);
    expect(await counts()).toEqual({ visible: 0, hidden: 0 });
  });

  test.each([
    ["ServiceUnavailable", 503, "server error"],
    ["ThrottlingException", 400, "throttled"],
    ["RequestThrottled", 403, "throttled"],
    ["ExpiredToken", 403, "renew"],
    ["UnrecognizedClientException", 403, "renew"],
  ])("if reading the counts fails with %s, the run fails", async (type, httpStatus, words) => {
    await sendHidden();
    proxy.intercept = (action) =>
      action === "GetQueueAttributes" && sqsError(type, "injected", httpStatus);
    const { status, stderr } = await replay();
    const line = expect.stringMatching(`hidden records.*${words}`);
    expect([status, stderr.split("\n")]).toEqual([1, [line, ""]]);
    expect(stderr).not.toMatch(/network|proxy|allow/);
  });
});

describe("kept records", () => {
  test.each([
    ["DeleteMessage", 0, RECORD],
    ["ReceiveMessage", 2, "kept too"],
  ])("are visible again after a failed %s", async (failing, allowed, body) => {
    await send("kept", body);
    proxy.intercept = (action) => action === failing && countOf(failing) > allowed && denied();
    expect(await replay()).toMatchObject({ status: 1, stderr: expect.stringContaining(failing) });
    expect(await counts()).toEqual({ visible: 2, hidden: 0 });
  });

  test.each([
    ["is denied", denied],
    ["hangs", () => NEVER],
  ])("are visible again, except one whose call %s", async (_, respond) => {
    await send("kept", "kept too");
    proxy.intercept = () => countOf("ChangeMessageVisibility") === 1 && respond();
    expectLeft(await replay(), "1 record");
    expect(await counts()).toEqual({ visible: 1, hidden: 1 });
  });

  test.each([
    ["MessageNotInflight", "The specified message isn't in flight."],
    ["InvalidParameterValue", "Message does not exist or is not available for visibility timeout"],
  ])("that are already visible are no error (%s)", async (...error) => {
    await send("kept");
    proxy.intercept = (action) => action === "ChangeMessageVisibility" && sqsError(...error);
    expect((await replay()).stderr.split("\n")).toEqual([expect.stringContaining("Kept"), ""]);
  });

  test("are all released after Ctrl-C, however long it takes, and never wait for a socket", async () => {
    const client = new SQS(clientConfig(proxy.url));
    const queue = new FailureQueue(client, QueueUrl, ctrlC.signal);
    await send(...Array(120).fill("kept"));
    while (await queue.receive());

    const calls = { open: 0, mostOpen: 0 };
    const countOpenCalls = (next) => (request) => {
      calls.mostOpen = Math.max(calls.mostOpen, ++calls.open);
      return next(request).finally(() => calls.open--);
    };
    client.middlewareStack.add(countOpenCalls);
    proxy.intercept = () => sleep(WAITS.nextRelease / 4);
    ctrlC.abort();
    await queue.releaseAll();
    expect(await counts()).toEqual({ visible: 120, hidden: 0 });
    expect(calls.mostOpen).toBeLessThanOrEqual(50);
  });
});

describe("Ctrl-C hides no record", () => {
  const pressCtrlC = () => ctrlC.abort(new Error("Interrupted.")) ?? true;
  const INTERRUPTED = { status: 1, stderr: expect.stringMatching(/Interrupted|aborted/) };

  test("during a poll that then returns a record", async () => {
    await send(RECORD);
    proxy.intercept = (action) => action === "ReceiveMessage" && pressCtrlC() && sleep(100);
    expect(await replay()).toMatchObject(INTERRUPTED);
    expect(proxy.calls.at(-1)).toBe("ChangeMessageVisibility");
    expect([await counts(), aws.changes()]).toEqual([{ visible: 1, hidden: 0 }, []]);
  });

  test.each(["GetQueueUrl", "DeleteMessage"])("during a %s that hangs", async (hanging) => {
    await send(RECORD);
    proxy.intercept = (action) => action === hanging && pressCtrlC() && NEVER;
    expect(await replay()).toMatchObject(INTERRUPTED);
    expect(await counts()).toEqual({ visible: 1, hidden: 0 });
  });

  test("during the wait, which it ends", async () => {
    await sendHidden();
    proxy.intercept = () => void (countOf("ReceiveMessage") === 3 && pressCtrlC());
    expect(await replay()).toMatchObject(INTERRUPTED);
    expect(countOf("ReceiveMessage")).toBe(3);
  });
});

// On Windows, kill() ends a process without running its handler.
describe.skipIf(process.platform === "win32")("the real command hides no record", () => {
  const start = () => startProcess(process.execPath, [SERVERLESS, "replay"], { env });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
    "after %s during an invocation that hangs",
    async (signal) => {
      await send("kept", RECORD);
      const { child, exited } = start();
      aws.intercept = (call) => isInvocation(call) && child.kill(signal);
      expect(await exited).toEqual([1, null]);
      expect(await counts()).toEqual({ visible: 2, hidden: 0 });
    },
  );

  test("after a kill of npm, which does not pass the signal on", async () => {
    await send(RECORD);
    const npm = startProcess("npm", ["run", "replay"], { env });
    aws.intercept = (call) => isInvocation(call) && npm.child.kill();
    await expect.poll(() => npm.output).toContain("Interrupted");
    expect(await counts()).toEqual({ visible: 1, hidden: 0 });
  });

  test("if its output is closed, and it finishes its work", async () => {
    await send(...Array(5).fill("kept"), RECORD);
    const { child, exited } = start();
    proxy.intercept = () => {
      for (const output of [child.stdout, child.stderr]) output.destroy();
    };
    expect(await exited).toEqual([1, null]);
    expect(await counts()).toEqual({ visible: 5, hidden: 0 });
  });
});
