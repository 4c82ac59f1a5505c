// Runs one command against a new local stack.
//
// package.json starts this file with `exec`. Otherwise `kill` would end only npm's shell, and npm
// would return before the stack has stopped.

import { ANY_PORTS, chosenPorts } from "../local/ports.ts";
import { startStack } from "../local/stack.ts";
import { UserCommand } from "../local/user-command.ts";
import { exitOnSignal, fail, run, USER_FOLDER } from "./run.ts";

/** The statuses that a shell uses. */
const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;

let command: UserCommand | undefined;

await run(Infinity, runWithStack, (signal) =>
  command ? command.stop(signal) : exitOnSignal(signal),
);

async function runWithStack(args: string[]): Promise<void> {
  if (!args[0]) throw new Error("Usage: npm run with-stack -- COMMAND [ARGUMENT...]");
  const { solveUrl, bucketUrl, offline } = await startStack(chosenPorts(ANY_PORTS));
  try {
    command = new UserCommand(args, USER_FOLDER, { SOLVE_URL: solveUrl, BUCKET_URL: bucketUrl });
    process.exitCode = await command.exitStatus();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "ENOENT" ? "command not found" : `not executable (${code})`;
    fail(`Cannot run ${JSON.stringify(args[0])}: ${cause}.`);
    process.exitCode = code === "ENOENT" ? NOT_FOUND : NOT_EXECUTABLE;
  }
  await offline.stop();
  // Exiting stops the bucket, which runs in this process. Closing it would wait for its clients.
  process.exit();
}
