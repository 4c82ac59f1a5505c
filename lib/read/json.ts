import type { Grid } from "../grid.ts";
import { quote } from "../messages.ts";
import { checkPuzzleCount, checkSide, GridBuilder } from "./grid-builder.ts";
import { JsonScanner } from "./json-scanner.ts";
import { ParseError, type Span } from "./parse-error.ts";
import { parseCell, parseRow } from "./row.ts";

export type InputSyntax = "text" | "json-objects" | "json-array";

const A_PUZZLE = 'a puzzle such as {"grid": ["1S23", "4567", "89G1"]}';
/** Matches "[Sample 1]" with another line below it. */
const BRACKETED_TITLE = /^[[{][^"[\]{}\r\n]+[\]}].*[\r\n]\s*\S/;

interface Row {
  readonly cells: string;
  readonly span: Span;
  readonly cellSpans?: Span[];
}

/** The input is JSON if it starts with `{` or `[`, after any spaces and comments. */
export function syntaxOf(text: string): InputSyntax {
  const start = new JsonScanner(text).lookAhead(1_000);
  if (!/^[[{]/.test(start) || BRACKETED_TITLE.test(start)) return "text";
  return start.startsWith("{") ? "json-objects" : "json-array";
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
    grids.push(parseMembers(json, start));
  } while (isArray ? json.take(",") : json.peek() === "{");
  if (isArray) json.expect("]", '"," or "]" after a puzzle');
  const rule = "puzzles go in one array or one on each line, and a file cannot mix JSON and text";
  json.expect("", `the end of the input (${rule})`);
  return grids;
}

function parseMembers(json: JsonScanner, puzzleStart: Span): Grid {
  let builder: GridBuilder | undefined;
  do {
    const key = json.takeString();
    if (!key) throw json.unexpected('a key such as "grid", in double quotes');
    json.expect(":", '":" after the key');
    if (key.text === "grid") {
      if (builder) throw new ParseError("bad_json", 'found a second "grid"; expected one', key);
      builder = parseRows(json);
    } else if (!json.skipScalar()) {
      // An array or an object could hold a puzzle, so it is not skipped.
      const value = `a string, number, boolean or null for ${quote(key.text)}`;
      throw json.unexpected(`${value} (the rows go under "grid")`);
    }
  } while (json.take(","));
  json.expect("}", '"," or "}" after a value');
  if (builder) return builder.finish(puzzleStart);
  throw new ParseError("bad_json", `found no key "grid"; expected ${A_PUZZLE}`, puzzleStart);
}

function parseRows(json: JsonScanner): GridBuilder {
  json.expect("[", '"grid" to be an array of strings, or of arrays');
  let builder: GridBuilder | undefined;
  do {
    const { cells, span, cellSpans } = parseNextRow(json, builder);
    if (!builder) {
      checkSide(cells.length, "column", span);
      builder = new GridBuilder(cells.length, "the first row sets the width");
    }
    checkSide(builder.rowCount + 1, "row", span);
    builder.addRow(cells, span, cellSpans);
  } while (json.take(","));
  json.expect("]", '"," or "]" after a row');
  return builder;
}

/** A row is a string, or an array of cells. `above` has the rows before it. */
function parseNextRow(json: JsonScanner, above: GridBuilder | undefined): Row {
  const string = json.takeString();
  if (string) return { cells: parseRow(string, above?.columns), span: string };

  const span = json.here();
  const name = `grid[${above?.rowCount ?? 0}]`;
  json.expect("[", `${name} to be a string in double quotes, or an array of cells`);
  const cellSpans: Span[] = [];
  do {
    const cell = json.takeString() ?? json.takeNumber();
    if (!cell) {
      const expected = "to be a string in double quotes, or a number";
      throw json.unexpected(`${name}[${cellSpans.length}] ${expected}`);
    }
    cellSpans.push(cell);
    checkSide(cellSpans.length, "column", span);
  } while (json.take(","));
  json.expect("]", '"," or "]" after a cell');
  return { cells: cellSpans.map(parseCell).join(""), span, cellSpans };
}
