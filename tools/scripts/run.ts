import { constants } from "node:os";
import { printable, quote } from "../../lib/messages.ts";
import { onStopSignal } from "../operate/interrupt.ts";

const PARENT_POLL_MS = 200;

/** Runs an npm script that takes up to `maxArguments`. Errors are printed without a stack trace. */
export async function run(
  maxArguments: number,
  script: (args: string[]) => Promise<void>,
): Promise<void> {
  onStopSignal(exitAfter);
  exitWithParent();
  const args = process.argv.slice(2);
  if (args.length > maxArguments) {
    return fail(`Unexpected argument ${quote(args[maxArguments])}, so nothing was run.`);
  }
  await script(args).catch(fail);
}

/** Prints the error and sets the exit code. The script may continue. */
export function fail(error: unknown): void {
  const message = (error instanceof Error && error.message) || String(error);
  console.error(message.split("\n").map(printable).join("\n"));
  process.exitCode = 1;
}

/** Unlike a signal's default action, `process.exit` lets the local stack end its child process. */
function exitAfter(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

/** Killing npm ends the shell that npm started, but sends no signal to the script under it. */
function exitWithParent(): void {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && exitAfter("SIGTERM"), PARENT_POLL_MS).unref();
}
