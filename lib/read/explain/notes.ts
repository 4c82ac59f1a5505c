// Notes or labels on a puzzle's lines.

import { CELLS_AND_ZERO, PADDING, toHalfWidth } from "../characters.ts";
import type { ParseError } from "../parse-error.ts";
import type { TextParser } from "../text/index.ts";
import { rowsIn } from "../text/rows-in-line.ts";
import { findPuzzleInTitles, findWholePuzzle, notesError } from "../text/whole-puzzle.ts";
import { startsWithErrorValue } from "./error-values.ts";

const NON_CELL = `[^${CELLS_AND_ZERO}${PADDING}]`;
/** Matches "SG // top" and "SG #1", but not one bad cell, as in "S G x" or "4 5 6.0". */
const HAS_NOTE = new RegExp(`${NON_CELL}.*${NON_CELL}|\\s${NON_CELL}\\S`);

/** Example: "Size: 3 4" above its rows was taken for a title. */
export function notesOnPuzzle(failure: ParseError, parser: TextParser): ParseError | undefined {
  const { firstSizeLine, lines } = parser;
  let line = firstSizeLine
    ? findPuzzleInTitles(lines.text, firstSizeLine)
    : findWholePuzzle(lines.text, 0, lines.end);
  if (firstSizeLine && failure.code === "missing_size" && failure.span) {
    line ??= findWholePuzzle(lines.text, failure.span.offset, lines.end);
  }
  return line && notesError(line);
}

/** Example: "1S23 // top" below "3 4". */
export function noteOnRow(failure: ParseError, parser: TextParser): ParseError | undefined {
  const { code, span: row, index } = failure;
  if (code !== "bad_cell" || !row || startsWithErrorValue(row.text.slice(index))) return undefined;
  const holdsRow = rowsIn(row.text).has(parser.lastSizeLine?.columns ?? 0);
  return holdsRow && HAS_NOTE.test(toHalfWidth(row.text)) ? notesError(row) : undefined;
}
