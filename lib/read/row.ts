import type { InputError } from "../input-error.ts";
import { lazyPattern } from "../lazy-pattern.ts";
import { quote } from "../messages.ts";
import type { Line } from "./text/lines.ts";

const CLEAN_ROW = /^[1-9SG]*$/;
const WIDE_OR_QUOTED = /[！-～"]/;
const FULL_WIDTH = /[！-～]/g;
const FULL_WIDTH_SHIFT = "！".charCodeAt(0) - "!".charCodeAt(0);
const QUOTED_FIELD = /(?<![^\s,;])"([^"]*)"(?![^\s,;])/g;
const SEPARATOR = /[\s,;]/;
const CHARACTER = lazyPattern(String.raw`\P{M}\p{M}*`, "g");
const EXPECTED_CELL = "expected S, G or a digit from 1 to 9";

/** A line in ASCII, without its quotes. Each character keeps its place. */
interface Fields {
  readonly padding: string;
  /** From the first field to the last. */
  readonly content: string;
}

/** What a size line says of its rows. The first `margin` spreadsheet columns may be empty. */
interface Layout {
  readonly margin: number;
  readonly columns?: number;
}

export function fieldsOf(line: Line): Fields {
  const plain = WIDE_OR_QUOTED.test(line.text) ? unquoted(narrowed(line)) : line.text;
  let start = 0;
  let end = plain.length;
  while (start < end && SEPARATOR.test(plain[start])) start++;
  while (start < end && SEPARATOR.test(plain[end - 1])) end--;
  return { padding: plain.slice(0, start), content: plain.slice(start, end) };
}

/** How many empty cells stand before the first field. A tab is one only where tabs separate. */
export function marginOf({ padding, content }: Fields): number {
  if (!padding) return 0;
  return padding.replace(content.includes("\t") ? /[^,;\t]/g : /[^,;]/g, "").length;
}

/** A row's cells with nothing between. */
export function readRow(line: Line, { margin, columns }: Layout): string {
  if (CLEAN_ROW.test(line.text)) return line.text;

  const fields = fieldsOf(line);
  const { padding, content } = fields;
  if (!padding && CLEAN_ROW.test(content)) return content;
  const separated = SEPARATOR.test(content);
  const stranger = content.search(/[^1-9SGsg\s,;]/);
  if (stranger !== -1) {
    const cell = separated || columns === 1 ? fieldPattern(content) : CHARACTER();
    throw badCell(line, padding.length + stranger, cell);
  }

  if (marginOf(fields) > margin) throw emptyCell(line);
  const gap = content.search(/[,;]\s*[,;]|\t[^\S\t]*\t/);
  if (gap !== -1) throw emptyCell(line, padding.length + gap + 1);

  const crowded = separated && /\w\w+/.exec(content);
  if (crowded) throw crowdedCell(line, crowded[0], padding.length + crowded.index);
  return content.replace(/\W/g, "").toUpperCase();
}

/** A string that has to be exactly one cell. */
export function readCell(line: Line): string {
  const cell = readRow(line, { margin: 0, columns: 1 });
  if (cell.length === 1) return cell;
  throw cell ? crowdedCell(line, line.text) : emptyCell(line);
}

/** Where in its line a row's cell stands, the cells being counted from 0; or else the line's end. */
export function indexOfCell(line: Line, cell: number): number {
  return [...narrowed(line).matchAll(/\w/g)][cell]?.index ?? line.text.length;
}

function narrowed({ text }: Line): string {
  return text.replace(FULL_WIDTH, (wide) =>
    String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT),
  );
}

/** An empty field becomes two tabs, so that between cells it is still seen as empty. */
function unquoted(text: string): string {
  if (!text.includes('"')) return text;
  return text.replace(QUOTED_FIELD, (_, field) => (field.trim() ? ` ${field} ` : `\t${field}\t`));
}

/** Only the strongest separator in a line parts its fields, so that `2,0` and `n a` stay whole. */
function fieldPattern(content: string): RegExp {
  const separator = [...";\t,"].find((one) => content.includes(one)) ?? "\\s";
  return new RegExp(`"[^"\\s]+"|[^\\s,;](?:[^${separator}]*[^\\s,;])?`, "g");
}

/** Quotes the whole `cell` in which the fault lies. */
function badCell(line: Line, fault: number, cell: RegExp): InputError {
  const { 0: found, index } = [...narrowed(line).matchAll(cell)].findLast(
    (match) => match.index <= fault,
  ) ?? { 0: line.text[fault], index: fault };
  const message = `found ${quote(found.replace(/^"(.+)"$/, "$1"))}; ${EXPECTED_CELL}`;
  return line.refusal("bad_cell", message, index);
}

function crowdedCell(line: Line, cell: string, index = 0): InputError {
  const message = `found ${quote(cell)} as one cell; expected a single character`;
  return line.refusal("bad_cell", message, index);
}

function emptyCell(line: Line, index = 0): InputError {
  return line.refusal("empty_cell", `found an empty cell; ${EXPECTED_CELL}`, index);
}
