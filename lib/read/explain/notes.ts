// Notes or labels on a puzzle's lines.

import { ParseError, type Span } from "../parse-error.ts";
import type { TextParser } from "../text/index.ts";
import { hasWords, notesMessage, sizeInTitleError } from "../text/notes.ts";
import { rowsIn } from "../text/rows-in-line.ts";
import type { Size } from "../text/size-line.ts";
import { findWholePuzzle } from "../text/whole-puzzle.ts";
import { startsWithErrorValue } from "./error-values.ts";

/** For a line such as "Order: S 1 2 3". Only the user can tell a title from a row with a label. */
export const HASH_IF_TITLE = '; if this is a title, and not part of a puzzle, start it with "#"';

/** Example: "Size: 3 4" above its rows was taken for a title. */
export function notesOnPuzzle(failure: ParseError, parser: TextParser): ParseError | undefined {
  const { firstSizeLine, lines } = parser;
  // Skipping titles stops at the first line that is not one, so that is the last line read.
  let title = findWholePuzzle(lines.text, 0, firstSizeLine?.line.offset ?? lines.start);
  if (firstSizeLine && failure.code === "missing_size" && failure.span) {
    title ??= findWholePuzzle(lines.text, failure.span.offset, lines.start);
  }
  return title && sizeInTitleError(title);
}

/** Example: "1S23 // top" below "3 4". */
export function noteOnRow(failure: ParseError, parser: TextParser): ParseError | undefined {
  const { code, span: row, index } = failure;
  if (code !== "bad_cell" || !row || startsWithErrorValue(row.text.slice(index))) return undefined;
  const holdsRow = rowsIn(row.text).has(parser.lastSizeLine?.columns ?? 0);
  return holdsRow && hasWords(row) ? new ParseError(code, notesMessage(row), row) : undefined;
}

/** True for "Row 1: 1S23". A row of one or two cells, as in "Limit: 2s", needs both S and G. */
export function holdsRowWithMarker(text: string): boolean {
  return [...rowsIn(text)].some(([width, { hasStart, hasGoal, hasBoth }]) =>
    width > 2 ? hasStart || hasGoal : hasBoth,
  );
}

/** True if the line can be the first row for one of these sizes. */
export function canBeFirstRow(line: Span, sizes: Size[]): boolean {
  const firstRows = rowsIn(line.text);
  return sizes.some(({ rows, columns }) =>
    rows === 1 ? firstRows.get(columns)?.hasBoth : firstRows.has(columns),
  );
}
