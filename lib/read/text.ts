import type { Grid } from "../grid.ts";
import { InputError } from "../input-error.ts";
import { count } from "../messages.ts";
import { checkPuzzleCount, checkSide, GridBuilder } from "./grid-builder.ts";
import { Lines } from "./lines.ts";
import { ParseError } from "./parse-error.ts";
import { parseRow } from "./row.ts";
import { EXPECTED_SIZE_LINE, parseSizeLine, SIZE_ORDER, type SizeLine } from "./size-line.ts";
import { SkippedText } from "./skipped-text.ts";

/** Rows exactly as a grid stores them, with one S and one G. Matches "1S\nG2". */
const CLEAN_GRID = /^[1-9\n]*(?:S[1-9\n]*G|G[1-9\n]*S)[1-9\n]*$/;

/** Parses puzzles, with any text around them. A puzzle is a size line and that many rows. */
export function parseText(text: string, maxPuzzles: number): Grid[] {
  const lines = new Lines(text);
  const expected = `${EXPECTED_SIZE_LINE} with rows below it`;
  const first = lines.peek();
  if (!first) throw new InputError("empty_input", `found no puzzle; ${expected}, or JSON`);
  if (!/[\r\n]/.test(text.trim())) {
    throw new ParseError("single_line", `found everything on one line; ${expected}`, first);
  }

  const grids: Grid[] = [];
  let puzzleAbove: SizeLine | undefined;
  let skipped: SkippedText | undefined;
  for (let line = lines.next(); line; line = lines.next()) {
    const size = parseSizeLine(line, lines);
    if (!size) {
      skipped ??= new SkippedText(puzzleAbove);
      skipped.skip(line);
      continue;
    }
    skipped?.endAt(size);
    checkPuzzleCount(grids.length + 1, maxPuzzles, line);
    grids.push(parseGrid(size, lines));
    puzzleAbove = size;
    skipped = undefined;
  }
  if (grids.length > 0) return grids;
  throw new ParseError("missing_size", `found text but no puzzle; ${expected}`, first);
}

function parseGrid({ line, rows, columns, margin }: SizeLine, lines: Lines): Grid {
  checkSide(rows, "row", line);
  checkSide(columns, "column", line);
  // The fast path: one pattern match, and no copy. It accepts nothing that the loop below refuses.
  const cells = lines.takeBlock(rows, columns, CLEAN_GRID);
  if (cells) return { rows, columns, cells };

  const builder = new GridBuilder(columns, SIZE_ORDER);
  while (builder.rowCount < rows) {
    const row = lines.next();
    if (!row) {
      const found = `found ${count(builder.rowCount, "row")} below this size line`;
      throw new ParseError("missing_rows", `${found}; expected ${count(rows, "row")}`, line);
    }
    builder.addRow(parseRow(row, columns, margin), row);
  }
  return builder.finish(line);
}
