// A whole puzzle is a line that holds a size, and that many lines that each hold a row of that
// width, with an S and a G among them. Notes or labels on those lines make them look like titles.

import { LIMITS } from "../../limits.ts";
import { quote } from "../../messages.ts";
import { PADDING, toHalfWidth } from "../characters.ts";
import { ParseError, type Span } from "../parse-error.ts";
import { widthOf } from "../row.ts";
import { Lines, linesAbove } from "./lines.ts";
import { HAS, rowsIn, SIZE } from "./rows-in-line.ts";
import { parseSizeLine, type SizeLine } from "./size-line.ts";

/** Matches "3 4". A quick test, which most titles fail. */
const MAY_HOLD_SIZE = new RegExp(`[0-9０-９][${PADDING}]+[0-9０-９]`);

/**
 * Adjacent lines, from `top` to `bottom`, that hold rows of one width. Lines are numbered upwards.
 * `start`, `goal` and `both` are the first lines, reading down, by which an S, a G or both are found.
 */
type Block = Record<"top" | "bottom" | keyof typeof HAS, number>;

export function notesError(line: Span): ParseError {
  const rule = "a puzzle's lines may hold nothing else, and notes need a line of their own";
  const message = `found ${quote(line.text.trim())}; expected only a size or a row: ${rule}`;
  return new ParseError("missing_size", `${message}, as comments`, line);
}

/**
 * Also searches below the titles, because the first size line may be a row of two cells. It stops at
 * "3 4" above "1 S 2 3", or else the title "Set 4 1" would count as the size of a one-column puzzle.
 */
export function findPuzzleInTitles(text: string, { line, columns }: SizeLine): Span | undefined {
  if (line.offset === 0) return undefined;
  const lineEnd = line.offset + line.text.length;
  const row = new Lines(text, lineEnd).next();
  const isSize = columns !== 2 && row && widthOf(row) === columns && rowsIn(row.text).has(columns);
  return findWholePuzzle(isSize ? text.slice(0, lineEnd) : text, 0, line.offset);
}

/**
 * Returns the first line from `start` up to `end` that starts a whole puzzle, unless it is a plain size
 * line. It reads upwards, so that each line is examined once, however many sizes stand above it.
 */
export function findWholePuzzle(text: string, start: number, end: number): Span | undefined {
  if (!MAY_HOLD_SIZE.test(text.slice(start, end))) return undefined;
  const below = new Lines(text, end);
  for (let row = 0; row < LIMITS.rowsOrColumns; row++) if (!below.skip()) break;
  let first: Span | undefined;
  let lineNumber = 0;
  const blocks = new Map<number, Block>();
  for (const line of linesAbove(text, start, below.end)) {
    lineNumber++;
    const content = toHalfWidth(line.text.slice(0, LIMITS.lineLength));
    if (line.offset < end && holdsSizeOfBlock(content, lineNumber, blocks)) first = line;
    for (const [width, flags] of rowsIn(content)) addRow(blocks, width, flags, lineNumber);
  }
  return first && !parseSizeLine(first) ? first : undefined;
}

function holdsSizeOfBlock(line: string, lineNumber: number, blocks: Map<number, Block>): boolean {
  SIZE.lastIndex = 0;
  for (let size = SIZE.exec(line); size; size = SIZE.exec(line)) {
    const lastRow = lineNumber - Number(size[1]);
    const block = blocks.get(Number(size[2]));
    if (block?.top !== lineNumber - 1) continue;
    if (block.bottom <= lastRow && lastRow <= block.both) return true;
  }
  return false;
}

function addRow(blocks: Map<number, Block>, width: number, flags: number, line: number): void {
  const block = blocks.get(width) ?? { top: 0, bottom: 1, start: 0, goal: 0, both: 0 };
  if (block.top === 0) blocks.set(width, block);
  if (block.top < line - 1) block.bottom = line;
  block.top = line;
  if (flags & HAS.both) block.both = line;
  if (flags & HAS.start) block.both = Math.max(block.both, block.goal);
  if (flags & HAS.goal) block.both = Math.max(block.both, block.start);
  if (flags & HAS.start) block.start = line;
  if (flags & HAS.goal) block.goal = line;
}
