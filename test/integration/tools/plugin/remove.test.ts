import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { startStorage } from "../../../../tools/local/storage.ts";
import { waitForObject } from "../../../../tools/operate/smoke/wait-for-object.ts";
import { serverless } from "../../../support/command.ts";
import { temporaryFolder } from "../../../support/folder.ts";
import { ACCOUNT, startMockAws } from "../../../support/mock-aws.ts";
import { copyProject, SYNTAX_ERROR } from "../../../support/project.ts";

const { s3, endpoint, stop } = await startStorage();
const aws = await startMockAws({ stack: "one-nine-grid-prod", region: "eu-west-1" });
beforeEach(() => void aws.reset());
afterAll(() => Promise.all([aws.stop(), stop()]));

const Bucket = `one-nine-grid-prod-${ACCOUNT}-eu-west-1`;
const DELETE_LINE = `  aws s3 rb s3://${Bucket} --force --region eu-west-1`;
const env = aws.environment(endpoint);
const remove = (args = [], options = {}) =>
  serverless(["remove", "-s", "prod", "-r", "eu-west-1", ...args], { env, ...options });

test("remove keeps the bucket, and says what it blocks and how to delete it", async () => {
  await s3.createBucket({ Bucket });
  await s3.putObject({ Bucket, Key: "in/a", Body: "mine" });
  const { status, stdout } = await remove();
  expect(stdout).toMatch(RegExp(`${Bucket}.*blocks.*deployment`));
  expect([status, stdout.split("\n")]).toEqual([0, expect.arrayContaining([DELETE_LINE])]);
  expect(aws.changes()).toEqual(["DeleteStack"]);
  expect(await waitForObject(s3, Bucket, "in/a")).toBe("mine");
});

test("the command to delete the bucket has the profile, quoted for a shell", async () => {
  const file = path.join(temporaryFolder(), "credentials");
  const keys = "aws_access_key_id=owner\naws_secret_access_key=secret\naws_session_token=session";
  writeFileSync(file, `[team$a]\n${keys}`);
  const options = { env: { ...env, AWS_SHARED_CREDENTIALS_FILE: file } };
  const { stdout } = await remove(["--aws-profile", "team$a"], options);
  expect(stdout).toContain(`${DELETE_LINE} --profile 'team$a'\n`);
});

test("it works when the source does not compile", async () => {
  const { cwd, edit } = copyProject();
  edit(...SYNTAX_ERROR);
  const stdout = expect.stringContaining(DELETE_LINE);
  expect(await remove([], { cwd })).toMatchObject({ status: 0, stdout });
});

test("a removal that fails does not advise to delete the bucket", async () => {
  aws.errors = { DeleteStack: [403, "AccessDenied"] };
  expect(await remove()).toMatchObject({ status: 1, stdout: expect.not.stringContaining("s3 rb") });
});
