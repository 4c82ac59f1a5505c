import type { Span } from "../parse-error.ts";
import { Lines } from "../text/lines.ts";

/** Reads the lines between two offsets again, because the parser keeps none of them. */
export function linesBetween(
  text: string,
  start: number,
  end: number,
): { count: number; last: Span | undefined } {
  const lines = new Lines(text.slice(0, end), start);
  let count = 0;
  let last: Span | undefined;
  for (let line = lines.next(); line; line = lines.next()) {
    count++;
    last = line;
  }
  return { count, last };
}
