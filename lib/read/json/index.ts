import type { Grid } from "../../grid.ts";
import { quote } from "../../messages.ts";
import { checkPuzzleCount, checkSide, GridBuilder } from "../grid-builder.ts";
import { ParseError, type Span } from "../parse-error.ts";
import { parseCell, parseRow } from "../row.ts";
import { JsonScanner } from "./scanner.ts";

const A_PUZZLE = 'a puzzle such as {"grid": ["1S23", "4567", "89G1"]}';

interface Row {
  readonly cells: string;
  readonly span: Span;
  readonly cellSpans?: Span[];
}

/** Parses `{"grid": [...]}` objects: in one array, or one after another as in JSON Lines. */
export function parseJson(text: string, maxPuzzles: number): Grid[] {
  const json = new JsonScanner(text);
  const isArray = json.take("[");
  if (isArray && json.peek() === "]") {
    throw new ParseError("empty_input", `found an empty array; expected ${A_PUZZLE}`, json.here());
  }
  const grids: Grid[] = [];
  do {
    const start = json.here();
    json.expect("{", A_PUZZLE);
    checkPuzzleCount(grids.length + 1, maxPuzzles, start);
    const builder = parseGridProperty(json);
    json.expect("}", '"}", as "grid" is the only key');
    grids.push(builder.finish(start));
  } while (isArray ? json.take(",") : json.peek() === "{");
  if (isArray) json.expect("]", '"," or "]" after a puzzle');
  json.expect("", "the end of the input (several puzzles go in one array, or one on each line)");
  return grids;
}

function parseGridProperty(json: JsonScanner): GridBuilder {
  const key = json.takeString();
  if (!key) throw json.unexpected('the key "grid"');
  if (key.text !== "grid") throw unknownKeyError(key.text, key);
  json.expect(":", '":" after the key');
  json.expect("[", '"grid" to be an array of strings, or of arrays');

  let builder: GridBuilder | undefined;
  do {
    const { cells, span, cellSpans } = parseNextRow(json, builder?.rowCount ?? 0);
    if (!builder) {
      // The first row sets the width.
      checkSide(cells.length, "column", span);
      builder = new GridBuilder(cells.length);
    }
    checkSide(builder.rowCount + 1, "row", span);
    builder.addRow(cells, span, cellSpans);
  } while (json.take(","));
  json.expect("]", '"," or "]" after a row');
  return builder;
}

/** A row is a string, or an array of cells. */
function parseNextRow(json: JsonScanner, rowIndex: number): Row {
  const string = json.takeString();
  if (string) return { cells: parseRow(string, { margin: 0 }), span: string };

  const span = json.here();
  if (!json.take("[")) {
    throw json.unexpected(`grid[${rowIndex}] to be a string, or an array of cells`);
  }
  const cellSpans: Span[] = [];
  do {
    const cell = json.takeString() ?? json.takeNumber();
    if (!cell) {
      throw json.unexpected(`grid[${rowIndex}][${cellSpans.length}] to be a string or a number`);
    }
    cellSpans.push(cell);
    checkSide(cellSpans.length, "column", span);
  } while (json.take(","));
  json.expect("]", '"," or "]" after a cell');
  return { cells: cellSpans.map(parseCell).join(""), span, cellSpans };
}

export function unknownKeyError(key: string, span: Span): ParseError {
  return new ParseError("bad_json", `found the key ${quote(key)}; expected only "grid"`, span);
}
