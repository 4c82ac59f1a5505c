/** Calls `listener` on Ctrl-C, `kill` or a closed terminal, in place of the default exit. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): void {
  // Not `once`: Ctrl-C comes from the terminal, and a second time from npm.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, listener);
}
