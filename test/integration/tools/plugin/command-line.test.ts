import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { node, serverless, shell } from "../../../support/command.ts";
import { temporaryFolder } from "../../../support/folder.ts";
import { startMockAws } from "../../../support/mock-aws.ts";
import { copyProject } from "../../../support/project.ts";

// It knows no stack, so a command that gets past the checks stops at its first look-up.
const aws = await startMockAws({ stack: "none", region: "us-east-1" });
const env = aws.environment();
beforeEach(() => void aws.reset());
afterAll(aws.stop);

async function expectStopped(running, words) {
  const { status, stdout, stderr } = await running;
  expect(stdout + stderr).toMatch(words);
  expect([status, aws.calls]).toEqual([1, []]);
}

/** The stacks that a command looks up. That is denied, so that `deploy` does not create one. */
async function stacksOf(line, changes) {
  const denied = [403, "AccessDenied"];
  aws.errors = { DescribeStacks: denied, DescribeStackResource: denied };
  await shell(line, { cwd: copyProject().cwd, env: { ...env, ...changes } });
  return [...new Set(aws.calls.flatMap(({ stack }) => stack ?? []))];
}

test.each([
  ["run remove --stage=prod", "--stage"],
  ["run remove -r eu-west-1", "--region"],
  ["run remove -s prod", '"prod"'],
  ["run remove --stage=", "--stage"],
  ["run remove --region=", "--region"],
  ["run remove --stage a --aws-profile b", "--aws-profile"],
  ["run remove --stage=prod -- --stage dev --verbose", "--stage"],
  ["run deploy --param auth=none", "--param"],
  ["run deploy --param=auth=none --param=alarmEmail=a@b.c -- --param auth=none", "--param"],
  ["run deploy --conceal", "--conceal"],
  ["run deploy --function=http", "--function"],
  ["run deploy -f http", '"http"'],
  ["run deploy -p out", '"out"'],
  ["run deploy --package=out", "--package"],
  ["run remove -c other.yml", "--config"],
  ["run smoke --wait=5", "--wait"],
  ["run replay --profile=ops", "--aws-profile"],
  ["exec serverless remove --stage=prod", "--stage"],
])("npm %s makes no AWS call, and names %s", (typed, name) =>
  // npm 12 refuses an unknown option itself.
  expectStopped(shell(`npm ${typed}`, { env }), RegExp(`${name}.*after --|EUNKNOWNCONFIG`)),
);

test.each([
  [["remove", "--region="], "--region"],
  [["remove", "-r="], "--region"],
  [["remove", "--region", " "], "--region"],
  [["remove", "--region", ""], "--region"],
  [["remove", "--region", "--stage", "prod"], "--region"],
  [["remove", "--aws-profile="], "--aws-profile"],
  [["remove", "--stage="], /stage/],
  [["remove", "-c="], "--config"],
  [["remove", "--verbose", "", "--stage", "prod"], '""'],
  [["deploy", "--package="], "--package"],
  [["deploy", "-p="], "--package"],
  [["deploy", "--param="], "--param"],
  [["deploy", "--param", "auth="], '"auth" is empty'],
  [["deploy", "function", "--function="], "--function"],
  [["rollback", "--timestamp="], "--timestamp"],
  [["replay", "-r="], "--region"],
  [["smoke", "--aws-profile="], "--aws-profile"],
])("%j is refused for its empty value", (args, words) =>
  expectStopped(serverless(args, { env }), words),
);

test.each([
  "npm run remove prod",
  "npm run remove -- --verbose prod",
  "npx serverless deploy --region eu-west-1 prod",
  "npm run replay -- --local prod",
  "npm start prod",
  "npm run demo prod",
  "npm run build prod",
  "npm run invoke:http events/http-text.json prod",
  "npm run invoke:batch events/s3-upload.json prod",
])("%s is refused for its stray argument", (line) =>
  expectStopped(shell(line, { env }), 'argument "prod"'),
);

test.each([
  ["npm run deploy", "dev"],
  ["npm run --silent remove", "dev"],
  ["npm run deploy -- --stage prod --param alarmEmail=ops@example.com --verbose", "prod"],
  ["npm run smoke -- --stage prod --region us-east-1", "prod"],
  ["npm run deploy --verbose --force", "dev"],
  ["npm run deploy -- -s=prod --debug= --param=alarmEmail=", "prod"],
])("%s acts on the stage %s", async (line, stage) => {
  expect(await stacksOf(line)).toEqual([`one-nine-grid-${stage}`]);
});

test("a script may pass on the options that npm kept", async () => {
  const kept = { npm_config_stage: "prod", npm_config_param: "alarmEmail=" };
  const line = "npm run deploy -- -s=prod --param alarmEmail=";
  expect(await stacksOf(line, kept)).toEqual(["one-nine-grid-prod"]);
});

test("a setting from .npmrc is not taken for a typed option", async () => {
  const npmrc = path.join(temporaryFolder(), "npmrc");
  writeFileSync(npmrc, "loglevel=verbose\nforce=true\n");
  const stacks = await stacksOf("npm run deploy", { npm_config_userconfig: npmrc });
  expect(stacks).toEqual(["one-nine-grid-dev"]);
});

test.each([
  ["package --stage Prod", /"Prod".*bucket name/],
  [`deploy --stage ${"a".repeat(27)}`, /26 in us-east-1/],
  [`deploy -s ${"a".repeat(22)} -r ap-southeast-2`, /21 in ap-southeast-2/],
  ["package --param alarmemail=ops@example.com", '"alarmemail"'],
  ["package --param a\x9b\x1b\u202e=1", '"a\\u009b\\u001b\\u202e"'],
  ["remove --verbose a\x9b", '"a\\u009b"'],
  ["package --stage Prod --region a\x9b", "a\\u009b"],
  ["deploy --param auth=none --param Auth=iam", /"Auth".*auth.*alarmEmail/],
  ["deploy --param auth=IAM", "AuthorizationType"],
  ["smoke --stag prod", '"--stag"'],
])("serverless %j stops before any AWS call", (line, words) =>
  expectStopped(serverless(line.split(" "), { env }), words),
);

test("the help lists smoke and replay", async () => {
  const { stdout } = await serverless(["--help"], { env });
  expect(stdout).toMatch(/^smoke +\w.*\n^replay +\w/m);
});

test("a parameter that is declared for one stage is accepted for that stage alone", async () => {
  const { cwd, edit } = copyProject();
  edit("serverless.yml", "\nparams:\n", "$&  prod: { size: small }\n");
  const packageFor = (stage) =>
    serverless(["package", "-s", stage, "--param=size=big"], { cwd, env });
  expect(await packageFor("prod")).toMatchObject({ status: 0 });
  await expectStopped(packageFor("dev"), '"size"');
});

test.each([
  ["asyncInit", "remove"],
  ["commonOptions", "replay"],
  ["isHelpRequest", "remove"],
  ["processedInput", "remove"],
])("if the framework renames %s, %s still refuses an empty region", async (name, command) => {
  const preload = path.resolve("test/support/rename-in-framework.cjs");
  const options = { env: { ...env, RENAMED: name } };
  const { status, stdout } = await node(["-r", preload, SERVERLESS, command, "--region="], options);
  expect(stdout).toMatch(/Error/);
  expect([status, aws.calls.filter(({ call }) => call !== "GetCallerIdentity")]).toEqual([1, []]);
});
