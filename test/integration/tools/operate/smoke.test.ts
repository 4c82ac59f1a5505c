import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { BUCKET, UNUSED_ENDPOINT, urlOf } from "../../../../tools/local/settings.ts";
import { smoke as smokeStage } from "../../../../tools/operate/smoke/index.ts";
import { serverless, startProcess } from "../../../support/command.ts";
import { deploymentOf, inProcess } from "../../../support/in-process.ts";
import { ACCOUNT, NO_KEYS, OWNER, stackOf, startMockAws } from "../../../support/mock-aws.ts";
import { withProfiles } from "../../../support/profiles.ts";
import { workInProjectCopy } from "../../../support/project.ts";
import { failWith, startS3Proxy } from "../../../support/s3-proxy.ts";
import { startStackWithProxy } from "../../../support/stack-with-proxy.ts";
import { startTunnel } from "../../../support/tunnel.ts";

vi.mock("../../../../tools/operate/waits.ts", () => import("../../../support/short-waits.ts"));

workInProjectCopy({ withBatch: true });

const { ports, storage, proxy: functionsS3 } = await startStackWithProxy();
const callersS3 = await startS3Proxy(storage.endpoint);
const aws = await startMockAws({
  stack: stackOf("prod"),
  region: "eu-west-1",
  solveUrl: urlOf(ports.HTTP_PORT),
});
afterAll(() => Promise.all([callersS3.stop(), aws.stop()]));

const ARGS = ["smoke", "--stage", "prod", "--region", "eu-west-1"];
const STACK = `Stack ${stackOf("prod")} in eu-west-1`;
const env = aws.environment(callersS3.url);
const runCommand = (args, changes = {}) =>
  serverless([...ARGS, ...args], { env: { ...env, ...changes } });
const smoke = ({ wait, changes, interrupt = new AbortController().signal } = {}) =>
  inProcess({ ...env, ...changes }, () =>
    smokeStage(deploymentOf("prod", "eu-west-1"), interrupt, wait),
  );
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
  const own = /^(PUT in|(GET|HEAD) out|DELETE (in|out))\/smoke-[\w-]+\/sample-\d\.txt$/;
  expect(callersS3.requests.filter((request) => !own.test(request))).toEqual([]);
});

test("a working stage prints its outputs, answers over HTTP and through the bucket, and refuses an unsigned call", async () => {
  const tunnel = await startTunnel();
  const { status, stdout, stderr } = await runCommand([], { proxy: tunnel.url });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.split("\n", 2)).toEqual([STACK, `Account ${ACCOUNT}`]);
  expect(stdout).toContain(`  SolveUrl: ${aws.url}/solve\n  BucketName: ${BUCKET}\n`);
  expect(stdout).toMatch(/unsigned.*refused/);
  expect(answersIn(stdout)).toEqual(["17", "20", "-1", "17", "20", "-1"]);

  // Every call goes through the proxy, the calls to the route included.
  expect(tunnel.sent.match(/POST \/solve/g)).toHaveLength(4);
  expect(tunnel.sent.match(/ HTTP\/1\.1\r\n/g)).toHaveLength(
    aws.calls.length + callersS3.requests.length,
  );
});

test("an open route is reported", async () => {
  aws.isRouteOpen = true;
  const stdout = expect.stringMatching(/unsigned.*open/);
  expect(await smoke()).toMatchObject({ status: 0, stdout });
});

test("credentials come from --aws-profile over keys, as for deploy, and advice names it", async () => {
  aws.outputs = {};
  const changes = { AWS_SECRET_ACCESS_KEY: "other", ...withProfiles({ ops: OWNER }) };
  const result = await runCommand(["--aws-profile=ops"], changes);
  expectFailure(result, /deploy --stage prod --region eu-west-1 --aws-profile ops\n/);
});

