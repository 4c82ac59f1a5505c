import { constants } from "node:os";
import { printable } from "../../lib/messages.ts";

/** Unlike a bare signal, an exit lets the local stack end its child process. */
function exit(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

/** Runs a script that fails with a message, not a stack trace. */
export async function run(script: () => Promise<void>, onSignal = exit): Promise<void> {
  // Not `once`: Ctrl-C comes from the terminal, and again from npm.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, onSignal);
  await script().catch(fail);
}

/** Says what went wrong, and lets the script go on to a non-zero exit. */
export function fail(error: unknown): void {
  const message = (error instanceof Error && error.message) || String(error);
  console.error(message.split("\n").map(printable).join("\n"));
  process.exitCode = 1;
}
