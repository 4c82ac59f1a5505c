import type { Grid } from "../../grid.ts";
import { InputError, reworded } from "../../input-error.ts";
import { lazyPattern } from "../../lazy-pattern.ts";
import { count, quote } from "../../messages.ts";
import type { Source } from "../decode/invisible.ts";
import { checkRoomForPuzzle, checkSide, GridBuilder } from "../grid-builder.ts";
import { fieldsOf, indexOfCell, marginOf, readRow } from "../row.ts";
import { type Line, Lines } from "./lines.ts";
import { skipTitles } from "./titles.ts";

const SIZE = /^(\d+)(?:\s*[,;]\s*|\s+)(\d+)$/;
/** A clean file already holds the rows as a grid keeps them, which saves all work on each. */
const CLEAN_CELLS = /^[1-9\n]*(?:S[1-9\n]*G|G[1-9\n]*S)[1-9\n]*$/;
const EXPECTED_SIZE = 'expected a size line such as "3 4"';
/** A line that starts with a spreadsheet's `#N/A`, `#DIV/0!` or `####`, and so reads as a comment. */
const ERROR_VALUE_ROW = lazyPattern(
  String.raw`^[ \t,;"]*#(?:[¡¿]?\p{Lu}[\p{Lu}/][\p{Lu}\d/!?_]*|##+)(?![^\s,;"]).*`,
  "m",
);

interface Size {
  readonly line: Line;
  readonly rows: number;
  readonly columns: number;
  readonly margin: number;
}

/** Reads titles, if any, and then puzzles: each a size line and its rows. */
export function readText(source: Source, maxPuzzles: number): Grid[] {
  const lines = new Lines(source);
  const grids: Grid[] = [];
  let size: Size | undefined = firstSize(lines, source.text);
  while (size) {
    const { line, rows, columns }: Size = size;
    checkRoomForPuzzle(grids.length, maxPuzzles, line);
    checkSide(rows, "row", line);
    checkSide(columns, "column", line);
    try {
      const read = lines.takeBlock(rows, columns, CLEAN_CELLS) ?? readRows(lines, size);
      // An extra row may hold the S or G, so it is the better thing to report.
      const next = nextSize(lines, size);
      grids.push(typeof read === "string" ? { rows, columns, cells: read } : read.finish(line));
      size = next;
    } catch (error) {
      checkSkippedRow(lines, size as Size);
      throw error;
    }
  }
  return grids;
}

function firstSize(lines: Lines, text: string): Size {
  const first = lines.next();
  if (!first) {
    const message = `found no puzzle in the input; ${EXPECTED_SIZE} and its rows, or JSON`;
    throw new InputError("empty_input", message);
  }
  const untitled = sizeOn(first);
  if (untitled) return untitled;
  const { below, suspect } = skipTitles(first, lines);
  const size = below && sizeOn(below);
  if (size) return size;
  if (/[\r\n]/.test(text.trim())) {
    if (text.includes('"grid"')) throw missingSize(first, ', or "#" before a line above JSON');
    throw missingSize(suspect);
  }
  const message = `found everything on one line; ${EXPECTED_SIZE} with rows below it`;
  throw suspect.refusal("single_line", message);
}

function nextSize(lines: Lines, previous: Size): Size | undefined {
  const line = lines.next();
  const size = line && sizeOn(line);
  if (!line || size) return size;
  const { below, suspect } = skipTitles(line, lines);
  if (below === line) {
    const expected = `expected ${count(previous.rows, "row")}, as the size line says`;
    throw line.refusal("extra_row", `found one row too many; ${expected}`);
  }
  if (below && !sizeOn(below)) throw missingSize(suspect);
  throw missingSize(line, ', or "#" before a title that is not at the top');
}

function sizeOn(line: Line): Size | undefined {
  const fields = fieldsOf(line);
  const match = SIZE.exec(fields.content);
  if (!match) return undefined;
  return { line, rows: Number(match[1]), columns: Number(match[2]), margin: marginOf(fields) };
}

function readRows(lines: Lines, size: Size): GridBuilder {
  const builder = new GridBuilder(size.columns);
  while (builder.rowCount < size.rows) {
    const line = lines.next();
    if (!line) throw missingRows(size, builder.rowCount);
    try {
      builder.add(readRow(line, size), line);
    } catch (error) {
      // Where the next puzzle has begun, the fault is not in that line's cells.
      const below = lines.next();
      if (isBorneOut(sizeOn(line.from(indexOfCell(line, size.columns))), below)) {
        const message =
          "found the next size line run on from this row; expected a line end between";
        throw reworded(error as InputError, message);
      }
      throw isBorneOut(sizeOn(line), below) ? missingRows(size, builder.rowCount) : error;
    }
  }
  return builder;
}

/** Whether the line below is as wide as this size says. */
function isBorneOut(size: Size | undefined, below: Line | undefined): boolean {
  return below !== undefined && fieldsOf(below).content.replace(/\W/g, "").length === size?.columns;
}

function missingSize(line: Line, advice = ""): InputError {
  const message = `found ${quote(line.text.trim())}; ${EXPECTED_SIZE}${advice}`;
  return line.refusal("missing_size", message);
}

/** Refuses a row that was skipped as a comment, as any later fault may come of that. */
function checkSkippedRow(lines: Lines, size: Size): void {
  const line = lines.searchFrom(size.line, ERROR_VALUE_ROW());
  if (line && fieldsOf(line).content.split(/[\s,;]+/).length === size.columns) readRow(line, size);
}

function missingRows(size: Size, found: number): InputError {
  const message = `found ${count(found, "row")} below this size line; expected ${count(size.rows, "row")}`;
  return size.line.refusal("missing_rows", message);
}
