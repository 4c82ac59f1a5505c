import { writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeEach, describe, expect, test } from "vitest";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { BUCKET, UNUSED_ENDPOINT, urlOf } from "../../../../tools/local/settings.ts";
import { serverless, startProcess } from "../../../support/command.ts";
import { temporaryFolder } from "../../../support/folder.ts";
import { ACCOUNT, NO_KEYS, startMockAws } from "../../../support/mock-aws.ts";
import { failWith, startS3Proxy } from "../../../support/s3-proxy.ts";
import { startStackWithProxy } from "../../../support/stack-with-proxy.ts";
import { startTunnel } from "../../../support/tunnel.ts";

const { ports, storage, proxy: functionsS3 } = await startStackWithProxy();
const callersS3 = await startS3Proxy(storage.endpoint);
const aws = await startMockAws({
  stack: "one-nine-grid-prod",
  region: "eu-west-1",
  solveUrl: urlOf(ports.HTTP_PORT),
});
afterAll(() => Promise.all([callersS3.stop(), aws.stop()]));

const ARGS = ["smoke", "--stage", "prod", "--region", "eu-west-1"];
const STACK = "Stack one-nine-grid-prod in eu-west-1";
const env = aws.environment(callersS3.url);
const smoke = (args = [], changes = {}) =>
  serverless([...ARGS, ...args], { env: { ...env, ...changes } });
const answersIn = (stdout) => stdout.match(/(?<= -> ).*/g) ?? [];

async function keys() {
  const { Contents = [] } = await storage.s3.listObjectsV2({ Bucket: BUCKET });
  return Contents.map(({ Key }) => Key);
}

function expectFailure({ status, stderr }, words, target = `${STACK}, account ${ACCOUNT}`) {
  expect(stderr.slice(0, target.length + 2)).toBe(`${target}: `);
  expect(stderr.split("\n")).toEqual([expect.any(String), ""]);
  expect(stderr).toMatch(words);
  expect(status).toBe(1);
}

const UNRELATED_KEY = "out/sample-1.txt";
await storage.s3.putObject({ Bucket: BUCKET, Key: UNRELATED_KEY, Body: "mine" });

beforeEach(() => {
  aws.reset();
  for (const proxy of [functionsS3, callersS3]) {
    Object.assign(proxy, { requests: [], intercept: undefined });
  }
});

afterEach(async () => {
  expect(await keys()).toEqual([UNRELATED_KEY]);
  const own = /^(PUT in|GET out|DELETE (in|out))\/smoke-[\w-]+\/sample-\d\.txt$/;
  expect(callersS3.requests.filter((request) => !own.test(request))).toEqual([]);
});

test("a working stage prints its outputs, answers over HTTP and through the bucket, and refuses an unsigned call", async () => {
  const { status, stdout, stderr } = await smoke();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.split("\n", 2)).toEqual([STACK, `Account ${ACCOUNT}`]);
  expect(stdout).toContain(`  SolveUrl: ${aws.url}/solve\n  BucketName: ${BUCKET}\n`);
  expect(stdout).toMatch(/unsigned.*refused/);
  expect(answersIn(stdout)).toEqual(["17", "20", "-1", "17", "20", "-1"]);
});

test("an open route is reported", async () => {
  aws.isRouteOpen = true;
  const stdout = expect.stringMatching(/unsigned.*open/);
  expect(await smoke()).toMatchObject({ status: 0, stdout });
});

test.each([
  ["AWS_PROFILE", [], { ...NO_KEYS, AWS_PROFILE: "ops" }],
  ["--aws-profile, over keys", ["--aws-profile=ops"], { AWS_SECRET_ACCESS_KEY: "other" }],
  ["AWS_PROD_PROFILE, over keys", [], { AWS_PROD_PROFILE: "ops", AWS_SECRET_ACCESS_KEY: "other" }],
])("credentials come from %s, as for deploy", async (_, args, changes) => {
  const file = path.join(temporaryFolder(), "credentials");
  writeFileSync(
    file,
    "[ops]\naws_access_key_id=owner\naws_secret_access_key=secret\naws_session_token=session",
  );
  const result = await smoke(args, { ...changes, AWS_SHARED_CREDENTIALS_FILE: file });
  expect(result).toMatchObject({ status: 0, stderr: "" });
});

test("every call goes through the proxy, the calls to the route included", async () => {
  const tunnel = await startTunnel();
  expect(await smoke([], { proxy: tunnel.url })).toMatchObject({ status: 0, stderr: "" });
  expect(tunnel.sent.match(/POST \/solve/g)).toHaveLength(4);
  expect(tunnel.sent.match(/ HTTP\/1\.1\r\n/g)).toHaveLength(
    aws.calls.length + callersS3.requests.length,
  );
});

test("without STS it works, but cannot name the account", async () => {
  aws.errors = { GetCallerIdentity: [403, "RegionDisabledException"] };
  expect(await smoke()).toMatchObject({ status: 0, stdout: expect.not.stringContaining(ACCOUNT) });
});

