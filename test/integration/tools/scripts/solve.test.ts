import { describe, expect, onTestFinished, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { BUCKET, UNUSED_ENDPOINT } from "../../../../tools/local/settings.ts";
import { startStorage } from "../../../../tools/local/storage.ts";
import { command } from "../../../support/command.ts";
import { hasCurl } from "../../../support/curl.ts";
import { copyProject } from "../../../support/project.ts";

const SCRIPT = "tools/scripts/solve.sh";
/** The script is sourced, so that a test can replace `sleep` with a function. */
const runWithSolve = (lines, BUCKET_URL) =>
  command("sh", ["-c", `solve() ( . ${SCRIPT} ); ${lines}`], {
    env: { ...process.env, BUCKET_URL },
  });

describe.runIf(hasCurl && process.platform !== "win32")("solve.sh", () => {
  test("prints each file's own answer, in a script with jobs and a trap", async () => {
    const { cwd, edit, write } = copyProject({ withBatch: true });
    // With a slow function, an earlier answer is still there when the script first looks.
    const wait = "await new Promise((resolve) => setTimeout(resolve, 700));";
    edit("handlers/batch/newest-answer.ts", /function bringUpToDate.*\{/, `$& ${wait}`);
    write(".curlrc", "include\nwrite-out = from-curlrc\n");
    const lines = `
      trap 'echo "my trap"' EXIT
      file='my puzzle #1 [a+b].txt'
      for sample in 1 2; do
        cp events/in/sample-$sample.txt "$file"
        solve "$file"
      done
      for sample in 1 2 3; do
        mkdir $sample && cp events/in/sample-$sample.txt $sample/input.txt
        solve $sample/input.txt >$sample/answer &
      done
      wait
      cat 1/answer 2/answer 3/answer
      printf '1 2\\nSx' >-
      solve -`;
    write("script.sh", `solve() { ${SCRIPT} "$@"; }${lines}`);
    const ports = await findFree(ANY_PORTS);
    const env = { ...process.env, ...ports, CURL_HOME: cwd, http_proxy: UNUSED_ENDPOINT };
    const args = ["run", "-s", "with-stack", "--", "sh", "-eu", "script.sh"];
    expect(await command("npm", args, { cwd, env })).toEqual({
      status: 1,
      stdout: "17\n20\n17\n20\n-1\nmy trap\n",
      stderr: expect.stringMatching(/^-: error: line 2.*\[bad_cell\]\n$/),
    });
    expect(await findFree(ports)).toEqual(ports);
  });

  test.each(["solve", "solve events/in/*.txt", "solve events/in", "solve missing", "solve ''"])(
    "%s is a usage error",
    async (line) => {
      const stderr = expect.stringMatching(/^usage: solve.sh FILE.*\n$/);
      expect(await runWithSolve(line, UNUSED_ENDPOINT)).toEqual({
        status: 2,
        stdout: "",
        stderr,
      });
    },
  );

  test.each([
    ["outside with-stack", undefined, "npm run with-stack"],
    ["if the upload fails", UNUSED_ENDPOINT, "sample-1.txt: curl: (7)"],
  ])("fails %s", async (_, bucketUrl, words) => {
    const { status, stderr } = await runWithSolve("solve events/in/sample-1.txt", bucketUrl);
    expect([status > 0, stderr.split("\n")]).toEqual([true, [expect.stringContaining(words), ""]]);
  });

  test.each([
    ["after 60 seconds", "", 60],
    ["at once if the stack is gone", `BUCKET_URL=${UNUSED_ENDPOINT};`, 1],
  ])("stops waiting for an answer %s", async (_, whileWaiting, seconds) => {
    // This bucket has no trigger.
    const { endpoint, stop } = await startStorage();
    onTestFinished(stop);
    // This `sleep` prints its argument instead of waiting.
    const lines = `sleep() { echo "$1"; ${whileWaiting} }; solve events/in/sample-1.txt`;
    expect(await runWithSolve(lines, `${endpoint}/${BUCKET}`)).toEqual({
      status: 1,
      stdout: "1\n".repeat(seconds),
      stderr: "events/in/sample-1.txt: no answer came\n",
    });
  });
});
