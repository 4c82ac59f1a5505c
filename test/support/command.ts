import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { SERVERLESS } from "../../tools/local/serverless.ts";

/** Runs a program to its end, without blocking servers in this process. */
export function command(program, args, { input = "", ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

export const node = (args, options) => command(process.execPath, args, options);

/** Uses a shell, because on Windows `npm` and the commands that it installs are shims. */
export const shell = (line, options) => command(line, [], { ...options, shell: true });

/** What `npx serverless` runs, without the time that npx takes to start. */
export const serverless = (args, options) => node([SERVERLESS, ...args], options);

/** Starts a process that the test ends itself. `output` collects stdout and stderr. */
export function startProcess(program, args, options) {
  const child = spawn(program, args, options);
  const started = { child, output: "", exited: once(child, "exit") };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      started.output += chunk;
    });
  }
  onTestFinished(() => void child.kill());
  return started;
}
