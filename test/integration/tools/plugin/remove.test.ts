import { afterAll, beforeEach, expect, test } from "vitest";
import { startStorage } from "../../../../tools/local/storage.ts";
import { waitForObject } from "../../../../tools/operate/smoke/wait-for-object.ts";
import { serverless } from "../../../support/command.ts";
import { ACCOUNT, OWNER, stackOf, startMockAws } from "../../../support/mock-aws.ts";
import { withProfiles } from "../../../support/profiles.ts";
import { copyProject, SYNTAX_ERROR, workInProjectCopy } from "../../../support/project.ts";

workInProjectCopy();

const { s3, endpoint, stop } = await startStorage();
const aws = await startMockAws({ stack: stackOf("prod"), region: "eu-west-1" });
beforeEach(() => void aws.reset());
afterAll(() => Promise.all([aws.stop(), stop()]));

const Bucket = `${stackOf("prod")}-${ACCOUNT}-eu-west-1`;
const DELETE_LINE = `  aws s3 rb s3://${Bucket} --force --region eu-west-1`;
const env = aws.environment(endpoint);
const remove = (options) =>
  serverless(["remove", "-s", "prod", "-r", "eu-west-1"], { env, ...options });

test("remove keeps the bucket, and says what it blocks and how to delete it", async () => {
  await s3.createBucket({ Bucket });
  await s3.putObject({ Bucket, Key: "in/a", Body: "mine" });
  const { status, stdout } = await remove();
  expect(stdout).toMatch(RegExp(`${Bucket}.*blocks.*deployment`));
  expect([status, stdout.split("\n")]).toEqual([0, expect.arrayContaining([DELETE_LINE])]);
  expect(aws.changes()).toEqual(["DeleteStack"]);
  expect(await waitForObject(s3, Bucket, "in/a")).toBe("mine");
});

test("it names the profile that was used, quoted for a shell, even if the source does not compile", async () => {
  const { cwd, edit, configure } = copyProject();
  configure({ "provider.profile": "ops" });
  edit(...SYNTAX_ERROR);
  const asTeam = { ...env, ...withProfiles({ team$a: OWNER }), AWS_PROFILE: "team$a" };
  const stdout = expect.stringContaining(`${DELETE_LINE} --profile 'team$a'\n`);
  expect(await remove({ cwd, env: asTeam })).toMatchObject({ status: 0, stdout });
});

test("a removal that fails does not advise to delete the bucket", async () => {
  aws.errors = { DeleteStack: [403, "AccessDenied"] };
  expect(await remove()).toMatchObject({ status: 1, stdout: expect.not.stringContaining("s3 rb") });
});
