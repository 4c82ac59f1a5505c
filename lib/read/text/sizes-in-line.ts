// Finds the sizes that a line holds among other text, such as "3 4" in "Size: 3 4".

import { FIELD_GAP, PADDING, toHalfWidth } from "../characters.ts";
import type { Size } from "./size-line.ts";

/** Matches "3 4". A quick test, which most titles fail. */
export const MAY_HOLD_SIZE = new RegExp(`[0-9０-９][${PADDING}]+[0-9０-９]`);

/** Matches "4-" in "4-1 11". A colon does not count, because it ends a label such as "Row 1:". */
const RUN_ON_BEFORE = String.raw`\d[-–/]`;
/** Matches "-9" in "2 1-9", and ":3" in "1 11:30". */
const RUN_ON_AFTER = String.raw`[-–/:]\d`;
/** Matches "3" in "Size: 3 4". It only looks ahead at "4", which may start the next size. */
const SIZE = new RegExp(
  String.raw`(?<!\d)(?<=(${RUN_ON_BEFORE})?)(\d+)(?=${FIELD_GAP}(\d+)(${RUN_ON_AFTER})?)`,
  "g",
);

/** Ordinary titles can look like a puzzle with up to this many rows or columns. */
const MAX_SIDE_BY_CHANCE = 2;

export function sizesIn(line: string): Size[] {
  const text = toHalfWidth(line);
  const sizes: Size[] = [];
  SIZE.lastIndex = 0;
  for (let match = SIZE.exec(text); match; match = SIZE.exec(text)) {
    const [, runOnBefore, rows, columns, runOnAfter] = match;
    const looksLikeDate = runOnBefore || runOnAfter || rows[0] === "0" || columns[0] === "0";
    // "2026-04-01 11:30" is not the size 1 x 11. But "Size: 03 04" above three rows is a size.
    if (looksLikeDate && Math.min(+rows, +columns) <= MAX_SIDE_BY_CHANCE) continue;
    sizes.push({ rows: +rows, columns: +columns });
  }
  return sizes;
}
