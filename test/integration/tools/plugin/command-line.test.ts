// Each check once, in the real command. Their tables are in the unit tests and in kept-by-npm.

import { afterAll, beforeEach, expect, test } from "vitest";
import { serverless, shell } from "../../../support/command.ts";
import { ACCOUNT, stackOf, startMockAws } from "../../../support/mock-aws.ts";
import { workInProjectCopy } from "../../../support/project.ts";
import { startTunnel } from "../../../support/tunnel.ts";

workInProjectCopy();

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

test.each([
  ["run remove --stage=prod", "--stage"],
  ["run deploy --function=http", "--function"],
  ["run smoke --wait=5", "--wait"],
  ["exec serverless remove --stage=prod", "--stage"],
])("npm %s makes no AWS call, and names %s", (typed, name) =>
  // npm 12 refuses an unknown option itself.
  expectStopped(shell(`npm ${typed}`, { env }), RegExp(`${name}.*after --|EUNKNOWNCONFIG`)),
);

test.each([
  "npm run remove prod",
  "npm run replay -- --local prod",
  "npm start prod",
  "npm run demo prod",
  "npm run build prod",
  "npm run invoke:http events/http-text.json prod",
  "npm run invoke:batch events/s3-upload.json prod",
])("%s is refused for its stray argument", (line) =>
  expectStopped(shell(line, { env }), 'argument "prod"'),
);

const MAX_STAGE_LENGTH = 63 - `${stackOf("")}-${ACCOUNT}-ap-southeast-2`.length;

test.each([
  ["deploy --package=", "--package is empty"],
  ["remove --region --stage prod", "--region"],
  ["deploy --param auth=", '"auth" is empty'],
  [
    `deploy -s ${"a".repeat(MAX_STAGE_LENGTH + 1)} -r ap-southeast-2`,
    `${MAX_STAGE_LENGTH} in ap-southeast-2`,
  ],
  ["package --param a\x9b\x1b\u202e=1", '"a\\u009b\\u001b\\u202e"'],
  ["deploy --param auth=IAM", "AuthorizationType"],
  ["smoke --stag prod", '"--stag"'],
])("serverless %j stops before any AWS call", (line, words) =>
  expectStopped(serverless(line.split(" "), { env }), words),
);

/** The look-up is denied, so that `deploy` does not create the stack. */
function denyLookUps() {
  const denied = [403, "AccessDenied"];
  aws.errors = { DescribeStacks: denied, DescribeStackResource: denied };
}

test.each([
  ["npx serverless remove", "dev"],
  ["npm run deploy -- -s=prod --debug= --param=alarmEmail=", "prod"],
])("%s acts on the stage %s", async (line, stage) => {
  denyLookUps();
  await shell(line, { env });
  expect(new Set(aws.calls.flatMap(({ stack }) => stack ?? []))).toEqual(new Set([stackOf(stage)]));
});

test("deploy uses the user's proxy", async () => {
  denyLookUps();
  const tunnel = await startTunnel();
  await serverless(["deploy"], { env: { ...env, HTTPS_PROXY: tunnel.url } });
  expect(tunnel.sent).toContain("Action=DescribeStack");
});

test("the help lists smoke and replay", async () => {
  const { stdout } = await serverless(["--help"], { env });
  expect(stdout).toMatch(/^smoke +\w.*\n^replay +\w/m);
});
