import { printable } from "../../lib/messages.ts";

/** Writes one line of JSON. Never pass an InputError's message, because it quotes the grid. */
export function log(level: "info" | "error", entry: object): void {
  // Lambda's JSON format keeps an object structured, and would wrap a string.
  const structured = process.env.AWS_LAMBDA_LOG_FORMAT === "JSON";
  console[level](structured ? entry : printable(JSON.stringify(entry)));
}

/** The log fields for an unexpected error. */
export function failureOf(error: unknown): object {
  const stack = error instanceof Error ? error.stack : undefined;
  return { outcome: "failed", error: String(error), stack };
}

/** Returns a function that gives the milliseconds since this call. */
export function stopwatch(): () => number {
  const start = performance.now();
  return () => Number((performance.now() - start).toFixed(3));
}
