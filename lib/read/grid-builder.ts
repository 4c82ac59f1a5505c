import { type Grid, MARKERS } from "../grid.ts";
import { LIMITS } from "../limits.ts";
import { count } from "../messages.ts";
import { ParseError, type Span } from "./parse-error.ts";

/** Collects rows into a grid, and checks that they are equally long and have one S and one G. */
export class GridBuilder {
  readonly columns: number;
  private readonly widthRule: string;
  private readonly rows: string[] = [];
  private readonly markersSeen = new Set<string>();

  /** `widthRule` says where the number of columns comes from, for the error of another row. */
  constructor(columns: number, widthRule: string) {
    this.columns = columns;
    this.widthRule = widthRule;
  }

  get rowCount(): number {
    return this.rows.length;
  }

  /** The spans give an error its position. A row that is a JSON array has one for each cell. */
  addRow(cells: string, row: Span, cellSpans?: Span[]): void {
    if (cells.length !== this.columns) {
      const found = `found a row of ${count(cells.length, "cell")}`;
      const expected = `expected ${count(this.columns, "cell")} (${this.widthRule})`;
      throw new ParseError("row_length", `${found}; ${expected}`, row);
    }
    for (const marker of MARKERS) {
      for (let at = cells.indexOf(marker); at !== -1; at = cells.indexOf(marker, at + 1)) {
        if (this.markersSeen.has(marker)) {
          const message = `found a second ${marker}; expected exactly one`;
          const index = cellSpans ? 0 : [...row.text.matchAll(/\w/g)][at].index;
          throw new ParseError("duplicate_marker", message, cellSpans?.[at] ?? row, index);
        }
        this.markersSeen.add(marker);
      }
    }
    this.rows.push(cells);
  }

  finish(puzzleStart: Span): Grid {
    const missing = MARKERS.find((marker) => !this.markersSeen.has(marker));
    if (missing) {
      const found = `found no ${missing} in the ${count(this.rowCount, "row")} of this puzzle`;
      throw new ParseError("missing_marker", `${found}; expected exactly one`, puzzleStart);
    }
    return { rows: this.rowCount, columns: this.columns, cells: this.rows.join("\n") };
  }
}

export function checkSide(length: number, noun: "row" | "column", span: Span): void {
  if (length === 0) throw new ParseError("bad_size", `found 0 ${noun}s; expected at least 1`, span);
  if (length > LIMITS.rowsOrColumns) {
    const limit = count(LIMITS.rowsOrColumns, noun);
    throw new ParseError("grid_too_large", `found a grid over the limit of ${limit}`, span);
  }
}

export function checkPuzzleCount(puzzles: number, maxPuzzles: number, puzzleStart: Span): void {
  if (puzzles <= maxPuzzles) return;
  const message = `found one puzzle too many; the limit is ${count(maxPuzzles, "puzzle")}`;
  throw new ParseError("too_many_puzzles", message, puzzleStart);
}
