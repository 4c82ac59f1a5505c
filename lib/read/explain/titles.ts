// A title of digits alone, which the parser takes for a row.

import { MARKER } from "../characters.ts";
import type { ParseError, Span } from "../parse-error.ts";
import { normalize, SEPARATOR, widthOf } from "../row.ts";
import type { TextParser } from "../text/index.ts";
import { Lines } from "../text/lines.ts";
import { rowsIn } from "../text/rows-in-line.ts";
import { missingSizeError, parseSizeLine, type SizeLine } from "../text/size-line.ts";
import { sizesIn } from "../text/sizes-in-line.ts";
import { looksLikeRow } from "../text/titles.ts";
import { canBeFirstRow, holdsRowWithMarker } from "./notes.ts";

/** No hint is given past this many characters of titles, because reading them again is slow. */
const MAX_TITLES_LENGTH = 100_000;

/** Example: "20260401" above a size line. */
export function numberAsTitle(failure: ParseError, parser: TextParser): ParseError | undefined {
  if (failure.code !== "missing_size" || !failure.span) return undefined;
  const start = parser.lastSizeLine ? failure.span.offset : 0;
  const lines = new Lines(parser.lines.text, start);
  let title: Span | undefined;
  for (let line = lines.next(); line; line = lines.next()) {
    if (lines.end > start + MAX_TITLES_LENGTH) break;
    const below = parseSizeLine(line);
    if (below) {
      if (!title || mayBeRow(title, parser.lastSizeLine, below)) return undefined;
      if (mayBeSizeLine(title, below)) return undefined;
      if (mayBelongToPuzzleIn(lines.text.slice(start, line.offset), title)) return undefined;
      return missingSizeError(title, ', or "#" before a title such as this');
    }
    const { content } = normalize(line.text);
    if (!looksLikeRow(content)) continue;
    // With an S or a G, these lines may be a puzzle that lost its size line.
    if (MARKER.test(content)) return undefined;
    title ??= line;
  }
  return undefined;
}

/** True for an extra row of the puzzle above, and for "12" above the rows "1 2" and "S G". */
function mayBeRow(line: Span, above: SizeLine | undefined, below: SizeLine): boolean {
  const width = widthOf(line);
  return width === above?.columns || (width === 2 && below.columns === 2);
}

/** True for "2 2 7" above "1 2". A date such as "2026 04 02" counts only if the grid has two columns. */
function mayBeSizeLine(line: Span, below: SizeLine): boolean {
  const sizes = sizesIn(line.text).filter((size) => !size.looksLikeDate || below.columns === 2);
  return canBeFirstRow(below.line, sizes);
}

/** True for "4567" near "1S23 // top", as both may be rows of a puzzle with notes. */
function mayBelongToPuzzleIn(titles: string, line: Span): boolean {
  const sameWidth = rowsIn(titles).get(widthOf(line));
  if (sameWidth?.hasStart || sameWidth?.hasGoal) return true;
  // "3 4 7" may be a size or a row with a digit as its note, so a row of any width counts.
  return SEPARATOR.test(normalize(line.text).content) && holdsRowWithMarker(titles);
}
