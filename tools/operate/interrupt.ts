import { addAbortListener } from "node:events";
import { constants } from "node:os";
import { parentAtStart } from "../build/check-install.cjs";

const PARENT_POLL_MS = 200;

/** Calls `listener` on Ctrl-C, `kill` or a closed terminal, in place of the default exit. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): void {
  // Not `once`: Ctrl-C comes from the terminal, and a second time from npm.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, listener);
  // SIGTERM to npm ends the shell that npm started, but does not reach the command under it.
  // Other signals to npm alone leave that shell running, so this check cannot notice them.
  if (!process.env.npm_command) return;
  setInterval(() => process.ppid !== parentAtStart && listener("SIGTERM"), PARENT_POLL_MS).unref();
}

/** The status that a shell reports for a process that this signal ended. */
export function exitStatusOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/**
 * Runs a command that has to clean up before it ends. A stop signal only aborts `interrupt`. If
 * the output is closed, as by `| head`, the command goes on without it.
 */
export async function runInterruptible(
  command: (interrupt: AbortSignal) => Promise<void>,
): Promise<void> {
  for (const output of [process.stdout, process.stderr]) output.on("error", () => {});
  const controller = new AbortController();
  onStopSignal(() => controller.abort(new Error("Interrupted.")));
  await command(controller.signal);
  // An abandoned call would keep the process alive.
  if (controller.signal.aborted) process.exit(1);
}

/** Rejects as soon as `interrupt` aborts. For steps that leave nothing to clean up. */
export function unlessInterrupted<T>(steps: Promise<T>, interrupt: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    addAbortListener(interrupt, () => reject(interrupt.reason));
    steps.then(resolve, reject);
  });
}

/** Returns a signal that aborts `delayMs` after `interrupt`, to give a call time to finish. */
export function delayed(interrupt: AbortSignal, delayMs: number): AbortSignal {
  const controller = new AbortController();
  addAbortListener(interrupt, () =>
    setTimeout(() => controller.abort(interrupt.reason), delayMs).unref(),
  );
  return controller.signal;
}
