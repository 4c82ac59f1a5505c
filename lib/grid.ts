/** A checked puzzle, as `parse` returns it. */
export interface Grid {
  readonly rows: number;
  readonly columns: number;
  /** The rows, with a line feed between them: one `S`, one `G`, and otherwise digits 1 to 9. */
  readonly cells: string;
}

/** A cell's position, counted from 1. */
export interface Point {
  readonly row: number;
  readonly column: number;
}

export const DIGITS: readonly number[] = [1, 2, 3, 4, 5, 6, 7, 8, 9];
/** The start and the goal. */
export const MARKERS: readonly string[] = ["S", "G"];

/** Every kind of cell, in the order in which a route steps on them. */
export const WAYPOINT_CELLS: readonly string[] = [MARKERS[0], ...DIGITS.map(String), MARKERS[1]];

export function cellsOfRow({ columns, cells }: Grid, row: number): string {
  const start = (row - 1) * (columns + 1);
  return cells.slice(start, start + columns);
}

export function findCell({ columns, cells }: Grid, cell: string): Point {
  const at = cells.indexOf(cell);
  return { row: Math.floor(at / (columns + 1)) + 1, column: (at % (columns + 1)) + 1 };
}

/** The Manhattan distance. The grid has no walls, so this is the fewest moves between two cells. */
export function distance(from: Point, to: Point): number {
  return Math.abs(to.row - from.row) + Math.abs(to.column - from.column);
}
