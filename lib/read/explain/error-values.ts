// A spreadsheet's error values start with "#", so a row that starts with one is read as a comment.

import { lazyPattern } from "../../lazy-pattern.ts";
import { LIMITS } from "../../limits.ts";
import { DELIMITERS, SEPARATORS } from "../characters.ts";
import { type ParseError, spanOf } from "../parse-error.ts";
import { badCellError, normalize, SEPARATOR } from "../row.ts";
import type { TextParser } from "../text/index.ts";

/** Matches `,"#N/A",5`. */
const COMMENT_LINE = new RegExp(`^[ \\t${DELIMITERS}"]*#.*`, "gm");
/** Matches "#N/A", "#DIV/0!", "#¡VALOR!" or "####" as the first field, also in quotes. */
const ERROR_VALUE = lazyPattern(
  String.raw`^"?#(?:[¡¿]?\p{Lu}[\p{Lu}/][\p{Lu}\d/!?_]*|##+)(?![^${SEPARATORS}"])`,
);

/** Example: the row `#N/A,5,6` was skipped as a comment, which caused a later error. */
export function spreadsheetErrorRow(parser: TextParser): ParseError | undefined {
  const { lines, lastSizeLine: size } = parser;
  if (!size) return undefined;
  const puzzle = lines.text.slice(size.line.offset, lines.end);
  for (const { 0: comment, index } of puzzle.matchAll(COMMENT_LINE)) {
    const hash = comment.indexOf("#");
    if (!startsWithErrorValue(comment.slice(hash))) continue;
    const row = spanOf(comment, size.line.offset + index);
    const fields = normalize(row.text).content.split(SEPARATOR).filter(Boolean);
    if (fields.length !== size.columns) return undefined;
    return badCellError(row, hash, size.columns);
  }
  return undefined;
}

export function startsWithErrorValue(comment: string): boolean {
  // A comment may have any length, and a Unicode pattern uses stack for each character.
  return ERROR_VALUE().test(comment.slice(0, LIMITS.lineLength));
}
