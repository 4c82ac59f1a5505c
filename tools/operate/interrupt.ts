const PARENT_POLL_MS = 200;

/** Calls `listener` on Ctrl-C, `kill` or a closed terminal, in place of the default exit. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): void {
  // Not `once`: Ctrl-C comes from the terminal, and a second time from npm.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, listener);
  // Killing npm ends the shell that npm started, but sends no signal to the command under it.
  if (!process.env.npm_command) return;
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && listener("SIGTERM"), PARENT_POLL_MS).unref();
}

/** Returns a signal that aborts `delayMs` after a stop signal, so that a command can clean up. */
export function catchInterrupt(delayMs = 0): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Error("Interrupted."));
  onStopSignal(() => (delayMs > 0 ? setTimeout(abort, delayMs).unref() : abort()));
  return controller.signal;
}
