import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { serverless, shell } from "../../../support/command.ts";
import { temporaryFolder } from "../../../support/folder.ts";
import { startMockAws } from "../../../support/mock-aws.ts";

// It knows no stack, so a command that gets past the checks stops at its first look-up.
const aws = await startMockAws({ stack: "none", region: "us-east-1" });
const env = aws.environment();
beforeEach(() => void aws.reset());
afterAll(aws.stop);

async function expectStopped(running, words) {
  const { status, stdout, stderr } = await running;
  expect(stdout + stderr).toContain(words);
  expect([status, aws.calls]).toEqual([1, []]);
}

test.each([
  ["run remove --stage=prod", "remove --stage prod"],
  ["run remove -s prod -r eu-west-1", "remove --region eu-west-1 --stage prod"],
  ["run remove --stage=", "remove --stage STAGE"],
  ["run remove --stage a --aws-profile b", "remove --aws-profile AWS-PROFILE --stage STAGE"],
  ["run remove --stage=prod -- --stage dev --verbose", "remove --stage prod --verbose"],
  [
    "run deploy --stage prod --region eu-west-1 --param auth=none --param alarmEmail=a@example.com",
    "deploy --region eu-west-1 --stage prod --param auth=none --param alarmEmail=a@example.com",
  ],
  ["run deploy --conceal --force --verbose", "deploy --conceal --force --verbose"],
  ["run deploy -f http -u", "deploy --update-config --function http"],
  ["run package -p out -c other.yml", "package --package out --config other.yml"],
  ['run package --package="a b" --minify-template', "package --minify-template --package 'a b'"],
  ["run smoke --wait 5 --aws-profile=ops", "smoke --aws-profile ops --wait 5"],
  ["run replay --profile=ops --debug=x", "replay --aws-profile ops --debug x"],
  ["exec serverless remove --stage=prod", "remove --stage prod"],
])("npm %s makes no AWS call, and prints the line to type", (typed, corrected) =>
  expectStopped(shell(`npm ${typed}`, { env }), `\n  npx serverless ${corrected}\n`),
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
  expectStopped(shell(line, { env }), 'Unexpected argument "prod"'),
);

test.each([
  ["npm run deploy", "dev"],
  ["npm run --silent remove", "dev"],
  ["npm run deploy -- --stage prod --param alarmEmail=ops@example.com --verbose", "prod"],
  ["npm run smoke -- --stage prod --region us-east-1", "prod"],
  ["npm run remove --stage=prod -- -s=prod", "prod"],
])("%s acts on the stage %s", async (line, stage) => {
  // Denied, so that `deploy` does not go on to create the stack.
  const denied = [403, "AccessDenied"];
  aws.errors = { DescribeStacks: denied, DescribeStackResource: denied };
  await shell(line, { env });
  const stacks = new Set(aws.calls.flatMap(({ stack }) => stack ?? []));
  expect([...stacks]).toEqual([`one-nine-grid-${stage}`]);
});

test("a setting from .npmrc is not taken for a typed option", async () => {
  const npmrc = path.join(temporaryFolder(), "npmrc");
  writeFileSync(npmrc, "loglevel=verbose\n");
  const { stdout } = await shell("npm run smoke", {
    env: { ...env, npm_config_userconfig: npmrc },
  });
  expect(stdout).toContain("Stack one-nine-grid-dev in us-east-1");
});

test.each([
  ["package --stage Prod", '"Prod" cannot be part of a bucket name'],
  [`deploy --stage ${"a".repeat(27)}`, "at most 26 in us-east-1"],
  [`deploy -s ${"a".repeat(22)} -r ap-southeast-2`, "at most 21 in ap-southeast-2"],
  ["package --param alarmemail=ops@example.com", 'Unknown --param "alarmemail"'],
  ["deploy --param auth=none --param Auth=iam", "the parameters are auth and alarmEmail"],
  ["deploy --param auth=IAM", "AuthorizationType"],
  ["smoke --stag prod", 'unrecognized CLI options: "--stag"'],
])("serverless %s stops before any AWS call", (line, words) =>
  expectStopped(serverless(line.split(" "), { env }), words),
);

test("the help lists smoke and replay", async () => {
  const { stdout } = await serverless(["--help"], { env });
  expect(stdout).toMatch(/^smoke +Send the sample.*\n^replay +Invoke the batch/m);
});
