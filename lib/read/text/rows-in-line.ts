// Finds the rows that a line holds among other text, such as "1S23" in "Row 1: 1S23".

import { LIMITS } from "../../limits.ts";
import { CELLS, CELLS_IN_ANY_CASE, FIELD_GAP, NON_CELL, toHalfWidth } from "../characters.ts";

/**
 * The markers in a line's rows of one width. `hasStart` and `hasGoal` may come from different rows:
 * at width 2, "Row: S 1 G" holds the rows "S 1" and "1 G", but no row that has both.
 */
export interface Markers {
  readonly hasStart: boolean;
  readonly hasGoal: boolean;
  readonly hasBoth: boolean;
  /** True for "SG", and false for "S, G". */
  readonly hasBothUnseparated: boolean;
}

/** Adjacent cells, with separators between all of them or between none. */
interface Run {
  readonly width: number;
  readonly isSeparated: boolean;
  readonly hasStart: boolean;
  readonly hasGoal: boolean;
  /** The width of the shortest part that has an S and a G, or Infinity. */
  readonly minWidthWithBoth: number;
}

const OTHER_TEXT = new RegExp(NON_CELL);
/** Matches "Goal" and "Größe", whose G is not a cell. */
const WORD_OR_UNDERSCORE = /(?<![sg])[sg]*[a-fh-rt-zÀ-ɏ][a-zÀ-ɏ]*|_/gi;
/** Matches "1S23" and "1, S, 2, 3". */
const RUN = new RegExp(
  String.raw`\b[${CELLS}](?:(?:${FIELD_GAP}[${CELLS}]\b)+|[${CELLS}]*\b)`,
  "gi",
);
/** Matches "12G" in "12Gtop", where the G could also be the start of a word. */
const RUN_IN_WORD = new RegExp(`(?<![0${CELLS}])[${CELLS}]{2,}(?![0${CELLS}])`, "g");

/** Returns the width of each row that the line holds, with the markers at that width. */
export function rowsIn(line: string): Map<number, Markers> {
  const text = toHalfWidth(line);
  const rows = new Map<number, Markers>();
  const mayHaveNote = OTHER_TEXT.test(text);
  for (const run of text.replace(WORD_OR_UNDERSCORE, "-").match(RUN) ?? []) {
    addRows(rows, parseRun(run), mayHaveNote);
  }
  // A line of cells alone has no word, so the "14" in "g14s" is not a row.
  if (!mayHaveNote) return rows;
  for (const run of text.match(RUN_IN_WORD) ?? []) addRows(rows, parseRun(run), mayHaveNote);
  return rows;
}

/** False for a line that has only digits, markers and padding. */
export function hasOtherText(line: string): boolean {
  return OTHER_TEXT.test(toHalfWidth(line));
}

function parseRun(text: string): Run {
  let width = 0;
  let lastStart: number | undefined;
  let lastGoal: number | undefined;
  let minWidthWithBoth = Infinity;
  for (const character of text) {
    if (!CELLS_IN_ANY_CASE.includes(character)) continue;
    if (character === "S" || character === "s") lastStart = width;
    if (character === "G" || character === "g") lastGoal = width;
    if (lastStart !== undefined && lastGoal !== undefined) {
      minWidthWithBoth = Math.min(minWidthWithBoth, Math.abs(lastStart - lastGoal) + 1);
    }
    width++;
  }
  return {
    width,
    isSeparated: width < text.length,
    hasStart: lastStart !== undefined,
    hasGoal: lastGoal !== undefined,
    minWidthWithBoth,
  };
}

function addRows(rows: Map<number, Markers>, run: Run, mayHaveNote: boolean): void {
  // The widths share these two objects, because a line can hold thousands of widths.
  const { hasStart, hasGoal, isSeparated } = run;
  const tooNarrowForBoth = { hasStart, hasGoal, hasBoth: false, hasBothUnseparated: false };
  const withBoth = { hasStart, hasGoal, hasBoth: true, hasBothUnseparated: !isSeparated };
  const addRow = (width: number): void => {
    const markers = width < run.minWidthWithBoth ? tooNarrowForBoth : withBoth;
    const found = rows.get(width);
    rows.set(width, found ? unionOf(found, markers) : markers);
  };

  addRow(run.width);
  // In "Row 1 S 2 G", any part may be the row, and the rest a note. "1 S 2 G" is only one row.
  if (!isSeparated || !mayHaveNote) return;
  const maxPartWidth = Math.min(run.width - 1, LIMITS.rowsOrColumns);
  for (let width = 1; width <= maxPartWidth; width++) addRow(width);
}

function unionOf(a: Markers, b: Markers): Markers {
  return {
    hasStart: a.hasStart || b.hasStart,
    hasGoal: a.hasGoal || b.hasGoal,
    hasBoth: a.hasBoth || b.hasBoth,
    hasBothUnseparated: a.hasBothUnseparated || b.hasBothUnseparated,
  };
}
