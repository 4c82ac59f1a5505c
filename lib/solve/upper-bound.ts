// Step 2: find one route greedily. No shortest route is longer, so step 3 can skip distant cells.

import { distance, type Grid, type Point } from "../grid.ts";
import { UNREACHABLE } from "./candidates.ts";

/** How many rows and columns away to look for the next digit. */
const SEARCH_RADIUS = 4;
/** In a smaller grid the bound takes more time than it saves. */
const MIN_CELLS = 300;
const CODE_OF_ZERO = 48;

/** The length of a greedy route, or `UNREACHABLE` if some digit is not within the radius. */
export function upperBound(grid: Grid, start: Point, goal: Point): number {
  if (grid.rows * grid.columns < MIN_CELLS) return UNREACHABLE;
  let here = start;
  let moves = 0;
  for (let digit = 1; digit <= 9; digit++) {
    const next = bestNearbyCell(grid, digit, here, goal);
    if (!next) return UNREACHABLE;
    moves += distance(here, next);
    here = next;
  }
  return moves + distance(here, goal);
}

/** Prefers a cell that is close to `here`, and then one that is close to the goal. */
function bestNearbyCell(grid: Grid, digit: number, here: Point, goal: Point): Point | undefined {
  const lastRow = Math.min(grid.rows, here.row + SEARCH_RADIUS);
  const lastColumn = Math.min(grid.columns, here.column + SEARCH_RADIUS);
  let best: Point | undefined;
  let bestScore = UNREACHABLE;
  for (let row = Math.max(1, here.row - SEARCH_RADIUS); row <= lastRow; row++) {
    const beforeRow = (row - 1) * (grid.columns + 1) - 1;
    for (let column = Math.max(1, here.column - SEARCH_RADIUS); column <= lastColumn; column++) {
      if (grid.cells.charCodeAt(beforeRow + column) !== CODE_OF_ZERO + digit) continue;
      const cell = { row, column };
      const score = 2 * distance(here, cell) + distance(cell, goal);
      if (score >= bestScore) continue;
      best = cell;
      bestScore = score;
    }
  }
  return best;
}
