// Runs the script in docs/local.md as it is written there.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { BUCKET, HOST } from "../../../../tools/local/settings.ts";
import { command } from "../../../support/command.ts";
import { hasCurl } from "../../../support/curl.ts";
import { copyProject } from "../../../support/project.ts";

const [, RECIPE] = /## Scripting the stack.*?```sh\n(.*?)```/s.exec(
  readFileSync("docs/local.md", "utf8"),
);

function runBelowRecipe(lines, ports) {
  const { cwd, edit, write } = copyProject({ withBatch: true });
  // With a slow function, the old answer is still there when the script first looks.
  const wait = "await new Promise((resolve) => setTimeout(resolve, 700));";
  edit("handlers/batch/newest-answer.ts", /function bringUpToDate.*\{/, `$& ${wait}`);
  // A log from an earlier run must not count, and this .curlrc takes the place of the user's.
  write("stack.log", "The local stack is up");
  write(".curlrc", "");
  // An owner may rename the service.
  const script = RECIPE.replace("one-nine-grid-local", BUCKET) + lines;
  return command("sh", ["-eu", "-c", script], {
    cwd,
    env: { ...process.env, ...ports, CURL_HOME: cwd },
  });
}

describe.runIf(hasCurl && process.platform !== "win32")("the manual's recipe", () => {
  test("prints the answer to each version of a file, fails for a refused one, and stops", async () => {
    const ports = await findFree(ANY_PORTS);
    const lines = `
      file='my puzzle #1 [a+b].txt'
      for sample in 1 2; do
        cp events/in/sample-$sample.txt "$file"
        solve "$file"
      done
      printf '1 2\\nSx' >"$file"
      solve "$file"`;
    expect(await runBelowRecipe(lines, ports)).toEqual({
      status: 1,
      stdout: "17\n20\n",
      stderr: expect.stringMatching(/^error: line 2.*\[bad_cell\]\n$/),
    });
    const { S3_PORT } = ports;
    expect(await findFree({ S3_PORT })).toEqual({ S3_PORT });
    await expect.poll(() => findFree(ports)).toEqual(ports);
  });

  test("shows why the start failed, and runs nothing more", async () => {
    const other = createServer().listen(0, HOST);
    await once(other, "listening");
    onTestFinished(() => void other.close());
    const ports = { ...ANY_PORTS, S3_PORT: other.address().port };
    expect(await runBelowRecipe("echo started", ports)).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(`Port ${ports.S3_PORT} is taken`),
    });
  });
});
