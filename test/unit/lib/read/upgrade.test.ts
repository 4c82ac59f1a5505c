// Follows the steps that CHANGELOG.md gives for input files.

import { decode, encode } from "iconv-lite";
import { expect, test } from "vitest";
import { parse } from "../../../../lib/index.ts";
import { errorOf, fullWidth, GRID, gridOf, ROWS, textOf } from "../../../support/grids.ts";

const PUZZLE = textOf(ROWS);

test.each([
  ["Order: S 1 2 3", ROWS],
  ["Time limit: 2s", ROWS],
  ["S = start\nG = goal", ROWS],
  ["Week 1, day 3", ["S1", "2G"]],
  ['Format: {"grid": [...]}', ROWS],
  ["Задача\nПример", ROWS],
])("the title %j is skipped once the line of its error starts with #", (title, rows) => {
  const lines = `${title}\n${textOf(rows)}`.split("\n");
  const save = (all) => encode(all.join("\n"), "windows-1251");
  const at = errorOf(save(lines)).line - 1;
  expect(parse(save(lines.with(at, `#${lines[at]}`)))).toEqual([gridOf(rows)]);
});

test.each([
  ["utf-16le", PUZZLE],
  ["utf-16be", PUZZLE],
  ["cp932", fullWidth(PUZZLE)],
  ["gbk", fullWidth(PUZZLE)],
  ["windows-1252", PUZZLE.replace("4567", "4\xa05\xa06\xa07")],
])("a file in %s is refused, and read once it is converted to UTF-8", (encoding, text) => {
  const file = encode(text, encoding);
  expect(errorOf(file).message).toContain("UTF-8");
  expect(parse(decode(file, encoding))).toEqual([GRID]);
});

test("a comment that starts with an error value is skipped once it has a space after the #", () => {
  const file = PUZZLE.replace("4567", "#N/A, for now\n4567");
  expect(errorOf(file).code).toBe("bad_cell");
  expect(parse(file.replace("#", "# "))).toEqual([GRID]);
});
