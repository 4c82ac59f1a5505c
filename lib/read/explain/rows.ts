// Causes of an error in a row.

import type { InputErrorCode } from "../../input-error.ts";
import { ParseError, type Span, spanOf } from "../parse-error.ts";
import { indexOfCell, normalize, parseRow, widthOf } from "../row.ts";
import { missingRowsError, type TextParser } from "../text/index.ts";
import { Lines, linesAbove } from "../text/lines.ts";
import { parseSizeLine, type SizeLine } from "../text/size-line.ts";
import { looksLikeRow } from "../text/titles.ts";

const ROW_ERRORS: InputErrorCode[] = ["bad_cell", "empty_cell", "row_length", "duplicate_marker"];

/** Checks whether the line that failed as a row holds the next puzzle's size line. */
export function explainRowError(error: ParseError, parser: TextParser): ParseError | undefined {
  const { lines, lastSizeLine: size } = parser;
  const { code, span: row } = error;
  if (!size || !row || !ROW_ERRORS.includes(code)) return undefined;
  const below = lines.next();
  if (!below) return undefined;
  return sizeLineJoinedToRow(error, row, below, size) ?? tooFewRows(row, below, size, lines.text);
}

/** Example: "89G13 4", from joining two files when the first has no final line end. */
function sizeLineJoinedToRow(
  { code, index }: ParseError,
  row: Span,
  below: Span,
  size: SizeLine,
): ParseError | undefined {
  const extraCell = indexOfCell(row, size.columns);
  const start = row.text[extraCell - 1] === '"' ? extraCell - 1 : extraCell;
  if (!isSizeLineFor(spanOf(row.text.slice(start), row.offset + start), below)) return undefined;
  const message = "found the next size line joined to this row; expected a line end between them";
  return new ParseError(code, message, row, index);
}

/** Example: "3 4", only two rows, and then the next puzzle's "1 11". */
function tooFewRows(row: Span, below: Span, size: SizeLine, text: string): ParseError | undefined {
  if (!isSizeLineFor(row, below)) return undefined;
  return missingRowsError(size, [...linesAbove(text, size.line.offset, row.offset)].length - 1);
}

/** True if `line` is a size line, and `below` is as wide as it says. */
export function isSizeLineFor(line: Span, below: Span): boolean {
  const size = parseSizeLine(line);
  return size !== undefined && size.columns === widthOf(below);
}

/** Example: "4 3" above three rows of four cells. */
export function swappedSize(failure: ParseError, parser: TextParser): ParseError | undefined {
  const size = parser.lastSizeLine;
  if (failure.code !== "row_length" || !size) return undefined;
  const lines = new Lines(parser.lines.text, size.line.offset + size.line.text.length);
  for (let found = 0; found < size.columns; found++) {
    const row = lines.next();
    if (!row || parseRow(row, size).length !== size.rows) return undefined;
  }
  const next = lines.next();
  const startsPuzzle = next && parseSizeLine(next) && lines.next();
  if (next && !startsPuzzle && looksLikeRow(normalize(next.text).content)) return undefined;
  const advice = `the size line gives rows before columns, so write "${size.columns} ${size.rows}"`;
  return new ParseError(failure.code, `${failure.message}: ${advice}`, failure.span);
}
