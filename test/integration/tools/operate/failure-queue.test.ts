import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { startStorage } from "../../../../tools/local/storage.ts";
import { serverless, startProcess } from "../../../support/command.ts";
import { startMockAws } from "../../../support/mock-aws.ts";
import { uploadEvent } from "../../../support/s3-event.ts";
import { denied, startSqsProxy } from "../../../support/sqs-proxy.ts";

const { sqs, endpoint, stop } = await startStorage();
const proxy = await startSqsProxy(endpoint);
const aws = await startMockAws({ region: "us-east-1" });
afterAll(() => Promise.all([proxy.stop(), aws.stop(), stop()]));

const env = aws.environment(proxy.url);
const replay = () => serverless(["replay"], { env });
const RECORD = JSON.stringify({ requestPayload: uploadEvent("in/a") });
const isInvocation = (call) => call.endsWith("/invocations");
const countOf = (action) => proxy.calls.filter((call) => call === action).length;
let QueueUrl = "";

beforeEach(async () => {
  aws.reset();
  Object.assign(proxy, { calls: [], intercept: undefined });
  ({ QueueUrl } = await sqs.createQueue({ QueueName: "one-nine-grid-dev-failures" }));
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

test("records that it cannot receive are counted, and the others are still replayed", async () => {
  await sendHidden();
  await sqs.sendMessage({ QueueUrl, MessageBody: RECORD, DelaySeconds: 900 });
  await send(RECORD);
  expectLeft(await replay(), "2 records");
  expect(await counts()).toEqual({ visible: 0, hidden: 1 });
});

test("a hidden record is reported even if a new one arrives during the run", async () => {
  await sendHidden();
  proxy.intercept = async () => {
    if (proxy.calls.join() === "GetQueueUrl,GetQueueAttributes,ReceiveMessage") await send(RECORD);
  };
  const result = await replay();
  expect(result.stdout).toContain("Replayed 1,");
  expectLeft(result, "1 record");
});

test("a record that a poll missed is reported", async () => {
  await send(RECORD);
  proxy.intercept = (action) => action === "ReceiveMessage" && Response.json({});
  expectLeft(await replay(), "1 record");
});

test("a hidden record that reappears during the run is replayed, with no error", async () => {
  const { ReceiptHandle } = await sendHidden();
  proxy.intercept = async (action) => {
    if (action !== "ReceiveMessage" || aws.calls.some(({ call }) => isInvocation(call))) return;
    await sqs.changeMessageVisibility({ QueueUrl, ReceiptHandle, VisibilityTimeout: 0 });
  };
  expect(await replay()).toMatchObject({ status: 0, stderr: "" });
  expect(await counts()).toEqual({ visible: 0, hidden: 0 });
});

test.each([
  ["never change", [2, 0], [2, 0]],
  ["still show the deleted records as hidden", [2, 0], [0, 2]],
  ["show the records only afterwards", [0, 0], [1, 1]],
  ["included an earlier run's records at first", [2, 3], [0, 0]],
])("counts that %s cause no error", async (_, ...reported) => {
  await send(RECORD, RECORD);
  proxy.intercept = (action) =>
    action === "GetQueueAttributes" && countsResponse(...reported.shift());
  expect(await replay()).toMatchObject({ status: 0, stderr: "" });
  expect(await counts()).toEqual({ visible: 0, hidden: 0 });
});

test("without the permission to read the counts, it says so in one line and replays", async () => {
  await send(RECORD);
  proxy.intercept = (action) => action === "GetQueueAttributes" && denied();
  const { status, stderr } = await replay();
  const line = expect.stringContaining("sqs:GetQueueAttributes");
  expect([status, stderr.split("\n")]).toEqual([0, [line, ""]]);
  expect(await counts()).toEqual({ visible: 0, hidden: 0 });
});

test.each([
  ["DeleteMessage", 0, RECORD],
  ["ReceiveMessage", 2, "kept too"],
])("after a failed %s, every record is visible again", async (failing, allowed, body) => {
  await send("kept", body);
  proxy.intercept = (action) => action === failing && countOf(failing) > allowed && denied();
  expect(await replay()).toMatchObject({ status: 1, stderr: expect.stringContaining(failing) });
  expect(await counts()).toEqual({ visible: 2, hidden: 0 });
});

test("a record that cannot be made visible is reported, and the others still are", async () => {
  await send("kept", "kept too");
  proxy.intercept = () => countOf("ChangeMessageVisibility") === 1 && denied();
  expectLeft(await replay(), "1 record");
  expect(await counts()).toEqual({ visible: 1, hidden: 1 });
});

// On Windows, kill() ends a process without running its handler.
describe.skipIf(process.platform === "win32")("an interrupted run hides no record", () => {
  const start = () => startProcess(process.execPath, [SERVERLESS, "replay"], { env });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
    "%s during an invocation that hangs",
    async (signal) => {
      await send("kept", RECORD);
      const { child, exited } = start();
      aws.intercept = (call) => isInvocation(call) && child.kill(signal);
      expect(await exited).toEqual([1, null]);
      expect(await counts()).toEqual({ visible: 2, hidden: 0 });
    },
  );

  test("Ctrl-C during a poll that then returns a record", async () => {
    await send(RECORD);
    const { child, exited } = start();
    proxy.intercept = (action) => action === "ReceiveMessage" && child.kill("SIGINT") && sleep(300);
    expect(await exited).toEqual([1, null]);
    expect(proxy.calls.at(-1)).toBe("ChangeMessageVisibility");
    expect([await counts(), aws.changes()]).toEqual([{ visible: 1, hidden: 0 }, []]);
  });

  test("Ctrl-C during a delete that hangs", async () => {
    await send(RECORD);
    const { child, exited } = start();
    const never = new Promise(() => {});
    proxy.intercept = (action) => action === "DeleteMessage" && child.kill("SIGINT") && never;
    expect(await exited).toEqual([1, null]);
    expect(await counts()).toEqual({ visible: 1, hidden: 0 });
  });

  test("a kill of npm, which does not pass the signal on", async () => {
    await send(RECORD);
    const npm = startProcess("npm", ["run", "replay"], { env });
    aws.intercept = (call) => isInvocation(call) && npm.child.kill();
    await expect.poll(() => npm.output, { timeout: 30_000 }).toContain("Interrupted");
    expect(await counts()).toEqual({ visible: 1, hidden: 0 });
  });
});
