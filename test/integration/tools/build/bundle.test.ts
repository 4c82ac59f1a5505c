// The commands that run the functions locally. deploy.test.ts covers those that send them.

import { afterAll, expect, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { localEnvironment, UNUSED_ENDPOINT, urlOf } from "../../../../tools/local/settings.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { serverless, startProcess } from "../../../support/command.ts";
import {
  copyProject,
  prefixAnswers,
  SYNTAX_ERROR,
  SYNTAX_ERROR_MESSAGE,
} from "../../../support/project.ts";

const env = localEnvironment(UNUSED_ENDPOINT);
const { cwd, edit, write } = copyProject({ whenDone: afterAll });
const INVOKE = "invoke local -f http -p events/http-json.json";

async function answerOfInvoke() {
  const { status, stdout } = await serverless(INVOKE.split(" "), { cwd, env });
  expect(status).toBe(0);
  return stdout;
}

async function answerOfOffline(...words) {
  const { HTTP_PORT, LAMBDA_PORT } = await findFree(ANY_PORTS);
  const args = [SERVERLESS, ...words, `--httpPort=${HTTP_PORT}`, `--lambdaPort=${LAMBDA_PORT}`];
  const offline = startProcess(process.execPath, args, { cwd, env });
  await expect.poll(() => offline.output).toContain("Server ready");
  const request = { method: "POST", body: SAMPLES[0].text };
  const answer = await (await fetch(`${urlOf(HTTP_PORT)}/solve?format=text`, request)).text();
  offline.child.kill("SIGKILL");
  await offline.exited;
  return answer;
}

// The first command finds no dist/, and each later one finds the bundles of an older source.
test.each([
  ["invoke local", "first", answerOfInvoke],
  ["offline", "second", () => answerOfOffline("offline")],
  ["offline start", "third", () => answerOfOffline("offline", "start")],
  ["invoke local", "fourth", answerOfInvoke],
])("serverless %s runs the %s version of the source", async (_, version, answerOf) => {
  edit(...prefixAnswers(version));
  expect(await answerOf()).toMatch(RegExp(`${version}\\d`));
});

test("a hidden file in handlers/ is not bundled", async () => {
  write("handlers/._http.ts", "\0\x05\x16\x07Mac OS X");
  expect(await answerOfInvoke()).toContain('"statusCode": 200');
});

test("a command stops at a syntax error, although dist/ has a good build", async () => {
  edit(...SYNTAX_ERROR);
  for (const line of [INVOKE, "offline"]) {
    const stderr = expect.stringMatching(SYNTAX_ERROR_MESSAGE);
    expect(await serverless(line.split(" "), { cwd, env }), line).toMatchObject({
      status: 1,
      stderr,
    });
  }
});
