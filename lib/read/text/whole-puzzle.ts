// A whole puzzle is a line that holds a size, and that many lines that each hold a row of that
// width, with an S and a G among them. Notes or labels on those lines make them look like titles.

import type { Span } from "../parse-error.ts";
import { LinesBelowTitles } from "./below-titles.ts";
import { linesAbove } from "./lines.ts";
import { type Markers, rowsIn } from "./rows-in-line.ts";
import type { Size } from "./size-line.ts";
import { MAY_HOLD_SIZE, sizesIn } from "./sizes-in-line.ts";

/** Adjacent lines that each hold a row of one width. Every number counts lines from the top. */
interface Block {
  readonly topRow?: Markers;
  readonly height: number;
  /** How many lines it takes to include an S, a G, or both. Infinity if the block lacks them. */
  readonly linesToStart: number;
  readonly linesToGoal: number;
  readonly linesToBoth: number;
}

/** The blocks that start at one line, by their width. */
type Blocks = ReadonlyMap<number, Block>;

const EMPTY_BLOCK: Block = {
  height: 0,
  linesToStart: Infinity,
  linesToGoal: Infinity,
  linesToBoth: Infinity,
};

/**
 * Returns the first title between the offsets `start` and `end` that starts a whole puzzle.
 *
 * It reads from the bottom up, and keeps a summary of the lines below the current one. So each line
 * is read once, however many sizes stand above it.
 */
export function findWholePuzzle(text: string, start: number, end: number): Span | undefined {
  if (!MAY_HOLD_SIZE.test(text.slice(start, end))) return undefined;
  const belowTitles = new LinesBelowTitles(text, end);
  let blocks = belowTitles.rows.reduceRight(addLineOnTop, new Map());
  let titlesBelow = 0;

  const startsPuzzle = (size: Size): boolean => {
    const block = blocks.get(size.columns) ?? EMPTY_BLOCK;
    if (block.height < size.rows || block.linesToBoth > size.rows) return false;
    const rowsBelowTitles = size.rows - titlesBelow;
    return rowsBelowTitles > 0 ? belowTitles.canEndAfter(rowsBelowTitles) : !isLegend(size, block);
  };

  let topmost: Span | undefined;
  for (const title of linesAbove(text, start, end)) {
    if (blocks.size > 0 && sizesIn(title.text).some(startsPuzzle)) topmost = title;
    blocks = addLineOnTop(blocks, title);
    titlesBelow++;
  }
  return topmost;
}

/** A lone S and a lone G with no other cell, as in "S = start" above "G = goal", or "Markers: S, G". */
function isLegend({ rows, columns }: Size, { topRow }: Block): boolean {
  return rows * columns === 2 && !topRow?.hasBothUnseparated;
}

/** Returns the blocks that start at `line`, given those that start at the line below it. */
function addLineOnTop(below: Blocks, line: Span): Blocks {
  const blocks = new Map<number, Block>();
  for (const [width, row] of rowsIn(line.text)) {
    blocks.set(width, addRowOnTop(below.get(width) ?? EMPTY_BLOCK, row));
  }
  return blocks;
}

function addRowOnTop(below: Block, row: Markers): Block {
  // A line gives the puzzle only one row. If that has one marker, the other must be further down.
  const linesBelowToBoth = Math.min(
    below.linesToBoth,
    row.hasStart ? below.linesToGoal : Infinity,
    row.hasGoal ? below.linesToStart : Infinity,
  );
  return {
    topRow: row,
    height: below.height + 1,
    linesToStart: row.hasStart ? 1 : below.linesToStart + 1,
    linesToGoal: row.hasGoal ? 1 : below.linesToGoal + 1,
    linesToBoth: row.hasBoth ? 1 : linesBelowToBoth + 1,
  };
}
