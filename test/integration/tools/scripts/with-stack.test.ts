import { once } from "node:events";
import { realpathSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { BUCKET, HOST, urlOf } from "../../../../tools/local/settings.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { command, node, startProcess } from "../../../support/command.ts";
import { temporaryFolder, writeFileIn } from "../../../support/folder.ts";
import { copyProject } from "../../../support/project.ts";

const project = copyProject({ whenDone: afterAll });
const WITH_STACK = ["--prefix", project.cwd, "run", "-s", "with-stack", "--"];
const NO_PORTS = { HTTP_PORT: undefined, LAMBDA_PORT: undefined, S3_PORT: undefined };
/** The command's child processes are found with `ps`, which a small container may lack. */
const hasPs = (await command("ps", ["-A"])).status === 0;

const withStack = (args, { env, ...options } = {}) =>
  command("npm", [...WITH_STACK, ...args], {
    ...options,
    env: { ...process.env, ...NO_PORTS, ...env },
  });

// The npm script needs a POSIX shell.
describe.skipIf(process.platform === "win32")("npm run with-stack", () => {
  test("runs the command as it was typed, passes its status on, and frees the ports", async () => {
    const cwd = realpathSync(temporaryFolder());
    const program = `import { text } from "node:stream/consumers";
      const { env, argv } = process;
      const request = { method: "POST", body: await text(process.stdin) };
      const { moves } = await (await fetch(env.SOLVE_URL, request)).json();
      const { status } = await fetch(env.BUCKET_URL);
      console.log(JSON.stringify({ moves, status, cwd: process.cwd(), args: argv.slice(2), env }));
      console.error("its own error");
      process.exitCode = 7;`;
    writeFileIn(cwd, "program.mjs", program);
    const args = ["a b", "", "$HOME", "*", "it's", "--stage=prod", "two\nlines"];
    const ports = await findFree(ANY_PORTS);
    const env = { ...ports, AWS_PROFILE: "mine", FORCE_COLOR: "0", BUCKET: undefined };

    const options = { cwd, env, input: SAMPLES[0].text };
    const ended = await withStack([process.execPath, "program.mjs", ...args], options);
    expect(await findFree(ports)).toEqual(ports);
    expect(ended).toMatchObject({ status: 7, stderr: "its own error\n" });
    const seen = JSON.parse(ended.stdout);
    expect(seen).toMatchObject({ moves: 17, status: 200, cwd, args });
    expect(seen.env).toMatchObject({
      SOLVE_URL: `${urlOf(ports.HTTP_PORT)}/solve`,
      BUCKET_URL: `${urlOf(ports.S3_PORT)}/${BUCKET}`,
      PATH: process.env.PATH,
      PWD: cwd,
      AWS_PROFILE: "mine",
      FORCE_COLOR: "0",
    });
    const names = Object.keys(seen.env);
    expect(names.filter((name) => /^(AWS_|BUCKET$)/.test(name))).toEqual(["AWS_PROFILE"]);
  });

  test("keeps npm's options from the command, but not the user's registry or upper-case settings", async () => {
    const own = { npm_config_registry: "http://127.0.0.1:1/", NPM_CONFIG_FUND: "false" };
    const { stdout } = await withStack([process.execPath, "-p", "JSON.stringify(process.env)"], {
      env: own,
    });
    const env = JSON.parse(stdout);
    expect(env).toMatchObject(own);
    const options = /^npm_config_(loglevel|\w*prefix|globalconfig|include)$/;
    expect(Object.keys(env).filter((name) => options.test(name))).toEqual([]);
  });

  test("refuses a -c that npm kept, but runs under npx -c", async () => {
    const withoutDashes = [...WITH_STACK.slice(0, -1), "sh", "-c", "exit 1"];
    expect(await command("npm", withoutDashes)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("npm kept -c"),
    });
    const env = { npm_config_call: "npm run with-stack -- echo ran" };
    expect(await withStack(["echo", "ran"], { env })).toMatchObject({ status: 0, stdout: "ran\n" });
  });

  test.each(["./crlf", "crlf"])(
    "names the interpreter as the cause for the script %s",
    async (name) => {
      const cwd = temporaryFolder();
      writeFileSync(path.join(cwd, "crlf"), "#!/bin/sh\r\necho a\r\n", { mode: 0o755 });
      const env = { PATH: `${cwd}:${process.env.PATH}` };
      const stderr = expect.stringMatching(/interpreter.*CRLF/);
      expect(await withStack([name], { cwd, env })).toEqual({ status: 126, stdout: "", stderr });
    },
  );

  test("runs beside itself", async () => {
    const printUrls = 'echo "$SOLVE_URL"; echo "$BUCKET_URL"; "$@"';
    const inner = ["npm", ...WITH_STACK, "sh", "-c", printUrls];
    const { status, stdout } = await withStack(["sh", "-c", printUrls, "sh", ...inner]);
    expect([status, new Set(stdout.match(/http:.*/g)).size]).toEqual([0, 4]);
  });

  test("gives a shell's status for a command that a signal ended", async () => {
    expect(await withStack(["sh", "-c", "kill -KILL $$"])).toMatchObject({ status: 137 });
  });

  test("does not wait for a client that the command has left connected", async () => {
    const ports = await findFree(ANY_PORTS);
    const client = `net.connect(${ports.S3_PORT}, "${HOST}", () => console.log("connected")).resume()`;
    // The script ends once the client has connected, and leaves it running in the background.
    const script = '{ "$0" --eval "$1" & } | head -n 1';
    const ended = await withStack(["sh", "-c", script, process.execPath, client], { env: ports });
    expect(ended).toMatchObject({ status: 0, stdout: "connected\n" });
  });

  test.each([
    [[], 1, "Usage: npm run with-stack -- COMMAND [ARGUMENT...]"],
    [["no such\x1b"], 127, 'Cannot run "no such\\u001b": command not found.'],
    [["./package.json"], 126, 'Cannot run "./package.json": not executable (EACCES).'],
    [["package.json/a"], 126, 'Cannot run "package.json/a": not executable (ENOTDIR).'],
  ])("fails in one line for the command %j", async (args, status, line) => {
    const env = { ...process.env, ...NO_PORTS, INIT_CWD: project.cwd };
    const ended = await node(["tools/scripts/with-stack.ts", ...args], { cwd: project.cwd, env });
    expect(ended).toEqual({ status, stdout: "", stderr: `${line}\n` });
  });

  test("does not run the command if the start fails", async () => {
    const other = createServer().listen(0, HOST);
    await once(other, "listening");
    onTestFinished(() => void other.close());
    const S3_PORT = other.address().port;
    expect(await withStack(["echo", "started"], { env: { S3_PORT } })).toEqual({
      status: 1,
      stdout: "",
      stderr: `Port ${S3_PORT} is taken. Set S3_PORT to another.\n`,
    });
  });

  describe.runIf(hasPs)("ends the command, its child and the stack", () => {
    /** The script's child inherits npm's output, so that stays open until both have ended. */
    async function start(trap) {
      const ports = await findFree(ANY_PORTS);
      // On standard error, a shell may report the signal that ended its child.
      const script = `exec 2>/dev/null; ${trap}; sh -c 'echo started; exec sleep 200'; echo "went on"`;
      // It has a process group of its own, as a job in a terminal has.
      const options = { env: { ...process.env, ...ports }, detached: true };
      const npm = startProcess("npm", [...WITH_STACK, "sh", "-c", script], options);
      await expect.poll(() => npm.output).toBe("started\n");
      return { npm, ports };
    }

    const ctrlC = (npm) => process.kill(-npm.pid, "SIGINT");
    const cleanUpOn = (signals) => `trap 'sleep 1 && echo "cleaned up"; exit 0' ${signals}`;

    test.each([
      ["on Ctrl-C", ctrlC, cleanUpOn("INT"), "SIGINT", "cleaned up\n"],
      ["on kill", (npm) => npm.kill(), cleanUpOn("TERM"), "SIGTERM", "cleaned up\n"],
      ["if the command ignores signals", ctrlC, "trap '' INT TERM", "SIGINT", ""],
    ])("%s", async (_, interrupt, trap, signal, output) => {
      const { npm, ports } = await start(trap);
      interrupt(npm.child);
      // A shell loop stops only if its command ends by the signal, and not with a status.
      expect(await npm.exited).toEqual([null, signal]);
      expect(await findFree(ports)).toEqual(ports);
      await expect.poll(() => npm.child.stdout.closed).toBe(true);
      expect(npm.output).toBe(`started\n${output}`);
    });

    test("if npm ends without passing the signal on", async () => {
      const { npm, ports } = await start(cleanUpOn("TERM"));
      npm.child.kill("SIGKILL");
      await expect.poll(() => npm.child.stdout.closed).toBe(true);
      expect(npm.output).toContain("cleaned up");
      await expect.poll(() => findFree(ports)).toEqual(ports);
    });
  });
});