test.each([
  ["an unknown profile", ["--aws-profile=nope"], 'profile "nope"'],
  ["a bad --wait", ["--wait=soon"], /--wait.*seconds/],
])("the command with %s fails in one line", async (_, args, words) => {
  expectFailure(await runCommand(args), words, STACK);
  expect(callersS3.requests).toEqual([]);
});

test("without STS it works, but cannot name the account", async () => {
  aws.errors = { GetCallerIdentity: [403, "RegionDisabledException"] };
  expect(await smoke()).toMatchObject({ status: 0, stdout: expect.not.stringContaining(ACCOUNT) });
});

test.each([
  ["no credentials", NO_KEYS, /credentials.*AWS_PROFILE/],
  ["a wrong secret", { AWS_SECRET_ACCESS_KEY: "x" }, /credentials.*renew/],
])("%s fails in one line, before the account is known", async (_, changes, words) => {
  expectFailure(await smoke({ changes }), words, STACK);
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
  [
    "Lambda throttles",
    { routeResponse: [503, '{"message":"Service Unavailable"}'] },
    /503.*throttled, so try again/,
  ],
  ["is missing", { routeResponse: [404, "Not Found"] }, /404 "Not Found": see the .* log/],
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
  ["the function cannot write", functionsS3, /^PUT/, /in time.*five minutes.*again.*log/],
])("when %s, it says so and cleans up", async (_, proxy, denied, words) => {
  proxy.intercept = (request, response) => denied.test(request) && failWith(403, response);
  expectFailure(await smoke({ wait: "1" }), words);
});

test("a wrong answer in the bucket fails in one line", async () => {
  callersS3.intercept = (request, response) =>
    /^GET.*2.txt/.test(request) && Boolean(response.end("21\n"));
  expectFailure(await smoke(), /sample-2.txt.*"21".*20/);
});

test("an answer that is written after the wait is deleted too", async () => {
  const [isWriting, inputDeleted] = [Promise.withResolvers(), Promise.withResolvers()];
  functionsS3.intercept = (request) => {
    if (!request.startsWith("PUT")) return;
    isWriting.resolve();
    return inputDeleted.promise.then(() => sleep(100));
  };
  callersS3.intercept = (request) => {
    if (request.startsWith("DELETE")) inputDeleted.resolve();
    return request.startsWith("GET") && isWriting.promise;
  };
  expectFailure(await smoke({ wait: "1" }), "in time");
  // The function looks at the input again once it has written the answer.
  await expect.poll(() => functionsS3.requests.at(-1)).toMatch(/^HEAD/);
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

describe("Ctrl-C", () => {
  /** Presses Ctrl-C during a call that never gets a response. */
  async function interruptDuring(server, call) {
    const ctrlC = new AbortController();
    const hangingCalls = [];
    server.intercept = (request) => {
      if (!call.test(request)) return false;
      hangingCalls.push(request);
      ctrlC.abort(new Error("Interrupted."));
      return true;
    };
    const { status, stderr } = await smoke({ wait: "600", interrupt: ctrlC.signal });
    expect([status, hangingCalls]).toEqual([1, [...new Set(hangingCalls)]]);
    return stderr;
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

// On Windows, kill() ends a process without running its handler.
describe.skipIf(process.platform === "win32")("the real command", () => {
  const start = () => startProcess(process.execPath, [SERVERLESS, ...ARGS], { env });

  test("ends on Ctrl-C without waiting for a call that hangs", async () => {
    const running = start();
    aws.intercept = (call) => call === "DescribeStacks" && running.child.kill("SIGINT");
    expect(await running.exited).toEqual([1, null]);
    // A command that waited for the SDK's timeout would have retried the call.
    expect(aws.calls.filter(({ call }) => call === "DescribeStacks")).toHaveLength(1);
    expect(running.output).toMatch(/Interrupted.*\n$/);
  });

  test("finishes and cleans up if its output is closed", async () => {
    const { child, exited } = start();
    callersS3.intercept = () => void child.stdout.destroy();
    expect(await exited).toEqual([0, null]);
  });
});
