import { quote } from "../../messages.ts";
import { DELIMITERS } from "../characters.ts";
import { ParseError, type Span } from "../parse-error.ts";
import { marginOf, normalize } from "../row.ts";

/** Matches "3 4" and "3, 4". */
export const SIZE_LINE = new RegExp(String.raw`^(\d+)(?:\s*[${DELIMITERS}]\s*|\s+)(\d+)$`);
export const EXPECTED_SIZE_LINE = 'expected a size line such as "3 4"';

export interface SizeLine {
  readonly line: Span;
  readonly rows: number;
  readonly columns: number;
  /** The number of empty spreadsheet columns on the left. The rows may have as many. */
  readonly margin: number;
}

/** Returns undefined if the line is not a size line. */
export function parseSizeLine(line: Span): SizeLine | undefined {
  const normalized = normalize(line.text);
  const match = SIZE_LINE.exec(normalized.content);
  if (!match) return undefined;
  return { line, rows: Number(match[1]), columns: Number(match[2]), margin: marginOf(normalized) };
}

export function missingSizeError(line: Span, advice = ""): ParseError {
  const message = `found ${quote(line.text.trim())}; ${EXPECTED_SIZE_LINE}${advice}`;
  return new ParseError("missing_size", message, line);
}
