import type { Grid } from "../grid.ts";
import { LIMITS } from "../limits.ts";
import { count } from "../messages.ts";
import { indexOfCell } from "./row.ts";
import type { Line } from "./text/lines.ts";

const MARKERS = ["S", "G"];

/** Gathers rows of equal length into a grid with one S and one G. Text and JSON share it. */
export class GridBuilder {
  private readonly columns: number;
  private readonly rows: string[] = [];
  private readonly markersSeen = new Set<string>();

  constructor(columns: number) {
    this.columns = columns;
  }

  get rowCount(): number {
    return this.rows.length;
  }

  /** A row that is written cell by cell has `cellLines` as well. */
  add(cells: string, line: Line, cellLines?: Line[]): void {
    if (cells.length !== this.columns) {
      const found = `found a row of ${count(cells.length, "cell")}`;
      throw line.refusal("row_length", `${found}; expected ${count(this.columns, "cell")}`);
    }
    for (const marker of MARKERS) {
      for (let at = cells.indexOf(marker); at !== -1; at = cells.indexOf(marker, at + 1)) {
        if (this.markersSeen.has(marker)) {
          const message = `found a second ${marker}; expected exactly one`;
          const index = cellLines ? 0 : indexOfCell(line, at);
          throw (cellLines?.[at] ?? line).refusal("duplicate_marker", message, index);
        }
        this.markersSeen.add(marker);
      }
    }
    this.rows.push(cells);
  }

  /** A fault of the whole puzzle is reported at `start`. */
  finish(start: Line): Grid {
    const missing = MARKERS.find((marker) => !this.markersSeen.has(marker));
    if (missing) {
      const message = `found no ${missing} in this puzzle; expected exactly one`;
      throw start.refusal("missing_marker", message);
    }
    return { rows: this.rows.length, columns: this.columns, cells: this.rows.join("\n") };
  }
}

export function checkSide(length: number, noun: "row" | "column", line: Line): void {
  if (length === 0) throw line.refusal("bad_size", `found 0 ${noun}s; expected at least 1`);
  if (length > LIMITS.rowsOrColumns) {
    const limit = count(LIMITS.rowsOrColumns, noun);
    throw line.refusal("grid_too_large", `found a grid past the limit of ${limit}`);
  }
}

/** Called at the `start` of each puzzle, with the number that came before it. */
export function checkRoomForPuzzle(before: number, limit: number, start: Line): void {
  if (before < limit) return;
  const message = `found a further puzzle; the limit is ${count(limit, "puzzle")}`;
  throw start.refusal("too_many_puzzles", message);
}
