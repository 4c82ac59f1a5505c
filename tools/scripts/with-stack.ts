// Runs one command against a new local stack.
//
// package.json starts this file with `exec`. Otherwise `kill` would end only npm's shell, and npm
// would return before the stack has stopped.

import { ANY_PORTS, chosenPorts } from "../local/ports.ts";
import { startStack } from "../local/stack.ts";
import { startFailure, UserCommand } from "../local/user-command.ts";
import { exitOnSignal, fail, run, USER_FOLDER } from "./run.ts";

const USAGE = "Usage: npm run with-stack -- COMMAND [ARGUMENT...]";

let command: UserCommand | undefined;

await run(Infinity, runWithStack, (signal) =>
  command ? command.stop(signal) : exitOnSignal(signal),
);

async function runWithStack(args: string[]): Promise<void> {
  if (!args[0]) throw new Error(USAGE);
  // Without --, npm keeps the -c of `sh -c`, and stores its value in this variable.
  // `npx -c 'npm run with-stack -- ...'` sets it too, which is not a mistake.
  if (process.env.npm_config_call?.includes("with-stack") === false) {
    throw new Error(`npm kept -c for itself, so nothing was run. ${USAGE}`);
  }
  const { solveUrl, bucketUrl, offline } = await startStack(chosenPorts(ANY_PORTS));
  try {
    command = new UserCommand(args, USER_FOLDER, { SOLVE_URL: solveUrl, BUCKET_URL: bucketUrl });
    process.exitCode = await command.exitStatus();
  } catch (error) {
    const { cause, status } = startFailure(args[0], USER_FOLDER, error as Error);
    fail(`Cannot run ${JSON.stringify(args[0])}: ${cause}.`);
    process.exitCode = status;
  }
  await offline.stop();
  // A command that was stopped has not done its work, even if it exits with 0.
  if (command?.stopSignal) exitOnSignal(command.stopSignal);
  // Exiting stops the bucket, which runs in this process. Closing it would wait for its clients.
  process.exit();
}
