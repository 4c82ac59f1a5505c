import { count, quote } from "../messages.ts";
import { CELLS, DELIMITERS, PADDING, SEPARATORS } from "./characters.ts";
import { ParseError, type Span } from "./parse-error.ts";

const EXPECTED_CELL = "expected S, G or a digit from 1 to 9";
const SEPARATOR = new RegExp(`[${SEPARATORS}]`);
const INVALID_CHARACTER = new RegExp(`[^${CELLS}${SEPARATORS}]`, "u");
const CLEAN_ROW = /^[1-9SG]*$/;
/** Matches "1,S,2,3,,". */
const CLEAN_CSV_ROW = /^[1-9SG](?:,[1-9SG])*,*$/;
/** Matches "1S23" and `1,"S",2,3,,`, but not the size line "1 11". */
const ROW = new RegExp(
  `^[${PADDING}]*(?:[${CELLS}]+|[${CELLS}](?:[${PADDING}]+[${CELLS}])+)[${PADDING}]*$`,
);
/** Matches the `"S"` in `1,"S",2`. */
const QUOTED_FIELD = new RegExp(`(?<![^${SEPARATORS}])"([^"]*)"(?![^${SEPARATORS}])`, "g");
/** Matches the "2.0" in "S,2.0,G". */
const INVALID_FIELD = new RegExp(
  `(?<![^${SEPARATORS}])[${CELLS}]*[^${CELLS}${SEPARATORS}][^${SEPARATORS}]*`,
);
/** Matches ", ," and two tabs. */
const EMPTY_CELL = new RegExp(String.raw`[${DELIMITERS}]\s*[${DELIMITERS}]|\t[^\S\t]*\t`);
/** Matches "1.23457E+12" and "1,2e12", but not the typo "4E67". */
const NUMBER_WITH_EXPONENT = /^\d(?:[.,]\d+E\+?|E\+)\d+$/i;

/** A line with spaces for its quotes. Each character keeps its index. */
interface Fields {
  /** The index of the first field. */
  readonly start: number;
  /** From the first field to the last. */
  readonly content: string;
  /** The number of empty cells before the first field. */
  readonly margin: number;
}

/**
 * Returns a row's cells with nothing between them: "1S23" for `1, s, "2", 3`. Up to `maxMargin`
 * empty cells may come first. `columns` is undefined for a row that sets the grid's width.
 */
export function parseRow(row: Span, columns: number | undefined, maxMargin = 0): string {
  if (CLEAN_ROW.test(row.text)) return row.text;
  if (CLEAN_CSV_ROW.test(row.text)) return row.text.replace(/,/g, "");
  const fields = fieldsOf(row.text);
  const { start, content, margin } = fields;
  if (margin <= maxMargin && CLEAN_ROW.test(content)) return content;

  const invalid = INVALID_CHARACTER.exec(content);
  if (invalid) throw badCellError(row, fields, invalid, columns);
  if (margin > maxMargin) throw emptyCellError(row);
  const emptyAt = content.search(EMPTY_CELL);
  if (emptyAt !== -1) throw emptyCellError(row, start + emptyAt + 1);

  const longCell = SEPARATOR.test(content) && /\w\w+/.exec(content);
  if (longCell) {
    const cells = columns ? count(columns, "cell") : "cells";
    const expected = `a row of ${cells}, with separators between all of them or between none`;
    const message = `found ${quote(longCell[0])} as one cell; expected ${expected}`;
    throw new ParseError("bad_cell", message, row, start + longCell.index);
  }
  return content.replace(/\W/g, "").toUpperCase();
}

/** Parses a JSON value that must be exactly one cell. */
export function parseCell(value: Span): string {
  const cell = parseRow(value, 1);
  if (cell.length === 1) return cell;
  if (!cell) throw emptyCellError(value);
  throw new ParseError("bad_cell", `found ${quote(value.text)}; ${EXPECTED_CELL}`, value);
}

/** The number of cells in a line, or 0 if the line is not a row. It never throws. */
export function widthOfRow(text: string): number {
  return ROW.test(text) ? text.replace(/\W/g, "").length : 0;
}

export function fieldsOf(line: string): Fields {
  const plain = withoutQuotes(line);
  let start = 0;
  let end = plain.length;
  while (start < end && SEPARATOR.test(plain[start])) start++;
  while (start < end && SEPARATOR.test(plain[end - 1])) end--;
  const content = plain.slice(start, end);

  // A tab counts as an empty cell only in a tab-separated line. In any other, it is an indent.
  const delimiters = content.includes("\t") ? `${DELIMITERS}\t` : DELIMITERS;
  let margin = 0;
  for (let at = 0; at < start; at++) if (delimiters.includes(plain[at])) margin++;
  return { start, content, margin };
}

/** The quotes of an empty field become tabs, so that EMPTY_CELL still matches it. */
function withoutQuotes(line: string): string {
  if (!line.includes('"')) return line;
  const pad = (field: string): string => (field.trim() ? ` ${field} ` : `\t${field}\t`);
  // Every second part is a quoted field. This is twice as fast as `replace`.
  return line.split(QUOTED_FIELD).reduce((text, part, at) => text + (at % 2 ? pad(part) : part));
}

function badCellError(
  row: Span,
  { start, content }: Fields,
  invalid: RegExpExecArray,
  columns?: number,
): ParseError {
  if (content.includes("\ufffd")) {
    const message = "found text that cannot be read; save the file as UTF-8";
    return new ParseError("bad_encoding", message, row, start + content.indexOf("\ufffd"));
  }
  if (NUMBER_WITH_EXPONENT.test(content)) {
    const found = `${quote(content)}, a row that a spreadsheet has turned into a number`;
    const advice = "format the column as text, and enter the row again";
    return new ParseError("bad_cell", `found ${found}; ${advice}`, row, start);
  }
  // Names the whole cell: "2.0" in `S,2.0,G`, and "x" in "SxG".
  const hasFields = SEPARATOR.test(content) || columns === 1;
  const { 0: cell, index } = (hasFields && INVALID_FIELD.exec(content)) || invalid;
  const message = `found ${quote(cell)}; ${EXPECTED_CELL}, and nothing else in a row`;
  return new ParseError("bad_cell", message, row, start + index);
}

function emptyCellError(row: Span, index = 0): ParseError {
  return new ParseError("empty_cell", `found an empty cell; ${EXPECTED_CELL}`, row, index);
}
