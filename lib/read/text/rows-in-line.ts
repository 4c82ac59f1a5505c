// Finds the sizes and the rows that a line holds among other text.

import { LIMITS } from "../../limits.ts";
import { CELLS, CELLS_IN_ANY_CASE, DELIMITERS, toHalfWidth } from "../characters.ts";

/** Flags for the rows of one width. A line may hold one row with an S and another with a G. */
export const HAS = { start: 1, goal: 2, both: 4 } as const;

/** What stands between two separated cells. Matches ", " and the `","` of quoted cells. */
const GAP = `(?:[\\s"]*[${DELIMITERS}][\\s"]*|[\\s"]+)`;
/** Matches "3" in "Size: 3 4", and captures both numbers. */
export const SIZE = new RegExp(String.raw`(?<!\d)(\d+)(?=${GAP}(\d+))`, "g");
/** Matches "Goal" and "Größe", whose G is not a cell. */
const WORD_OR_UNDERSCORE = /(?<![sg])[sg]*[a-fh-rt-zÀ-ɏ][a-zÀ-ɏ]*|_/gi;
/** Matches "1S23" and "1, S, 2, 3". */
const RUN = new RegExp(String.raw`\b[${CELLS}](?:(?:${GAP}[${CELLS}]\b)+|[${CELLS}]*\b)`, "gi");
/** Matches "12G" in "12Gtop", where the G could also be the start of a word. */
const RUN_IN_WORD = new RegExp(`(?<![0${CELLS}])[${CELLS}]{2,}(?![0${CELLS}])`, "g");

/** Returns the width of each row that the line holds, with its `HAS` flags. */
export function rowsIn(line: string): Map<number, number> {
  const text = toHalfWidth(line);
  const rows = new Map<number, number>();
  for (const run of text.replace(WORD_OR_UNDERSCORE, "-").match(RUN) ?? []) addRun(rows, run);
  for (const run of text.match(RUN_IN_WORD) ?? []) addRun(rows, run);
  return rows;
}

/** `start` and `goal` are the last S and G so far. `distance` is that of the closest S and G. */
function addRun(rows: Map<number, number>, run: string): void {
  let [cells, start, goal, distance] = [0, 0, 0, Infinity];
  for (const character of run) {
    if (CELLS_IN_ANY_CASE.includes(character)) cells++;
    if (character === "S" || character === "s") start = cells;
    if (character === "G" || character === "g") goal = cells;
    if (start && goal) distance = Math.min(distance, Math.abs(start - goal));
  }
  const markers = (start && HAS.start) | (goal && HAS.goal);
  // Any part of a separated run may be the row, because a note or a label may be a number.
  const minWidth = cells < run.length ? 1 : cells;
  for (let width = cells; width >= minWidth; width = Math.min(width - 1, LIMITS.rowsOrColumns)) {
    rows.set(width, (rows.get(width) ?? 0) | markers | (width > distance ? HAS.both : 0));
  }
}
