// The plain method: reach each cell of a digit from every cell of the digit before. It gives only
// the number of moves. Its time is quadratic, but on a small grid it is faster than the sweeps.

import { type Grid, WAYPOINT_CELLS } from "../grid.ts";
import { UNREACHABLE } from "./candidates.ts";

/** There is a layer of cells for S, for each digit, and for G. */
const LAYERS = WAYPOINT_CELLS.length;
const LAYER_OF_CODE = new Uint8Array(128);
for (const [layer, cell] of WAYPOINT_CELLS.entries()) LAYER_OF_CODE[cell.charCodeAt(0)] = layer;

/** Returns the fewest moves, or undefined if one digit has more than `maxCount` cells. */
type Solver = (grid: Grid, maxCount: number) => number | undefined;

/** A solver for grids of up to `maxCells` that have all nine digits. It reuses its arrays. */
export function allPairsSolver(maxCells: number): Solver {
  const encoder = new TextEncoder();
  /** The grid and its line feeds as bytes, which are faster to read than a string. */
  const codes = new Uint8Array(2 * maxCells);
  const counts = new Int32Array(LAYERS);
  // In these three, the cells of a layer start at index `layer * maxCells`.
  const rows = new Int32Array(LAYERS * maxCells);
  const columns = new Int32Array(LAYERS * maxCells);
  const moves = new Int32Array(LAYERS * maxCells);

  /** Finds the fewest moves to each cell of a layer, from those of the layer before. */
  function reach(layer: number): void {
    const first = layer * maxCells;
    const end = first + counts[layer];
    const firstSource = first - maxCells;
    const sourcesEnd = firstSource + counts[layer - 1];
    for (let cell = first; cell < end; cell++) {
      const row = rows[cell];
      const column = columns[cell];
      let fewest = UNREACHABLE;
      for (let source = firstSource; source < sourcesEnd; source++) {
        const distance = Math.abs(row - rows[source]) + Math.abs(column - columns[source]);
        fewest = min(fewest, moves[source] + distance);
      }
      moves[cell] = fewest;
    }
  }

  return ({ rows: height, columns: width, cells }, maxCount) => {
    encoder.encodeInto(cells, codes);
    for (let layer = 0; layer < LAYERS; layer++) counts[layer] = 0;
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const layer = LAYER_OF_CODE[codes[row * (width + 1) + column]];
        if (counts[layer] === maxCount) return undefined;
        const cell = layer * maxCells + counts[layer]++;
        rows[cell] = row;
        columns[cell] = column;
      }
    }
    for (let layer = 1; layer < LAYERS; layer++) reach(layer);
    return moves[(LAYERS - 1) * maxCells];
  };
}

/** Math.min without its branch, which the processor cannot predict here. */
function min(a: number, b: number): number {
  const difference = b - a;
  return a + (difference & (difference >> 31));
}
