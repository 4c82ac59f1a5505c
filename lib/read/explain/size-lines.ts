// Causes of a missing size line.

import { count } from "../../messages.ts";
import { ParseError, type Span } from "../parse-error.ts";
import { normalize } from "../row.ts";
import { isGarbledPuzzle } from "../text/garbled.ts";
import type { TextParser } from "../text/index.ts";
import { Lines, linesAbove, linesBelow } from "../text/lines.ts";
import { EXPECTED_SIZE_LINE, missingSizeError, parseSizeLine } from "../text/size-line.ts";
import { sizesIn } from "../text/sizes-in-line.ts";
import { skipTitles } from "../text/titles.ts";
import { canBeFirstRow, HASH_IF_TITLE, holdsRowWithMarker } from "./notes.ts";
import { belongsToGrid } from "./title-above-grid.ts";
import { BelowTitleError } from "./unreadable.ts";

const TWO_NUMBERS = /\d\D+\d/;

/** An extra row may hold the missing S or G, so that line is the better error to report. */
export function lineBelowPuzzle({ code }: ParseError, lines: Lines): ParseError | undefined {
  const next = code === "missing_marker" ? lines.next() : undefined;
  return next && !parseSizeLine(next) ? missingSizeError(next) : undefined;
}

export function explainMissingSizeLine(
  { code, span }: ParseError,
  { lines, lastSizeLine: size }: TextParser,
): ParseError | undefined {
  if (code !== "missing_size" && code !== "empty_input") return undefined;
  return size && span ? belowPuzzle(span, size.rows, lines) : atTheTop(span, lines.text);
}

/** `row` is the first line that is not a title, if there is one. */
function atTheTop(row: Span | undefined, text: string): ParseError | undefined {
  const first = new Lines(text).next();
  if (!first) return undefined;
  return (
    everythingOnOneLine(first, text) ??
    titleAboveJson(first, text) ??
    (row ? mistypedSizeLine(first, row, text) : missingSizeError(first))
  );
}

function belowPuzzle(line: Span, height: number, lines: Lines): ParseError | undefined {
  const firstNonTitle = skipTitles(line, lines);
  if (firstNonTitle === line) return extraRow(line, height);
  if (!firstNonTitle || parseSizeLine(firstNonTitle)) return titleBetweenPuzzles(line, lines.text);
  return mistypedSizeLine(line, firstNonTitle, lines.text) ?? missingSizeError(firstNonTitle);
}

/** Example: "3 41S23456789G1", as `curl -d` sends a file. */
function everythingOnOneLine(first: Span, text: string): ParseError | undefined {
  if (/[\r\n]/.test(text.trim())) return undefined;
  const message = `found everything on one line; ${EXPECTED_SIZE_LINE} with rows below it`;
  return new ParseError("single_line", message, first);
}

/** Example: "Sample 1" above `{"grid": [...]}`, which made the input count as text. */
function titleAboveJson(first: Span, text: string): ParseError | undefined {
  if (!text.includes('"grid"')) return undefined;
  return missingSizeError(first, ', or "#" before a line above JSON');
}

/** Example: "3x4" was skipped as a title, so the parser stopped at the row below it. */
function mistypedSizeLine(firstTitle: Span, row: Span, text: string): ParseError | undefined {
  const [above] = linesAbove(text, firstTitle.offset, row.offset);
  if (!above) return undefined;
  const { content } = normalize(above.text);
  // The check takes two lines, and there is only one here, so it is passed as both.
  if (isGarbledPuzzle(content, content)) return missingSizeError(above);
  if (!TWO_NUMBERS.test(content)) return undefined;
  return belongsToGrid(above, row, text)
    ? missingSizeError(above)
    : new BelowTitleError(row, above);
}

/** Example: "2 4" with three rows below it, or a second puzzle without its size line. */
function extraRow(row: Span, height: number): ParseError {
  const found = "found one row too many, or the start of a puzzle that lacks its size line";
  const expected = `expected ${count(height, "row")}, as the size line above says`;
  return new ParseError("extra_row", `${found}; ${expected}`, row);
}

/** Example: "Sample 2" above the second puzzle. */
function titleBetweenPuzzles(title: Span, text: string): ParseError {
  const [below] = linesBelow(text, title.offset + title.text.length);
  const mayBeInPuzzle =
    holdsRowWithMarker(title.text) || (below && canBeFirstRow(below, sizesIn(title.text)));
  const advice = mayBeInPuzzle ? HASH_IF_TITLE : ', or "#" before a title that is not at the top';
  return missingSizeError(title, advice);
}
