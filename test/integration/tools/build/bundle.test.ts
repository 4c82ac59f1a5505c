import { readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { UNUSED_ENDPOINT, urlOf } from "../../../../tools/local/settings.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { answerOfArchive, runArchive } from "../../../support/archive.ts";
import { shell, startProcess } from "../../../support/command.ts";
import { startMockAws } from "../../../support/mock-aws.ts";
import {
  copyProject,
  prefixAnswers,
  SYNTAX_ERROR,
  SYNTAX_ERROR_MESSAGE,
} from "../../../support/project.ts";
import { uploadEvent } from "../../../support/s3-event.ts";

const aws = await startMockAws({ region: "us-east-1" });
const env = aws.environment();
beforeEach(() => void aws.reset());
afterAll(aws.stop);

async function succeed(line, cwd) {
  const result = await shell(`npx serverless ${line}`, { cwd, env });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

async function answerOfOffline(words, cwd) {
  const { HTTP_PORT, LAMBDA_PORT } = await findFree(ANY_PORTS);
  const args = [SERVERLESS, ...words, `--httpPort=${HTTP_PORT}`, `--lambdaPort=${LAMBDA_PORT}`];
  const offline = startProcess(process.execPath, args, { cwd, env });
  await expect.poll(() => offline.output, { timeout: 30_000 }).toContain("Server ready");
  const request = { method: "POST", body: SAMPLES[0].text };
  const answer = await (await fetch(`${urlOf(HTTP_PORT)}/solve?format=text`, request)).text();
  offline.child.kill("SIGKILL");
  await offline.exited;
  return answer;
}

/** For each command: runs it, and returns what the code that it used answers to the first sample. */
const ANSWER_FROM = {
  async package(cwd) {
    await succeed("package", cwd);
    return answerOfArchive(readFileSync(path.join(cwd, ".serverless/http.zip")));
  },
  "invoke local -f http": (cwd) => succeed("invoke local -f http -p events/http-json.json", cwd),
  offline: (cwd) => answerOfOffline(["offline"], cwd),
  "offline start": (cwd) => answerOfOffline(["offline", "start"], cwd),
};

describe.each(Object.entries(ANSWER_FROM))("serverless %s", (line, answerFrom) => {
  test("bundles the source in a fresh clone and after an edit, and stops at a syntax error", async () => {
    const { cwd, edit } = copyProject();
    for (const version of ["first", "second"]) {
      edit(...prefixAnswers(version));
      expect(await answerFrom(cwd)).toMatch(new RegExp(`${version}\\d`));
    }

    aws.reset();
    edit(...SYNTAX_ERROR);
    const { status, stderr } = await shell(`npx serverless ${line}`, { cwd, env });
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(SYNTAX_ERROR_MESSAGE),
    });
    expect(aws.changes()).toEqual([]);
  });
});

test("a stack trace in a packaged function's log names the function, and its .ts file and line", async () => {
  const { cwd } = copyProject();
  await succeed("package", cwd);
  const packaged = (file) => readFileSync(path.join(cwd, ".serverless", file));
  const { Resources } = JSON.parse(packaged("cloudformation-template-update-stack.json"));

  async function loggedStack(name, resource, event, before) {
    // The endpoint refuses connections, which makes the batch function fail.
    const { Variables } = Resources[resource].Properties.Environment;
    const options = { before, env: { ...aws.environment(UNUSED_ENDPOINT), ...Variables } };
    const { stderr } = await runArchive(packaged(`${name}.zip`), name, event, options);
    return JSON.parse(stderr).stack.replaceAll("\\", "/");
  }
  const positionOf = (file, code) =>
    `${file}:${readFileSync(file, "utf8").split(code)[0].split("\n").length}:`;

  const breakSolver = `String.prototype.repeat = () => { throw new Error("broken") }`;
  const http = await loggedStack(
    "http",
    "HttpLambdaFunction",
    { body: SAMPLES[0].text },
    breakSolver,
  );
  expect(http).toContain(positionOf("lib/solve/solve.ts", ".repeat("));
  expect(http).toMatch(/movesBetween .* solve .* answer /s);

  const batch = await loggedStack("batch", "BatchLambdaFunction", uploadEvent("in/a"));
  expect(batch).toContain(positionOf("handlers/batch/bucket.ts", "throw new S3"));
  expect(batch).toMatch(/Bucket\.newest .* bringUpToDate /s);
});
