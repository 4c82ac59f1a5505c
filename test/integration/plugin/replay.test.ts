import { expect, test } from "vitest";
import { BUCKET, localEnvironment, STAGE } from "../../../local/settings.ts";
import { namesOf } from "../../../plugin/aws/invoke-function.ts";
import { SAMPLES } from "../../../plugin/smoke/samples.ts";
import { waitForObject } from "../../../plugin/smoke/wait-for-object.ts";
import { node } from "../../support/command.ts";
import { failWith } from "../../support/faulty-proxy.ts";
import { startStackWithProxy } from "../../support/stack-with-proxy.ts";

const { ports, storage, proxy } = await startStackWithProxy();
const { s3, sqs } = storage;
const { QueueUrl } = await sqs.getQueueUrl({ QueueName: namesOf(STAGE).failureQueue });
const env = { ...localEnvironment(storage.endpoint), ...ports };
const replay = () => node(["scripts/replay.ts", "--local"], { env });

async function visibleFailures() {
  const { Attributes } = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ["All"] });
  return Number(Attributes.ApproximateNumberOfMessages);
}

test("events that exhaust their retries are queued, and replay deletes only what succeeds", async () => {
  proxy.intercept = (request, response) => request.startsWith("PUT") && failWith(403, response);
  await s3.putObject({ Bucket: BUCKET, Key: "in/a b+c", Body: SAMPLES[0].text });
  await s3.putObject({ Bucket: BUCKET, Key: "in/stuck", Body: SAMPLES[1].text });
  await expect.poll(visibleFailures, { timeout: 30_000 }).toBe(2);
  expect(proxy.requests.filter((request) => request === "PUT out/stuck")).toHaveLength(3);

  proxy.intercept = (request, response) => request === "PUT out/stuck" && failWith(403, response);
  const stderr = expect.stringContaining("1 of 1 files failed");
  expect(await replay()).toEqual({ status: 1, stdout: "Replayed 1, kept 1.\n", stderr });
  expect(await waitForObject(s3, BUCKET, "out/a b+c")).toBe("17\n");
  expect(await visibleFailures()).toBe(1);

  proxy.intercept = undefined;
  expect(await replay()).toEqual({ status: 0, stdout: "Replayed 1, kept 0.\n", stderr: "" });
  expect(await waitForObject(s3, BUCKET, "out/stuck")).toBe("20\n");
  expect(await visibleFailures()).toBe(0);
});

test("a message that is no failure record is kept", async () => {
  for (const MessageBody of ["hello", "{}"]) await sqs.sendMessage({ QueueUrl, MessageBody });
  expect(await replay()).toMatchObject({ status: 1, stdout: "Replayed 0, kept 2.\n" });
  expect(await visibleFailures()).toBe(2);
});
