// Decides whether the title directly above a grid that has no size line is part of that puzzle.

import { LIMITS } from "../../limits.ts";
import { toHalfWidth } from "../characters.ts";
import type { Span } from "../parse-error.ts";
import { normalize, widthOf } from "../row.ts";
import { linesBelow } from "../text/lines.ts";
import { hasWords } from "../text/notes.ts";
import { rowsIn } from "../text/rows-in-line.ts";
import { looksLikeRow } from "../text/titles.ts";
import { isSizeLineFor } from "./rows.ts";

const DATE_OR_TIME_SEPARATOR = "[-–/:.]";
/** Matches "3" and "4.0", but no part of "18/12/2026", "11:30" or "4月1日". */
const NUMBER_OUTSIDE_DATE = new RegExp(
  String.raw`(?<!\d${DATE_OR_TIME_SEPARATOR}?)\d+(?:\.0+)?(?![\d年月日時分]|${DATE_OR_TIME_SEPARATOR}\d)`,
  "g",
);

export function belongsToGrid(title: Span, firstRow: Span, text: string): boolean {
  const rows = rowsFrom(firstRow, text);
  return canBeSizeOf(rows, title) || isFirstRowOf(rows, title);
}

/** True for "3x4", "(3, 4)" and "N=3 M=4" above three rows of four cells. */
function canBeSizeOf(rows: Span[], title: Span): boolean {
  const [height, width] = [rows.length, widthOf(rows[0])];
  const { content } = normalize(title.text);
  // "3-4" could be a date, so it counts only if it is the whole title and both numbers fit.
  if (content.replace(/\D/, " ") === `${height} ${width}`) return true;

  const numbers = content.match(NUMBER_OUTSIDE_DATE)?.map(Number) ?? [];
  // Two numbers with no word are rarely a title, so it is enough that one of them fits.
  if (numbers.length === 2 && !hasWords(title)) {
    return numbers.includes(height) || numbers.includes(width);
  }
  const hasPair = (first: number, second: number): boolean =>
    numbers.some((number, at) => number === first && numbers[at + 1] === second);
  return hasPair(height, width) || hasPair(width, height);
}

/** True for "1S23 // top" above rows that have no S. The size line then belongs above it. */
function isFirstRowOf(rows: Span[], title: Span): boolean {
  const markers = rowsIn(title.text).get(widthOf(rows[0]));
  const isMissing = (marker: RegExp): boolean =>
    !rows.some(({ text }) => marker.test(toHalfWidth(text)));
  return Boolean((markers?.hasStart && isMissing(/S/i)) || (markers?.hasGoal && isMissing(/G/i)));
}

/** The rows of a grid that has no size line. They end at a title, or at the next size line. */
function rowsFrom(firstRow: Span, text: string): Span[] {
  const rows = [firstRow];
  for (const line of linesBelow(text, firstRow.offset + firstRow.text.length)) {
    if (isSizeLineFor(rows[rows.length - 1], line)) return rows.slice(0, -1);
    if (rows.length > LIMITS.rowsOrColumns || !looksLikeRow(normalize(line.text).content)) break;
    rows.push(line);
  }
  return rows;
}
