import { lazyPattern } from "../lazy-pattern.ts";
import { quote } from "../messages.ts";
import { CELLS, CELLS_IN_ANY_CASE, DELIMITERS, SEPARATORS, toHalfWidth } from "./characters.ts";
import { ParseError, type Span } from "./parse-error.ts";

export const SEPARATOR = new RegExp(`[${SEPARATORS}]`);
const EXPECTED_CELL = "expected S, G or a digit from 1 to 9";
const INVALID_CHARACTER = new RegExp(`[^${CELLS_IN_ANY_CASE}${SEPARATORS}]`);
const CHARACTER_WITH_ACCENTS = lazyPattern(String.raw`\P{M}\p{M}*`, "g");
const CLEAN_ROW = new RegExp(`^[${CELLS}]*$`);
/** Matches the `"S"` in `1,"S",2`. */
const QUOTED_FIELD = new RegExp(`(?<![^${SEPARATORS}])"([^"]*)"(?![^${SEPARATORS}])`, "g");
/** Matches ", ," and two tabs. */
const EMPTY_CELL = new RegExp(String.raw`[${DELIMITERS}]\s*[${DELIMITERS}]|\t[^\S\t]*\t`);

/** A line in half-width characters, with spaces for its quotes. Each character keeps its index. */
export interface NormalizedLine {
  /** The separators before the first field. */
  readonly indent: string;
  /** From the first field to the last. */
  readonly content: string;
}

interface RowLayout {
  /** How many empty cells may come before the first cell. */
  readonly margin: number;
  readonly columns?: number;
}

/** Returns a row's cells with nothing between them: "1S23" for `1, s, "2", ３`. */
export function parseRow(row: Span, { margin, columns }: RowLayout): string {
  if (CLEAN_ROW.test(row.text)) return row.text;
  const normalized = normalize(row.text);
  const { indent, content } = normalized;
  if (!indent && CLEAN_ROW.test(content)) return content;

  const invalidAt = content.search(INVALID_CHARACTER);
  if (invalidAt !== -1) throw badCellError(row, indent.length + invalidAt, columns);

  if (marginOf(normalized) > margin) throw emptyCellError(row);
  const emptyAt = content.search(EMPTY_CELL);
  if (emptyAt !== -1) throw emptyCellError(row, indent.length + emptyAt + 1);

  // A row has separators between all of its cells, or between none.
  const longCell = SEPARATOR.test(content) && /\w\w+/.exec(content);
  if (longCell) throw longCellError(row, longCell[0], indent.length + longCell.index);
  return content.replace(/\W/g, "").toUpperCase();
}

/** Parses a JSON value that must be exactly one cell. */
export function parseCell(value: Span): string {
  const cell = parseRow(value, { margin: 0, columns: 1 });
  if (cell.length === 1) return cell;
  throw cell ? longCellError(value, value.text) : emptyCellError(value);
}

export function normalize(line: string): NormalizedLine {
  const plain = withoutQuotes(toHalfWidth(line));
  let start = 0;
  let end = plain.length;
  while (start < end && SEPARATOR.test(plain[start])) start++;
  while (start < end && SEPARATOR.test(plain[end - 1])) end--;
  return { indent: plain.slice(0, start), content: plain.slice(start, end) };
}

/** Counts the empty cells before the first field. Tabs count only in a tab-separated line. */
export function marginOf({ indent, content }: NormalizedLine): number {
  if (!indent) return 0;
  const delimiters = content.includes("\t") ? `${DELIMITERS}\t` : DELIMITERS;
  return [...indent].filter((character) => delimiters.includes(character)).length;
}

/** The number of cells in a row, even if some are bad. */
export function widthOf(row: Span): number {
  return normalize(row.text).content.replace(/\W/g, "").length;
}

/** The index in the text of the cell with this number, counted from 0; or the text's length. */
export function indexOfCell({ text }: Span, cellNumber: number): number {
  return [...toHalfWidth(text).matchAll(/\w/g)][cellNumber]?.index ?? text.length;
}

/** The quotes of an empty field become tabs, so that EMPTY_CELL still matches it. */
function withoutQuotes(line: string): string {
  if (!line.includes('"')) return line;
  const pad = (field: string): string => (field.trim() ? ` ${field} ` : `\t${field}\t`);
  // Every second part is a quoted field. This is twice as fast as `replace`.
  return line.split(QUOTED_FIELD).reduce((text, part, at) => text + (at % 2 ? pad(part) : part));
}

/** Names the whole cell around an invalid character: "2.0" for the "." in `S,2.0,G`. */
export function badCellError(row: Span, index: number, columns?: number): ParseError {
  const { content } = normalize(row.text);
  const hasFields = SEPARATOR.test(content) || columns === 1;
  const pattern = hasFields ? fieldPattern(content) : CHARACTER_WITH_ACCENTS();
  let cell = { text: row.text[index], index };
  for (const match of toHalfWidth(row.text).matchAll(pattern)) {
    if (match.index > index) break;
    cell = { text: match[0].replace(/^"(.+)"$/, "$1"), index: match.index };
  }
  return new ParseError("bad_cell", `found ${quote(cell.text)}; ${EXPECTED_CELL}`, row, cell.index);
}

/** Splits at one kind of separator only, so that "2,0" stays whole in `S;2,0;G`. */
function fieldPattern(content: string): RegExp {
  const separator = [";", "\t", ","].find((one) => content.includes(one)) ?? "\\s";
  return new RegExp(`"[^"\\s]+"|[^${SEPARATORS}](?:[^${separator}]*[^${SEPARATORS}])?`, "g");
}

function longCellError(row: Span, cell: string, index = 0): ParseError {
  const message = `found ${quote(cell)} as one cell; expected a single character`;
  return new ParseError("bad_cell", message, row, index);
}

function emptyCellError(row: Span, index = 0): ParseError {
  return new ParseError("empty_cell", `found an empty cell; ${EXPECTED_CELL}`, row, index);
}
