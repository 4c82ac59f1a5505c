// A whole puzzle is a line that holds a size, and that many lines that each hold a row of that
// width, with an S and a G among them. Notes or labels on those lines make them look like titles.

import type { Span } from "../parse-error.ts";
import { LinesBelowTitles } from "./below-titles.ts";
import { linesAbove } from "./lines.ts";
import { type Markers, rowsIn } from "./rows-in-line.ts";
import type { Size } from "./size-line.ts";
import { MAY_HOLD_SIZE, type SizeInLine, sizesIn } from "./sizes-in-line.ts";

/** Ordinary titles can look like a puzzle with up to this many rows or columns. */
const MAX_SIDE_BY_CHANCE = 2;

/** Adjacent lines that each hold a row of one width. It grows upwards, one line at a time. */
class Block {
  topRow: Markers | undefined;
  private height = 0;
  // How many lines from the top it takes to include an S, a G, or both.
  private linesToStart = Infinity;
  private linesToGoal = Infinity;
  private linesToBoth = Infinity;

  addOnTop(row: Markers): void {
    // A line gives the puzzle only one row. If that has one marker, the other must be further down.
    const linesBelowToBoth = Math.min(
      this.linesToBoth,
      row.hasStart ? this.linesToGoal : Infinity,
      row.hasGoal ? this.linesToStart : Infinity,
    );
    this.topRow = row;
    this.height++;
    this.linesToStart = row.hasStart ? 1 : this.linesToStart + 1;
    this.linesToGoal = row.hasGoal ? 1 : this.linesToGoal + 1;
    this.linesToBoth = row.hasBoth ? 1 : linesBelowToBoth + 1;
  }

  /** True if the block has `rows` lines, with an S and a G in them. */
  hasPuzzleOfHeight(rows: number): boolean {
    return this.linesToBoth <= rows && rows <= this.height;
  }
}

/** The blocks that start at the line that was added last, by their width. */
type Blocks = Map<number, Block>;

/**
 * Returns the first title between the offsets `start` and `end` that starts a whole puzzle.
 *
 * It reads from the bottom up, and keeps a summary of the lines below the current one. So each line
 * is read once, however many sizes stand above it.
 */
export function findWholePuzzle(text: string, start: number, end: number): Span | undefined {
  if (!MAY_HOLD_SIZE.test(text.slice(start, end))) return undefined;
  const belowTitles = new LinesBelowTitles(text, end);
  const blocks: Blocks = new Map();
  for (const row of belowTitles.rows.toReversed()) {
    addLineOnTop(blocks, belowTitles.rowsHeldBy(row));
  }
  let titlesRead = 0;

  const startsPuzzle = (size: SizeInLine): boolean => {
    const block = blocks.get(size.columns);
    if (!block?.hasPuzzleOfHeight(size.rows) || isDate(size)) return false;
    const rowsBelowTitles = size.rows - titlesRead;
    return rowsBelowTitles > 0 ? belowTitles.canEndAfter(rowsBelowTitles) : !isLegend(size, block);
  };

  let topmost: Span | undefined;
  for (const title of linesAbove(text, start, end)) {
    if (blocks.size > 0 && sizesIn(title.text).some(startsPuzzle)) topmost = title;
    addLineOnTop(blocks, rowsIn(title.text));
    titlesRead++;
  }
  return topmost;
}

/** "2026-04-01 11:30" is not the size 1 x 11. But "Size: 03 04" above three rows is a size. */
function isDate({ rows, columns, looksLikeDate }: SizeInLine): boolean {
  return looksLikeDate && Math.min(rows, columns) <= MAX_SIDE_BY_CHANCE;
}

/** A lone S and a lone G with no other cell, as in "S = start" above "G = goal", or "Markers: S, G". */
function isLegend({ rows, columns }: Size, { topRow }: Block): boolean {
  return rows * columns === 2 && !topRow?.hasBothUnseparated;
}

function addLineOnTop(blocks: Blocks, rows: Map<number, Markers>): void {
  // A line that has no row of a block's width ends that block.
  for (const width of blocks.keys()) if (!rows.has(width)) blocks.delete(width);
  for (const [width, row] of rows) {
    const block = blocks.get(width) ?? new Block();
    block.addOnTop(row);
    blocks.set(width, block);
  }
}
