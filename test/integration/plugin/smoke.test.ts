import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { BUCKET, localEnvironment, urlOf } from "../../../local/settings.ts";
import { node } from "../../support/command.ts";
import { failWith, startProxy } from "../../support/faulty-proxy.ts";
import { temporaryFolder } from "../../support/folder.ts";
import { startFront } from "../../support/front.ts";
import { startStackWithProxy } from "../../support/stack-with-proxy.ts";

const credentials = { accessKeyId: "owner", secretAccessKey: "secret", sessionToken: "session" };
const { ports, storage, proxy: functionsS3 } = await startStackWithProxy();
const callersS3 = await startProxy(storage.endpoint);
const front = await startFront(urlOf(ports.HTTP_PORT), {
  stack: "one-nine-grid-prod",
  region: "eu-west-1",
  credentials,
});
afterAll(() => Promise.all([callersS3.stop(), front.stop()]));

const ARGS = ["scripts/smoke.ts", "--stage", "prod", "--region", "eu-west-1"];
const NO_KEYS = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };
const env = {
  // This sets the loopback endpoint and turns the instance metadata service off.
  ...localEnvironment(callersS3.url),
  AWS_ENDPOINT_URL_CLOUDFORMATION: front.url,
  AWS_ACCESS_KEY_ID: credentials.accessKeyId,
  AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  AWS_SESSION_TOKEN: credentials.sessionToken,
};
const smoke = (args = [], changes = {}) =>
  node([...ARGS, ...args], { env: { ...env, ...changes } });
const answersIn = (stdout) => stdout.match(/(?<= -> ).*/g) ?? [];

async function keys() {
  const { Contents = [] } = await storage.s3.listObjectsV2({ Bucket: BUCKET });
  return Contents.map(({ Key }) => Key);
}

function expectFailure({ status, stderr }, words) {
  expect(stderr.split("\n")).toEqual([expect.stringContaining(words), ""]);
  expect(status).toBe(1);
}

const BYSTANDER = "out/sample-1.txt";
await storage.s3.putObject({ Bucket: BUCKET, Key: BYSTANDER, Body: "mine" });

beforeEach(() => {
  front.reset();
  for (const proxy of [functionsS3, callersS3]) {
    Object.assign(proxy, { requests: [], intercept: undefined });
  }
});

afterEach(async () => {
  expect(await keys()).toEqual([BYSTANDER]);
  const own = /^(PUT in|GET out|DELETE (in|out))\/smoke-[\w-]+\/sample-\d\.txt$/;
  expect(callersS3.requests.filter((request) => !own.test(request))).toEqual([]);
});

test("a sound stage prints its outputs, answers both ways, and refuses an unsigned call", async () => {
  const { status, stdout, stderr } = await smoke();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain(`  SolveUrl: ${front.url}/solve\n  BucketName: ${BUCKET}\n`);
  expect(stdout).toContain("An unsigned call is refused.");
  expect(answersIn(stdout)).toEqual(["17", "20", "-1", "17", "20", "-1"]);
});

test("an open route is reported", async () => {
  front.open = true;
  const stdout = expect.stringContaining("the route is open to everyone");
  expect(await smoke()).toMatchObject({ status: 0, stdout });
});

