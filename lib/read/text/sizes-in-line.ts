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

export interface SizeInLine extends Size {
  /** True if a number has a leading zero, or is part of a range, a date or a time. */
  readonly looksLikeDate: boolean;
}

export function sizesIn(line: string): SizeInLine[] {
  const text = toHalfWidth(line);
  const sizes: SizeInLine[] = [];
  SIZE.lastIndex = 0;
  for (let match = SIZE.exec(text); match; match = SIZE.exec(text)) {
    const [, runOnBefore, rows, columns, runOnAfter] = match;
    const looksLikeDate =
      Boolean(runOnBefore || runOnAfter) || rows[0] === "0" || columns[0] === "0";
    sizes.push({ rows: +rows, columns: +columns, looksLikeDate });
  }
  return sizes;
}
