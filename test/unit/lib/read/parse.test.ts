import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { encode } from "iconv-lite";
import { describe, expect, test } from "vitest";
import { parse, solve } from "../../../../lib/index.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { errorOf, GRID } from "../../../support/grids.ts";

const CLEAN = SAMPLES[0].text;
const JSON_PUZZLE = '{"grid": ["1S23", "4567", "89G1"]}';
const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
/** In the tables a `/` is a line end. */
const file = (input) => (typeof input === "string" ? input.replaceAll("/", "\n") : input);

test.each([
  ["a byte-order mark in a string", `\ufeff${CLEAN}`],
  ["UTF-16 BE JSON", utf16(`\ufeff${JSON_PUZZLE}`).swap16()],
  ["Ctrl-Z inside a row", CLEAN.replace("S", "S\x1a")],
  ["a size with an x", "3x4/1S23/4567/89G1"],
  ["a size with names", "Title/N=3 M=4//1 S 2 3/4567/89G1"],
  ["a size with a note", "3 4 # from S to G/1S23/4567/89G1"],
  ["a full-width size in column B", ",３×４,,,/,1,S,2,3/,4,5,6,7/,8,9,G,1"],
  [
    "comments that only resemble error values",
    Buffer.from("3 4\n1S23\n# N/A\n#REF! 2\n4567\n89G1"),
  ],
  [
    "other JSON keys",
    '{"id": 7, "a": -1.5e3, "b": "S12G", "grid": ["1S23", "4567", "89G1"], "c": true, "d": null}',
  ],
  ["clean rows with CR between", CLEAN.replaceAll("\n", "\r")],
  ["titles with digits", `Test 12345/PAST 2020-04/====/${CLEAN}`],
  ["a title in brackets", `[Sample 1]/${CLEAN}`],
  ["a spreadsheet's header and comment", 'N,M,,/3,4,,/"# note, quoted",,,/1,S,2,3/4,5,6,7/8,9,G,1'],
  ["a table that starts in column B", ",3,4,,/,1,S,2,3/,4,5,6,7/,8,9,G,1"],
  ["a row in each spreadsheet cell", '3,4/"1S23",/4567,/"8 9 G 1",'],
  ["rows indented by a tab", "3 4/\t1S23/\t4 5 6 7/\t89G1"],
  [
    "JSON with escapes, comments and rows with spaces",
    '# a/{"grid":/# b/["\\uff11s23", "4 5 6 7", " 89G1"]}',
  ],
  ["an array of one", `[${JSON_PUZZLE}]`],
  ["rows as arrays of cells", '{"grid": [[1, "s", 2.0, "３"], "4567", ["8", 9, "\\u0047", 1]]}'],
  ["a JSON escape for an invisible character", '{"grid": ["1S\\u200b23", "4567", "89G1"]}'],
  ["a final Ctrl-Z", `${CLEAN}\x1a`],
  [
    "Ctrl-Z as padding, after Shift_JIS",
    encode(`入力例\n${CLEAN.trim()}\x1a\x1a\r\n`, "shift_jis"),
  ],
  ["a final Ctrl-Z after JSON in UTF-16", utf16(`\ufeff${JSON_PUZZLE}\x1a`)],
  ["a title that happens to be Shift_JIS", latin1(`S\xf6r 1\n${CLEAN}`)],
  [
    "a title whose letters were lost in an earlier decoding",
    `R\ufffdtsel/\ufffd\ufffd\ufffd 1/${CLEAN}# \ufffd`,
  ],
])("reads %s", (_, input) => {
  expect(parse(file(input))).toEqual([GRID]);
});

test("reads several puzzles in order, joined files included", () => {
  const grids = parse(SAMPLES.map(({ text }) => `\ufeff${text}`).join(""));
  expect(grids.map(({ cells }) => cells)).toEqual([
    "1S23\n4567\n89G1",
    "S134258976G",
    "S12\n4G7\n593",
  ]);
});

test("the manual's spreadsheet gets the answers that the manual gives", () => {
  const manual = readFileSync("docs/input.md", "utf8");
  const [, first, second, csv] = /answers (\d+) and (\d+):\s+```csv\n(.*?)```/s.exec(manual);
  expect(parse(csv).map((grid) => solve(grid).moves)).toEqual([+first, +second]);
});

test("reads JSON Lines, and objects that are spread over lines", () => {
  const spread = JSON.stringify(JSON.parse(JSON_PUZZLE), null, 2);
  expect(parse(`${JSON_PUZZLE}\r\n\n${JSON_PUZZLE}\n${spread}\n`)).toEqual([GRID, GRID, GRID]);
});

test("a row of two cells is not mistaken for a size line", () => {
  expect(parse(file("2 2/S G/1 2/1 2/G S")).map(({ cells }) => cells)).toEqual(["SG\n12", "GS"]);
});

