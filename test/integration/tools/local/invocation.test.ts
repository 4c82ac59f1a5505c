import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { namesLocalBucket, serveInputs } from "../../../../tools/local/invocation.ts";
import { BUCKET } from "../../../../tools/local/settings.ts";
import { startStorage } from "../../../../tools/local/storage.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { waitForObject } from "../../../../tools/operate/smoke/wait-for-object.ts";
import { serverless, shell } from "../../../support/command.ts";
import { temporaryFolder } from "../../../support/folder.ts";
import { NO_KEYS, startMockAws } from "../../../support/mock-aws.ts";
import { copyProject, workInProjectCopy } from "../../../support/project.ts";
import { uploadEvent } from "../../../support/s3-event.ts";

workInProjectCopy({ withBatch: true });

const aws = await startMockAws({ region: "us-east-1" });
const usersS3 = await startStorage();
beforeEach(() => void aws.reset());
afterAll(() => Promise.all([aws.stop(), usersS3.stop()]));

const withoutBatch = copyProject({ whenDone: afterAll });
const ANSWER = expect.stringContaining("out/sample-1.txt:\n17\n");
const SAMPLE_EVENT = readFileSync("events/s3-upload.json", "utf8");
const invoke = (line, options) =>
  serverless(["invoke", "local", ...line.split(" ")], { env: aws.environment(), ...options });

/** A profile that calls STS as soon as its credentials are loaded. */
const configFile = path.join(temporaryFolder(afterAll), "config");
writeFileSync(
  configFile,
  `[profile ops]
role_arn = arn:aws:iam::111122223333:role/ops
source_profile = keys
[profile keys]
aws_access_key_id = a
aws_secret_access_key = b`,
);
const WITH_ROLE = { ...NO_KEYS, AWS_CONFIG_FILE: configFile, AWS_PROFILE: "ops" };

test("the sample upload is answered with no AWS call, despite a role, endpoints and FIPS", async () => {
  const settings = { ...WITH_ROLE, AWS_ENDPOINT_URL_S3: aws.url, AWS_USE_FIPS_ENDPOINT: "true" };
  const line = "npx serverless invoke local -f batch -p events/s3-upload.json";
  const result = await shell(line, { env: { ...aws.environment(), ...settings } });
  expect(result).toMatchObject({ status: 0, stdout: ANSWER });
  expect(aws.calls).toEqual([]);
});

test("an event on stdin is answered with no AWS call, despite an unknown profile, --env and a proxy", async () => {
  const options = { env: { ...aws.environment(), proxy: aws.url }, input: SAMPLE_EVENT };
  const result = await invoke(
    `-f batch --aws-profile nope -e AWS_ENDPOINT_URL=${aws.url}`,
    options,
  );
  expect(result).toMatchObject({ status: 0, stdout: ANSWER });
  expect(aws.calls).toEqual([]);
});

test.each([
  ["http-text.json", '\\"moves\\":17'],
  ["s3-upload.json", "bad_event"],
])(
  "a function without AWS code gets %s with no credentials and no local S3",
  async (file, reply) => {
    const options = { cwd: withoutBatch.cwd, env: { ...aws.environment(), ...WITH_ROLE } };
    const stdout = expect.stringContaining(reply);
    expect(await invoke(`-f http -p events/${file}`, options)).toMatchObject({ status: 0, stdout });
    expect(aws.calls).toEqual([]);
  },
);

test("an event for another bucket uses the caller's own AWS settings", async () => {
  await usersS3.s3.createBucket({ Bucket: "mine" });
  await usersS3.s3.putObject({ Bucket: "mine", Key: "in/sample-1.txt", Body: SAMPLES[1].text });
  const input = SAMPLE_EVENT.replaceAll(BUCKET, "mine");
  const result = await invoke("-f batch", { env: aws.environment(usersS3.endpoint), input });
  expect(result).toMatchObject({ status: 0, stdout: expect.not.stringContaining("out/") });
  expect(await waitForObject(usersS3.s3, "mine", "out/sample-1.txt")).toBe("20\n");
});

test("an input file that is missing is an error with advice, and no AWS call", async () => {
  const result = await invoke("-f batch", { input: JSON.stringify(uploadEvent("in/nope")) });
  expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(/in\/nope.*--inputs/) });
  expect(aws.calls).toEqual([]);
});

test("an event for two buckets counts as local, and is an error with advice", async () => {
  const event = uploadEvent("in/sample-1.txt", "in/b");
  event.Records[1].s3.bucket = { name: "mine" };
  expect(namesLocalBucket(event)).toBe(true);
  await expect(serveInputs(event, "events")).rejects.toThrow(`${BUCKET} and mine`);
});

test("an event for another bucket loads the credentials of --aws-profile", async () => {
  const env = { ...aws.environment(), AWS_CONFIG_FILE: configFile };
  const input = SAMPLE_EVENT.replaceAll(BUCKET, "mine");
  await invoke("-f batch --aws-profile ops", { env, input });
  expect(aws.calls).toMatchObject([{ call: "AssumeRole" }]);
});
