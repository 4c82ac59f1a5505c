import { printable } from "../../lib/messages.ts";

/** Writes one line of JSON. Callers leave out refusal messages, which quote the grid. */
export function log(level: "info" | "error", entry: object): void {
  // Lambda's JSON format keeps an object structured, and would wrap a string.
  const structured = process.env.AWS_LAMBDA_LOG_FORMAT === "JSON";
  console[level](structured ? entry : printable(JSON.stringify(entry)));
}

/** What the log says of an unexpected error. */
export function failureOf(error: unknown): object {
  const stack = error instanceof Error ? error.stack : undefined;
  return { outcome: "failed", error: String(error), stack };
}

/** Starts a clock, and returns the function that reads it in milliseconds. */
export function stopwatch(): () => number {
  const start = process.hrtime.bigint();
  return () => Number((process.hrtime.bigint() - start) / 1000n) / 1000;
}
