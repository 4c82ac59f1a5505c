import { SQS } from "@aws-sdk/client-sqs";
import { afterAll, expect, test } from "vitest";
import { replayLocal as replayLocalStack } from "../../../../tools/local/replay.ts";
import {
  BUCKET,
  clientConfig,
  FAILURE_QUEUE,
  UNUSED_ENDPOINT,
} from "../../../../tools/local/settings.ts";
import { replayStage } from "../../../../tools/operate/replay.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { waitForObject } from "../../../../tools/operate/smoke/wait-for-object.ts";
import { serverless, shell } from "../../../support/command.ts";
import { deploymentOf, inProcess } from "../../../support/in-process.ts";
import { ACCOUNT, NO_KEYS, stackOf, startMockAws } from "../../../support/mock-aws.ts";
import { workInProjectCopy } from "../../../support/project.ts";
import { uploadEvent } from "../../../support/s3-event.ts";
import { failWith } from "../../../support/s3-proxy.ts";
import { startSqsProxy } from "../../../support/sqs-proxy.ts";
import { startStackWithProxy } from "../../../support/stack-with-proxy.ts";
import { startTunnel } from "../../../support/tunnel.ts";

workInProjectCopy({ withBatch: true });

const { ports, storage, proxy } = await startStackWithProxy();
const { s3, sqs } = storage;
const { QueueUrl } = await sqs.getQueueUrl({ QueueName: FAILURE_QUEUE });
const aws = await startMockAws({ region: "eu-west-1" });
const quickSqs = await startSqsProxy(storage.endpoint);
afterAll(() => Promise.all([aws.stop(), quickSqs.stop()]));

const env = { ...aws.environment(quickSqs.url), ...ports, S3_PORT: new URL(quickSqs.url).port };
const NOT_INTERRUPTED = new AbortController().signal;
const replayLocal = (changes) =>
  inProcess({ ...env, ...changes }, () => replayLocalStack(NOT_INTERRUPTED));
const localOutput = (summary) => `Queue ${FAILURE_QUEUE} on ${quickSqs.url}\n${summary}\n`;

async function visibleFailures() {
  const { Attributes } = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ["All"] });
  return Number(Attributes.ApproximateNumberOfMessages);
}

test("events that exhaust their retries are queued, and replay deletes only what succeeds", async () => {
  proxy.intercept = (request, response) => request.startsWith("PUT") && failWith(403, response);
  await s3.putObject({ Bucket: BUCKET, Key: "in/a b+c", Body: SAMPLES[0].text });
  await s3.putObject({ Bucket: BUCKET, Key: "in/stuck", Body: SAMPLES[1].text });
  await expect.poll(visibleFailures).toBe(2);
  expect(proxy.requests.filter((request) => request === "PUT out/stuck")).toHaveLength(3);

  proxy.intercept = (request, response) => request === "PUT out/stuck" && failWith(403, response);
  const stderr = expect.stringContaining("1 of 1");
  expect(await replayLocal()).toEqual({
    status: 1,
    stdout: localOutput("Replayed 1, kept 1."),
    stderr,
  });
  expect(await waitForObject(s3, BUCKET, "out/a b+c")).toBe("17\n");
  expect(await visibleFailures()).toBe(1);

  proxy.intercept = undefined;
  expect(await shell("npm run --silent replay -- --local", { env })).toEqual({
    status: 0,
    stdout: localOutput("Replayed 1, kept 0."),
    stderr: "",
  });
  expect(await waitForObject(s3, BUCKET, "out/stuck")).toBe("20\n");
  expect(await visibleFailures()).toBe(0);
});

test("a message that is not a failure record is kept", async () => {
  for (const MessageBody of ["hello", "{}"]) await sqs.sendMessage({ QueueUrl, MessageBody });
  expect(await replayLocal()).toMatchObject({
    status: 1,
    stdout: localOutput("Replayed 0, kept 2."),
  });
  expect(await visibleFailures()).toBe(2);
});

test("without a local stack, --local says to start one", async () => {
  const stderr = expect.stringContaining("npm start");
  expect(await replayLocal({ S3_PORT: "1" })).toMatchObject({ status: 1, stderr });
});

test("a deployed stage is replayed under its own names, through the proxy", async () => {
  const regional = new SQS({ ...clientConfig(storage.endpoint), region: "eu-west-1" });
  const QueueName = `${stackOf("prod")}-failures`;
  const queue = await regional.createQueue({ QueueName });
  const event = uploadEvent("in/a");
  const MessageBody = JSON.stringify({ requestPayload: event });
  await regional.sendMessage({ QueueUrl: queue.QueueUrl, MessageBody });
  const tunnel = await startTunnel();

  const args = ["replay", "-s", "prod", "-r", "eu-west-1"];
  expect(await serverless(args, { env: { ...env, proxy: tunnel.url } })).toEqual({
    status: 0,
    stdout: `Queue ${QueueName} in eu-west-1\nAccount ${ACCOUNT}\nReplayed 1, kept 0.\n`,
    stderr: "",
  });
  const call = `POST /2015-03-31/functions/${stackOf("prod")}-batch/invocations`;
  expect(aws.calls.at(-1)).toMatchObject({ call, body: JSON.stringify(event) });
  for (const sent of [call, "GetCallerIdentity", "DeleteMessage"]) {
    expect(tunnel.sent).toContain(sent);
  }
});

test.each([
  ["a missing queue", {}, /account \d+: .*no such queue.*--stage.*without access/],
  ["no credentials", NO_KEYS, /credentials.*AWS_PROFILE/],
  ["no network", { AWS_ENDPOINT_URL: UNUSED_ENDPOINT }, /account \d+: .*sqs:GetQueueUrl.*network/],
])("%s fails in one line that names the queue", async (_, changes, words) => {
  const { status, stderr } = await inProcess({ ...env, ...changes }, () =>
    replayStage(deploymentOf("test", "eu-west-1"), "test-failures", "batch", NOT_INTERRUPTED),
  );
  const line = expect.stringMatching(words);
  expect(stderr).toMatch(/^Queue test-failures in eu-west-1/);
  expect([status, stderr.split("\n")]).toEqual([1, [line, ""]]);
});