describe("refuses", () => {
  test.each([
    ["1S23/4567/89G1", "missing_size", 1, 1, '"1S23"'],
    ["Title/1S23/3 4/1S23/4567/89G1", "missing_size", 2, 1, '"1S23"'],
    ["１ ｓ ０/3 4/1S23/4567/89G1", "missing_size", 1, 1, "size line"],
    ["S13425x976G/1 2/SG", "missing_size", 1, 1, '"S13425x976G"'],
    ["Set/2/1234/4567/S9G1", "missing_size", 3, 1, /"1234".*size line is missing/],
    ["4x3/1S23/4567/89G1", "missing_size", 2, 1, "rows, then columns"],
    ["1 2/SG/Next/１×２/SG", "missing_size", 5, 1, "size line is missing"],
    ["3 4 5/1S23/4567/89G1", "missing_size", 2, 1, "size line is missing"],
    ["1S3/S5G", "missing_size", 1, 1, '"1S3"'],
    ["dear/reader", "missing_size", 1, 1, "no puzzle"],
    [JSON.stringify(JSON_PUZZLE), "single_line", 1, 1, "on one line"],
    ["2 2/1S/G11 2/SG", "bad_cell", 3, 1, "a row of 2 cells"],
    ["4 3/1S23/4567/89G1", "row_length", 2, 1, "rows, then columns"],
    ["2 4/1S23/4567/89G1", "missing_marker", 1, 1, "no G in the 2 rows"],
    ["1 13/1.23457E+12", "bad_cell", 2, 1, /spreadsheet.*as text/],
    ['1;13/"1,2e12";', "bad_cell", 2, 2, /spreadsheet.*as text/],
    ["1 4/4E67", "bad_cell", 2, 2, '"E"; expected S'],
    ['2;2/S;G/"#REF!";1/1;2/S;G', "bad_cell", 3, 2, '"#REF!"'],
    ["#REF!,3/#REF!,S,G/1 2/SG", "missing_size", 2, 1, "looks like a row"],
    ['{"rows": ["SG"]}', "bad_json", 1, 10, /"rows".*under "grid"/],
    ['{"id": 7}', "bad_json", 1, 1, 'no key "grid"'],
    ['{"grid": ["SG"], "grid": ["GS"]}', "bad_json", 1, 19, 'a second "grid"'],
    ['{"grid": ["SG"], "next": {"grid": ["GS"]}}', "bad_json", 1, 26, 'null for "next"'],
    ['{"grid": ["SG"], "id": 1.2.3}', "bad_json", 1, 27, '"," or "}"'],
    ['{"grid": ["SG"], "id": yes}', "bad_json", 1, 24, 'null for "id"'],
    ['{"grid": ["SG"] "id": 7}', "bad_json", 1, 17, '"," or "}"'],
    ['{grid: ["SG"]}', "bad_json", 1, 2, "in double quotes"],
    [`{"grid": ['SG']}`, "bad_json", 1, 11, "in double quotes"],
    [`${JSON_PUZZLE}/1 2/SG`, "bad_json", 2, 1, "cannot mix JSON and text"],
    [Buffer.from("2,3,\n# note\n#N/A,5,6\nS,1,G"), "bad_cell", 3, 1, '"#N/A"'],
    ["3 4/1S23/#TODO fix/89G1", "missing_rows", 1, 1, "2 rows"],
    [Buffer.from("1 3\nS\t#DIV/0!\tG"), "bad_cell", 2, 3, '"#DIV/0!"'],
    ["1,3/S,2.0,G", "bad_cell", 2, 3, '"2.0"'],
    ["1 3/S 10 G", "bad_cell", 2, 3, '"10"'],
    ["3,1/S,/2.0,/G,", "bad_cell", 3, 1, '"2.0"'],
    ["\u200b1 3/\u2066S\u200d\u200ex\u200bG", "bad_cell", 2, 5, '"x"'],
    ["3 41S23456789G1", "single_line", 1, 1, "on one line"],
    ["Sample 13 41S23456789G1/", "single_line", 1, 1, "on one line"],
    ["0 4/SG", "bad_size", 1, 1, "0 rows"],
    ["3 4/1S23/456/89G1", "row_length", 3, 1, /3 cells.* 4/],
    ["3 3/1 S 2/4 5/8 9 G", "row_length", 3, 1, /2 cells.* 3/],
    ["3 4/1S23/89G1", "missing_rows", 1, 1, /2 rows.* 3/],
    ["3,4,,/1,S,2,3/,,,/8,9,G,1", "missing_rows", 1, 1, "2 rows"],
    ["3 4/1S23/#567/89G1", "missing_rows", 1, 1, "2 rows"],
    ["3 4/1S23/4567/89G1/1234", "extra_row", 5, 1, "3 rows"],
    ["3 4/1S23/4507/89G1", "bad_cell", 3, 3, '"0"'],
    ["# a\r\n\r3 4\r\n1S23\n\n  ４, ５, ｘ, ７\r89G1", "bad_cell", 6, 9, '"x"'],
    ["1 2/SG/1 3/S😀G", "bad_cell", 4, 2, '"😀"'],
    ["1 4/1,S2,G", "bad_cell", 2, 3, '"S2" as one cell'],
    ['1 4/1S"2G', "bad_cell", 2, 3, '"\\""'],
    ["1 3/S,,1,G", "empty_cell", 2, 3, "an empty cell"],
    ["1 3/S; ;1;G", "empty_cell", 2, 3, "an empty cell"],
    ["1 3/S\t\t1\tG", "empty_cell", 2, 3, "an empty cell"],
    ['1 3/"S" "" "1" "G"', "empty_cell", 2, 6, "an empty cell"],
    ["1,3/,S,1,G", "empty_cell", 2, 1, "an empty cell"],
    ["1\t3/\tS\t1\tG", "empty_cell", 2, 1, "an empty cell"],
    ["3 4/1S23/45S7/89G1", "duplicate_marker", 3, 3, "a second S"],
    ['1 3/"G","S","g"', "duplicate_marker", 2, 10, "a second G"],
    ["1 2/SG//1 2/S1", "missing_marker", 4, 1, "no G"],
    ['{"grid": [1, 2]}', "bad_json", 1, 11, "grid[0] to be a string"],
    ['{"grid": []}', "bad_json", 1, 11, "grid[0] to be a string"],
    ['{"grid": "SG"}', "bad_json", 1, 10, "an array of strings"],
    ['{"grid": ["SG",]}', "bad_json", 1, 16, "grid[1] to be a string"],
    ['{"grid": ["SG/]}', "bad_json", 1, 11, "closed on its own line"],
    ['{"grid": ["SG"]', "bad_json", 1, 16, "end of the input"],
    ['{"grid": ["SG"]},/{"grid": ["SG"]}', "bad_json", 1, 17, "in one array"],
    ['{"grid": ["SG"]}/{"grid": ["Sx"]}', "bad_cell", 2, 13, '"x"'],
    ['{"grid": [["S", 10, "G"]]}', "bad_cell", 1, 17, '"10"'],
    ['{"grid": [["S", 2.5, "G"]]}', "bad_cell", 1, 17, '"2.5"'],
    ['{"grid": [["S", -1, "G"]]}', "bad_cell", 1, 17, '"-1"'],
    ['{"grid": [["S", 12, "G"]]}', "bad_cell", 1, 17, '"12"'],
    ['{"grid": [["S", "", "G"]]}', "empty_cell", 1, 18, "an empty cell"],
    ['{"grid": [["S", null, "G"]]}', "bad_json", 1, 17, "grid[0][1] to be a string"],
    ['{"grid": [["S", "G"],/[1]]}', "row_length", 2, 1, /1 cell.* 2/],
    ['{"grid": [["S", 1.0,/"S"]]}', "duplicate_marker", 2, 2, "a second S"],
    ['["1S", "G2"]', "bad_json", 1, 2, "a puzzle"],
    ["[]", "empty_input", 1, 2, "an empty array"],
    ['{"grid": [""]}', "bad_size", 1, 12, "0 columns"],
    ['{"grid": [/ "1S",/ "Gx"/]}', "bad_cell", 3, 4, '"x"'],
    ['{"grid": ["\\u0053Gx"]}', "bad_cell", 1, 12, '"x"'],
    ['[{"grid": ["SG"]},/{"grid": ["SG", "1"]}]', "row_length", 2, 18, /1 cell.* 2/],
    ["1 2/😀\ufffd", "bad_encoding", 2, 2, "cannot be read"],
    [latin1('{"grid": ["S\xe9 G"]}'), "bad_encoding", 1, 13, "cannot be read"],
    [utf16("\ufeff1 2\nSG").subarray(0, -1), "bad_encoding", 2, 2, "cannot be read"],
  ])("%j as %s at %i:%i", (input, code, line, column, words) => {
    expect(errorOf(file(input))).toMatchObject({ code, line, column });
    expect(errorOf(file(input)).message).toMatch(words);
    expect(errorOf(file(input)).message).not.toContain("curl");
  });

  test.each(["", " \r\n", ",,,\n", "# only a comment\n", "\ufeff"])("%j as empty", (input) => {
    expect(errorOf(input)).toMatchObject({ code: "empty_input", line: undefined });
  });

  test.each([
    ["binary", latin1("PK\x03\x04\x14\0")],
    ["binary", gzipSync(CLEAN)],
    ["binary", latin1("\xff\xfe\0\x003\0\0\0")],
    ["UTF-16 with no byte-order mark", utf16(CLEAN)],
    ["RTF", "{\\rtf1\\ansi\n3 4\\\n1S23}"],
  ])("a file that is not text, and names its kind: %s", (kind, input) => {
    const message = expect.stringContaining(kind);
    expect(errorOf(input)).toMatchObject({ code: "unsupported_file", message });
  });
});

test("an error quotes only the start of a line, and escapes terminal control codes", () => {
  expect(errorOf(`1 2\nSG\n1\x1b[2J\x9b\u2028${"x".repeat(500)}`).message).toContain(
    `"1\\u001b[2J\\u009b\\u2028${"x".repeat(17)}"...`,
  );
});

test.each([[undefined], [17], [{ grid: ["SG"] }]])("parse(%j) is a TypeError", (input) => {
  expect(() => parse(input)).toThrow(TypeError);
});
