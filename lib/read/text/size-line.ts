import { quote } from "../../messages.ts";
import { DELIMITERS } from "../characters.ts";
import { ParseError, type Span } from "../parse-error.ts";
import { marginOf, normalize } from "../row.ts";

/** Matches "3 4" and "3, 4". */
export const SIZE_LINE = new RegExp(String.raw`^(\d+)(?:\s*[${DELIMITERS}]\s*|\s+)(\d+)$`);
const PLAIN_SIZE_LINE = /^\d+ \d+$/;
export const EXPECTED_SIZE_LINE = 'expected a size line such as "3 4"';

export interface Size {
  readonly rows: number;
  readonly columns: number;
}

export interface SizeLine extends Size {
  readonly line: Span;
  /** The number of empty spreadsheet columns on the left. The rows may have as many. */
  readonly margin: number;
}

/** Returns undefined if the line is not a size line. */
export function parseSizeLine(line: Span): SizeLine | undefined {
  const { text } = line;
  // A fast path: normalizing and matching the line takes as long as solving a small grid.
  if (PLAIN_SIZE_LINE.test(text)) {
    const space = text.indexOf(" ");
    return { line, rows: +text.slice(0, space), columns: +text.slice(space + 1), margin: 0 };
  }
  const normalized = normalize(text);
  const match = SIZE_LINE.exec(normalized.content);
  if (!match) return undefined;
  return { line, rows: Number(match[1]), columns: Number(match[2]), margin: marginOf(normalized) };
}

export function missingSizeError(line: Span, advice = ""): ParseError {
  const message = `found ${quote(line.text.trim())}; ${EXPECTED_SIZE_LINE}${advice}`;
  return new ParseError("missing_size", message, line);
}