test.each([
  ["no credentials", [], NO_KEYS, /credentials.*AWS_PROFILE/],
  ["an unknown profile", ["--aws-profile=nope"], {}, 'profile "nope"'],
  ["a wrong secret", [], { AWS_SECRET_ACCESS_KEY: "x" }, /credentials.*renew/],
  ["a bad --wait", ["--wait=soon"], {}, /--wait.*seconds/],
])("%s fails in one line, before the account is known", async (_, args, changes, words) => {
  expectFailure(await smoke(args, changes), words, STACK);
  expect(callersS3.requests).toEqual([]);
});

const stackError = (...error) => ({ errors: { DescribeStacks: error } });

test.each([
  ["an expired session", stackError(403, "ExpiredToken"), "renew"],
  ["a missing stack", stackError(400, "ValidationError"), /no such stack.*account/],
  ["a denied DescribeStacks", stackError(403, "AccessDenied"), /allow.*cloudformation:/],
  ["a stack that rolled back", { outputs: {} }, "npx serverless deploy --stage prod --region"],
])("%s fails in one line, and nothing is uploaded", async (_, changes, words) => {
  Object.assign(aws, changes);
  expectFailure(await smoke(), words);
  expect(callersS3.requests).toEqual([]);
});

test.each([
  ["denies", { routeResponse: [403, "Forbidden"] }, /allow.*execute-api:Invoke/],
  ["fails", { routeResponse: [500, "\x1b[2J\n"] }, /500 "\\u001b\[2J\\u000a".*log/],
  ["is wrong", { routeResponse: [200, "18\n"] }, /"18".*17/],
  [
    "is unreachable",
    { outputs: { SolveUrl: `${UNUSED_ENDPOINT}/solve`, BucketName: BUCKET } },
    "network",
  ],
])(
  "a route that %s fails in one line, and the bucket is still checked",
  async (_, broken, words) => {
    Object.assign(aws, broken);
    const result = await smoke();
    expectFailure(result, words);
    expect(answersIn(result.stdout)).toEqual(["17", "20", "-1"]);
  },
);

test.each([
  ["the upload is denied", callersS3, /^PUT/, /allow.*s3:PutObject/],
  ["the last upload is denied", callersS3, /^PUT.*3.txt/, /allow.*s3:PutObject/],
  ["the download is denied", callersS3, /^GET/, /allow.*s3:GetObject/],
  ["the function cannot write", functionsS3, /^PUT/, /in time.*log/],
])("when %s, it says so and cleans up", async (_, proxy, denied, words) => {
  proxy.intercept = (request, response) => denied.test(request) && failWith(403, response);
  expectFailure(await smoke(["--wait=2"]), words);
});

test("a wrong answer in the bucket fails in one line", async () => {
  callersS3.intercept = (request, response) =>
    /^GET.*2.txt/.test(request) && Boolean(response.end("21\n"));
  expectFailure(await smoke(), /sample-2.txt.*"21".*20/);
});

test("an answer that is written after the wait is deleted too", async () => {
  const inputDeleted = Promise.withResolvers();
  callersS3.intercept = (request) => request.startsWith("DELETE") && inputDeleted.resolve();
  functionsS3.intercept = (request) =>
    request.startsWith("PUT") && inputDeleted.promise.then(() => sleep(200));
  expectFailure(await smoke(["--wait=3"]), "in time");
  expect(functionsS3.requests).toContainEqual(expect.stringMatching(/^PUT out/));
});

test("a denied delete names what is left, and the rest is still deleted", async () => {
  callersS3.intercept = (request, response) =>
    /^DELETE in.*1.txt/.test(request) && failWith(403, response);
  const result = await smoke();
  const [left, ...others] = await keys();
  await storage.s3.deleteObject({ Bucket: BUCKET, Key: left });
  expectFailure(result, /allow.*s3:DeleteObject/);
  expect(result.stderr).toMatch(RegExp(`${path.posix.dirname(left)}/.*out/`));
  expect(others).toEqual([UNRELATED_KEY]);
});

// On Windows, kill() ends a process without running its handler.
describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  /** Presses Ctrl-C during a call that never gets a response. */
  async function interruptDuring(server, call) {
    const running = startProcess(process.execPath, [SERVERLESS, ...ARGS, "--wait=600"], { env });
    const hangingCalls = [];
    server.intercept = (request) => {
      if (!call.test(request)) return false;
      hangingCalls.push(request);
      return running.child.kill("SIGINT");
    };
    expect(await running.exited).toEqual([1, null]);
    // A command that waited for the SDK's timeout would have retried the call.
    expect(hangingCalls).toEqual([...new Set(hangingCalls)]);
    return running.output;
  }

  test.each([
    ["looking up the account", aws, /GetCallerIdentity/],
    ["reading the stack", aws, /DescribeStacks/],
    ["calling the route", aws, /solve/],
    ["uploading", callersS3, /^PUT.*2.txt/],
    ["waiting for an answer", callersS3, /^GET/],
  ])("while %s ends the command and cleans up", async (_, server, call) => {
    expect(await interruptDuring(server, call)).toMatch(/Interrupted.*\n$/);
  });

  test("during a clean-up that hangs ends the command and names what is left", async () => {
    expect(await interruptDuring(callersS3, /^DELETE out/)).toMatch(/Delete.*in\/smoke-/);
    for (const Key of await keys()) {
      if (Key !== UNRELATED_KEY) await storage.s3.deleteObject({ Bucket: BUCKET, Key });
    }
  });
});