test("a profile serves as credentials", async () => {
  const file = path.join(temporaryFolder(), "credentials");
  const profile = [
    "aws_access_key_id=owner",
    "aws_secret_access_key=secret",
    "aws_session_token=session",
  ];
  writeFileSync(file, ["[ops]", ...profile].join("\n"));
  const changes = { ...NO_KEYS, AWS_PROFILE: "ops", AWS_SHARED_CREDENTIALS_FILE: file };
  expect(await smoke([], changes)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["no credentials", [], NO_KEYS, {}, "Found no AWS credentials: set AWS_PROFILE"],
  ["a wrong secret", [], { AWS_SECRET_ACCESS_KEY: "x" }, {}, "refused the credentials: renew"],
  ["an expired session", [], {}, { stackError: [403, "ExpiredToken"] }, "renew them"],
  ["no such stack", ["--stage=x"], {}, {}, "Found no stack one-nine-grid-x in eu-west-1: check"],
  [
    "a denied look",
    [],
    {},
    { stackError: [403, "AccessDenied"] },
    "allow the caller cloudformation:",
  ],
  ["a stack that rolled back", [], {}, { outputs: {} }, "unfinished: run npm run deploy"],
  ["a bad --wait", ["--wait=soon"], {}, {}, "--wait takes seconds"],
])("%s is one line, and nothing is uploaded", async (_, args, changes, broken, words) => {
  Object.assign(front, broken);
  expectFailure(await smoke(args, changes), words);
  expect(callersS3.requests).toEqual([]);
});

test.each([
  ["denies", { routeReply: [403, "Forbidden"] }, "allow the caller execute-api:Invoke"],
  ["fails", { routeReply: [500, "\x1b[2J\n"] }, '500 "\\u001b[2J\\u000a": see the http'],
  ["is wrong", { routeReply: [200, "18\n"] }, '"18", not 17'],
  [
    "is out of reach",
    { outputs: { SolveUrl: `${urlOf(0)}/solve`, BucketName: BUCKET } },
    "check the network",
  ],
])("a route that %s is one line, and the bucket is still checked", async (_, broken, words) => {
  Object.assign(front, broken);
  const result = await smoke();
  expectFailure(result, words);
  expect(answersIn(result.stdout)).toEqual(["17", "20", "-1"]);
});

test.each([
  ["the upload is denied", callersS3, /^PUT/, "allow the caller s3:PutObject"],
  ["the last upload is denied", callersS3, /^PUT.*3.txt/, "allow the caller s3:PutObject"],
  ["the download is denied", callersS3, /^GET/, "allow the caller s3:GetObject"],
  ["the function cannot write", functionsS3, /^PUT/, "in time: see the batch function's log"],
])("when %s, it says so and cleans up", async (_, proxy, denied, words) => {
  proxy.intercept = (request, response) => denied.test(request) && failWith(403, response);
  expectFailure(await smoke(["--wait=2"]), words);
});

test("a wrong answer in the bucket is one line", async () => {
  callersS3.intercept = (request, response) =>
    /^GET.*2.txt/.test(request) && Boolean(response.end("21\n"));
  expectFailure(await smoke(), 'sample-2.txt is "21", not 20');
});

test("an answer that is written after the wait is deleted too", async () => {
  const inputDeleted = Promise.withResolvers();
  callersS3.intercept = (request) => request.startsWith("DELETE") && inputDeleted.resolve();
  functionsS3.intercept = (request) =>
    request.startsWith("PUT") && inputDeleted.promise.then(() => sleep(200));
  expectFailure(await smoke(["--wait=3"]), "came in time");
  expect(functionsS3.requests).toContainEqual(expect.stringMatching(/^PUT out/));
});

test("a denied delete names what is left, and the rest is still deleted", async () => {
  callersS3.intercept = (request, response) =>
    /^DELETE in.*1.txt/.test(request) && failWith(403, response);
  const result = await smoke();
  const [left, ...others] = await keys();
  await storage.s3.deleteObject({ Bucket: BUCKET, Key: left });
  expectFailure(result, "allow the caller s3:DeleteObject");
  expect(result.stderr).toContain(`Delete ${path.posix.dirname(left)}/ and out/`);
  expect(others).toEqual([BYSTANDER]);
});

// On Windows, kill() ends a process without running its handler.
test.skipIf(process.platform === "win32")("Ctrl-C cleans up", async () => {
  functionsS3.intercept = (request, response) =>
    request.startsWith("PUT") && failWith(403, response);
  const child = spawn(process.execPath, [...ARGS, "--wait=600"], { env });
  callersS3.intercept = (request) => void (request.startsWith("GET") && child.kill("SIGINT"));
  expect(await once(child, "close")).toEqual([1, null]);
});
