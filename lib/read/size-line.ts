import { DELIMITERS } from "./characters.ts";
import type { Lines } from "./lines.ts";
import type { Span } from "./parse-error.ts";
import { fieldsOf, widthOfRow } from "./row.ts";
import { markersIn } from "./words.ts";

export const SIZE_ORDER = "the size line gives rows, then columns";
export const EXPECTED_SIZE_LINE = 'expected a size line such as "3 4"';
/** Matches "3 4", "3x4" and "N=3 M=4". */
export const TWO_NUMBERS = /^\D*(\d+)\D+(\d+)\D*$/;
/** Matches "3 4" and "3, 4". */
const PLAIN_SIZE = new RegExp(String.raw`^\d+(?:\s*[${DELIMITERS}]\s*|\s+)\d+$`);
const CLEAN_SIZE_LINE = /^\d+ \d+$/;
/** With two columns, a title such as "Set 1 of 2" would take the size line below it for its row. */
const MIN_COLUMNS_FOR_SIZE_WITH_TEXT = 3;

export interface SizeLine {
  readonly line: Span;
  readonly rows: number;
  readonly columns: number;
  /** The number of empty spreadsheet columns on the left. The rows may have as many. */
  readonly margin: number;
}

/**
 * Returns undefined if the line is not a size line. Two plain numbers always are one. Two numbers
 * with other text, as in "3x4", are one only if the next line is a row of that width.
 */
export function parseSizeLine(line: Span, lines: Lines): SizeLine | undefined {
  const { text } = line;
  // A fast path: the general one takes as long as solving a small grid.
  if (CLEAN_SIZE_LINE.test(text)) {
    const space = text.indexOf(" ");
    return { line, rows: +text.slice(0, space), columns: +text.slice(space + 1), margin: 0 };
  }
  const numbers = TWO_NUMBERS.exec(text);
  if (!numbers) return undefined;
  const { content, margin } = fieldsOf(text);
  const size = { line, rows: Number(numbers[1]), columns: Number(numbers[2]), margin };
  if (PLAIN_SIZE.test(content)) return size;

  if (size.columns < MIN_COLUMNS_FOR_SIZE_WITH_TEXT) return undefined;
  const isAboveRow = widthOfRow(lines.peek()?.text ?? "") === size.columns;
  // The row "1S3" has two numbers too.
  return isAboveRow && !markersIn(text).looksLikeRow ? size : undefined;
}
