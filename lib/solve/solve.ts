// The solver's entry point. It runs steps 1 to 4 through `Search`, and then step 5: it turns the
// waypoints into a route. docs/solver.md explains the steps with an example.

import { DIGITS, type Grid, type Point, WAYPOINT_CELLS } from "../grid.ts";
import { allPairsSolver } from "./all-pairs.ts";
import { Search } from "./search.ts";

const MAX_SMALL_SIDE = 64;
/** Reused, because allocating its arrays would take a quarter of the time for a small grid. */
const smallGridSearch = new Search(MAX_SMALL_SIDE, MAX_SMALL_SIDE);

const MAX_ALL_PAIRS_CELLS = 100;
const allPairs = allPairsSolver(MAX_ALL_PAIRS_CELLS);

export interface Waypoint extends Point {
  /** `S`, a digit or `G`. */
  readonly cell: string;
}

export interface Solution {
  /** The minimum number of moves, or -1 when a digit is missing. */
  readonly moves: number;
  /** One of `U`, `D`, `L` and `R` for each move. */
  readonly route: string | null;
  /** Where the route steps on S, 1 to 9 and G, in that order. */
  readonly waypoints: readonly Waypoint[];
  readonly missingDigits: readonly number[];
}

/**
 * Finds a shortest route from S to G that steps on 1 to 9 in order, always the same one for the
 * same grid. Time and memory are linear in the number of cells.
 *
 * @throws {TypeError} if `grid` is clearly not one that `parse` returned.
 */
export function solve(grid: Grid): Solution {
  if (!looksLikeGrid(grid)) {
    throw new TypeError("solve() takes one of the grids that parse() returns");
  }
  const missingDigits = DIGITS.filter((digit) => !hasDigit(grid, digit));
  if (missingDigits.length > 0) return { moves: -1, route: null, waypoints: [], missingDigits };

  const search = searchFor(grid);
  const waypoints = search
    .waypointsOf(search.findShortest(grid))
    .map(({ row, column }, order) => ({ cell: WAYPOINT_CELLS[order], row, column }));
  let route = "";
  for (let leg = 1; leg < waypoints.length; leg++) {
    route += movesBetween(waypoints[leg - 1], waypoints[leg]);
  }
  return { moves: route.length, route, waypoints, missingDigits };
}

/** The `moves` of the solution. It builds no route, so it can use all pairs on a small grid. */
export function fewestMoves(grid: Grid): number {
  for (const digit of DIGITS) if (!hasDigit(grid, digit)) return -1;
  return byAllPairs(grid) ?? searchFor(grid).findShortest(grid).moves;
}

/** Returns undefined past the limits, where the sweeps can be faster: see docs/solver.md. */
function byAllPairs(grid: Grid): number | undefined {
  const maxCellsOfAnyShape = 64;
  const maxColumns = 10;
  const maxCellsOfOneDigit = 21;
  const cells = grid.rows * grid.columns;
  if (cells <= maxCellsOfAnyShape) return allPairs(grid, cells);
  if (cells > MAX_ALL_PAIRS_CELLS || grid.columns > maxColumns) return undefined;
  return allPairs(grid, maxCellsOfOneDigit);
}

function hasDigit({ cells }: Grid, digit: number): boolean {
  return cells.includes(WAYPOINT_CELLS[digit]);
}

function searchFor({ rows, columns }: Grid): Search {
  return Math.max(rows, columns) <= MAX_SMALL_SIDE ? smallGridSearch : new Search(rows, columns);
}

/** Moves up or down first, and then left or right. */
function movesBetween(from: Point, to: Point): string {
  const vertical = (to.row < from.row ? "U" : "D").repeat(Math.abs(to.row - from.row));
  return vertical + (to.column < from.column ? "L" : "R").repeat(Math.abs(to.column - from.column));
}

function looksLikeGrid(grid: Grid): boolean {
  return (
    typeof grid?.cells === "string" &&
    grid.cells.length === grid.rows * (grid.columns + 1) - 1 &&
    grid.cells.includes("S") &&
    grid.cells.includes("G")
  );
}
