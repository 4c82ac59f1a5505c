import path from "node:path";
import { printable, quote } from "../../lib/messages.ts";
import { exitStatusOf, onStopSignal } from "../operate/interrupt.ts";

/** Where the user typed the command. npm runs scripts in the project's root. */
export const USER_FOLDER = path.resolve(process.env.INIT_CWD ?? ".");

/** Runs an npm script that takes up to `maxArguments`. Errors are printed without a stack trace. */
export async function run(
  maxArguments: number,
  script: (args: string[]) => Promise<void>,
  onSignal: (signal: NodeJS.Signals) => void = exitOnSignal,
): Promise<void> {
  onStopSignal(onSignal);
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

/**
 * Runs the exit handlers, which end the local stack, and then ends by the signal itself. After a
 * plain exit, a shell loop around the script would go on.
 */
export function exitOnSignal(signal: NodeJS.Signals): never {
  process.once("exit", () => process.removeAllListeners(signal).kill(process.pid, signal));
  process.exit(exitStatusOf(signal));
}

/** Prints the error and sets the exit code. The script may continue. */
export function fail(error: unknown): void {
  const message = (error instanceof Error && error.message) || String(error);
  console.error(message.split("\n").map(printable).join("\n"));
  process.exitCode = 1;
}
