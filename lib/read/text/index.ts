import { DIGITS, type Grid } from "../../grid.ts";
import { count } from "../../messages.ts";
import { checkPuzzleCount, checkSide, GridBuilder } from "../grid-builder.ts";
import { ParseError } from "../parse-error.ts";
import { parseRow } from "../row.ts";
import { findJsonPuzzle, mixedSyntaxError } from "./json-puzzle.ts";
import { Lines } from "./lines.ts";
import { sizeInTitleError } from "./notes.ts";
import { EXPECTED_SIZE_LINE, missingSizeError, parseSizeLine, type SizeLine } from "./size-line.ts";
import { skipTitles } from "./titles.ts";
import { findWholePuzzle } from "./whole-puzzle.ts";

const DIGIT_RUN = `[${DIGITS.join("")}\\n]*`;
/** Rows exactly as a grid stores them, with one S and one G. Matches "1S\nG2". */
const CLEAN_GRID = new RegExp(`^${DIGIT_RUN}(?:S${DIGIT_RUN}G|G${DIGIT_RUN}S)${DIGIT_RUN}$`);

/** Parses optional titles, and then puzzles. A puzzle is a size line and that many rows. */
export class TextParser {
  // After a failure, explain/ reads these to see how far parsing got.
  readonly lines: Lines;
  firstSizeLine: SizeLine | undefined;
  lastSizeLine: SizeLine | undefined;

  constructor(text: string) {
    this.lines = new Lines(text);
  }

  parse(maxPuzzles: number): Grid[] {
    const { lines } = this;
    const grids: Grid[] = [];
    for (let line = skipTitles(lines.next(), lines); line; line = lines.next()) {
      const size = parseSizeLine(line);
      if (!size) throw missingSizeError(line);
      this.firstSizeLine ??= size;
      this.lastSizeLine = size;
      checkPuzzleCount(grids.length + 1, maxPuzzles, line);
      checkSide(size.rows, "row", line);
      checkSide(size.columns, "column", line);
      grids.push(this.takeCleanGrid(size) ?? this.parseRows(size));
    }
    if (!this.firstSizeLine) {
      const message = `found no puzzle in the input; ${EXPECTED_SIZE_LINE} and its rows, or JSON`;
      throw new ParseError("empty_input", message);
    }
    // Checked last, so that a file with another error keeps that error's code.
    const titlesEnd = this.firstSizeLine.line.offset;
    const json = findJsonPuzzle(lines.text.slice(0, titlesEnd));
    if (json) throw mixedSyntaxError("missing_size", json);
    const title = findWholePuzzle(lines.text, 0, titlesEnd);
    if (title) throw sizeInTitleError(title);
    return grids;
  }

  /** The fast path: one pattern match, and no copy. It accepts nothing that `parseRows` refuses. */
  private takeCleanGrid({ rows, columns }: SizeLine): Grid | undefined {
    const cells = this.lines.takeBlock(rows, columns, CLEAN_GRID);
    return cells === undefined ? undefined : { rows, columns, cells };
  }

  private parseRows(size: SizeLine): Grid {
    const builder = new GridBuilder(size.columns);
    while (builder.rowCount < size.rows) {
      const line = this.lines.next();
      if (!line) throw missingRowsError(size, builder.rowCount);
      builder.addRow(parseRow(line, size), line);
    }
    return builder.finish(size.line);
  }
}

export function missingRowsError({ line, rows }: SizeLine, found: number): ParseError {
  const message = `found ${count(found, "row")} below this size line; expected ${count(rows, "row")}`;
  return new ParseError("missing_rows", message, line);
}
