import { afterAll, beforeEach, expect } from "vitest";
import { SERVERLESS } from "../../tools/local/serverless.ts";
import { BUCKET } from "../../tools/local/settings.ts";
import { startStorage } from "../../tools/local/storage.ts";
import { answerOfArchive } from "./archive.ts";
import { serverless, startProcess } from "./command.ts";
import { createLiveStack } from "./live-stack.ts";
import { stackOf, startMockAws } from "./mock-aws.ts";
import { startS3Proxy } from "./s3-proxy.ts";

/** An account for one test file, in which the real commands can deploy the stage prod. */
export async function startDeployableAccount() {
  const { s3, endpoint, stop } = await startStorage();
  const proxy = await startS3Proxy(endpoint);
  const live = createLiveStack(s3);
  const aws = await startMockAws({ stack: stackOf("prod"), region: "us-east-1", liveStack: live });
  const forgetCalls = () => {
    aws.reset();
    Object.assign(proxy, { requests: [], intercept: undefined });
  };
  beforeEach(forgetCalls);
  afterAll(() => Promise.all([aws.stop(), proxy.stop(), stop()]));

  const run = ({ cwd }, line) =>
    serverless([...line.split(" "), "--stage=prod"], { cwd, env: aws.environment(proxy.url) });
  return {
    aws,
    s3,
    live,
    proxy,
    /** Starts a command that the test ends itself, or lets end. */
    start: ({ cwd }, line) =>
      startProcess(process.execPath, [SERVERLESS, ...line.split(" "), "--stage=prod"], {
        cwd,
        env: aws.environment(proxy.url),
      }),
    liveAnswer: () => answerOfArchive(live.zips.get(`${stackOf("prod")}-http`)),
    async uploadedKeys() {
      const { Contents = [] } = await s3.listObjectsV2({ Bucket: BUCKET });
      return Contents.map(({ Key }) => Key);
    },
    async succeed(project, line) {
      const result = await run(project, line);
      expect(result.status, result.stdout + result.stderr).toBe(0);
      return result;
    },
    async expectRefused(project, line, words, injectFailure = undefined) {
      forgetCalls();
      injectFailure?.();
      const { status, stdout, stderr } = await run(project, line);
      expect(stdout + stderr).toMatch(words);
      const writes = proxy.requests.filter((request) => !/^(GET|HEAD) /.test(request));
      expect([status, aws.changes(), writes]).toEqual([1, [], []]);
    },
  };
}
