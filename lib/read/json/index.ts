import type { Grid } from "../../grid.ts";
import { quote } from "../../messages.ts";
import type { Source } from "../decode/invisible.ts";
import { checkRoomForPuzzle, checkSide, GridBuilder } from "../grid-builder.ts";
import { readCell, readRow } from "../row.ts";
import type { Line } from "../text/lines.ts";
import { JsonScanner } from "./scanner.ts";

const PUZZLE = 'a puzzle such as {"grid": ["1S23", "4567", "89G1"]}';

/** Reads an array of `{"grid": [...]}`, or one after another, as in JSON Lines. */
export function readJson(source: Source, maxPuzzles: number): Grid[] {
  const json = new JsonScanner(source);
  const grids: Grid[] = [];
  const inArray = json.take("[");
  if (inArray && json.peek() === "]") {
    throw json.mark().refusal("empty_input", `found an empty array; expected ${PUZZLE}`);
  }
  do {
    if (json.peek() === "{") checkRoomForPuzzle(grids.length, maxPuzzles, json.mark());
    grids.push(readPuzzle(json));
  } while (inArray ? json.take(",") : json.peek() === "{");
  if (inArray) json.expect("]", '"," or "]" after a puzzle');
  json.expect("", "the end of the input (several puzzles go in one array, or one to a line)");
  return grids;
}

function readPuzzle(json: JsonScanner): Grid {
  const start = json.mark();
  json.expect("{", PUZZLE);
  const key = json.string();
  if (!key) throw json.unexpected('the key "grid"');
  if (key.text !== "grid") {
    throw key.refusal("bad_json", `found the key ${quote(key.text)}; expected only "grid"`);
  }
  json.expect(":", '":" after the key');
  json.expect("[", '"grid" to be an array of strings, or of arrays');
  const builder = readRows(json);
  json.expect("]", '"," or "]" after a row');
  json.expect("}", '"}", as "grid" is the only key');
  return builder.finish(start);
}

function readRows(json: JsonScanner): GridBuilder {
  let builder: GridBuilder | undefined;
  do {
    const { cells, line, cellLines } = readJsonRow(json, builder?.rowCount ?? 0);
    if (!builder) {
      checkSide(cells.length, "column", line);
      builder = new GridBuilder(cells.length);
    }
    checkSide(builder.rowCount + 1, "row", line);
    builder.add(cells, line, cellLines);
  } while (json.take(","));
  return builder;
}

function readJsonRow(
  json: JsonScanner,
  row: number,
): { cells: string; line: Line; cellLines?: Line[] } {
  const text = json.string();
  if (text) return { cells: readRow(text, { margin: 0 }), line: text };

  const line = json.mark();
  if (!json.take("[")) throw json.unexpected(`grid[${row}] to be a string, or an array of cells`);
  const cellLines: Line[] = [];
  do {
    const cell = json.string() ?? json.number();
    if (!cell)
      throw json.unexpected(`grid[${row}][${cellLines.length}] to be a string or a number`);
    checkSide(cellLines.push(cell), "column", line);
  } while (json.take(","));
  json.expect("]", '"," or "]" after a cell');
  return { cells: cellLines.map(readCell).join(""), line, cellLines };
}
