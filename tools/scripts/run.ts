import { constants } from "node:os";
import { printable, quote } from "../../lib/messages.ts";
import { onStopSignal } from "../operate/interrupt.ts";

/** Runs an npm script that takes up to `maxArguments`. Errors are printed without a stack trace. */
export async function run(
  maxArguments: number,
  script: (args: string[]) => Promise<void>,
): Promise<void> {
  // Unlike a signal's default action, `process.exit` lets the local stack end its child process.
  onStopSignal((signal) => process.exit(128 + constants.signals[signal]));
  const args = process.argv.slice(2);
  if (args.length > maxArguments) {
    return fail(`Unexpected argument ${quote(args[maxArguments])}, so nothing was run.`);
  }
  try {
    await script(args);
  } catch (error) {
    fail(error);
  }
}

/** Prints the error and sets the exit code. The script may continue. */
export function fail(error: unknown): void {
  const message = (error instanceof Error && error.message) || String(error);
  console.error(message.split("\n").map(printable).join("\n"));
  process.exitCode = 1;
}
