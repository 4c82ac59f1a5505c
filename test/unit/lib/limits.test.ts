import { encode } from "iconv-lite";
import { expect, test } from "vitest";
import { answerFile } from "../../../lib/answer-file.ts";
import { parse, solve } from "../../../lib/index.ts";
import { LIMITS, MIB } from "../../../lib/limits.ts";
import { puzzleFile } from "../../../tools/bench/shapes.ts";
import { errorOf } from "../../support/grids.ts";

const TEXT = "1 2\nSG\n";
const JSON_PUZZLE = '{"grid":["SG"]}';
const jsonArray = (length) => `[${Array(length).fill(JSON_PUZZLE)}]`;
const jsonGrid = (rows) => JSON.stringify({ grid: rows });

test("5,000 by 5,000 is answered", () => {
  // S and G are in opposite corners, and random digits allow a route with no detour.
  expect(solve(parse(puzzleFile("uniform", 5_000, "far"))[0]).moves).toBe(9_998);
});

test("100,000 puzzles are answered, as text and as JSON", () => {
  expect(answerFile(Buffer.from(TEXT.repeat(100_000))).body).toBe("-1\n".repeat(100_000));
  const { body } = answerFile(Buffer.from(jsonArray(100_000)));
  expect(JSON.parse(Buffer.from(body).toString())).toHaveLength(100_000);
});

test("the limit on a form's boundary, which http.test.ts checks, is 256 characters", () => {
  expect(LIMITS.formBoundaryLength).toBe(256);
});

test("a JSON answer holds the longest routes in full", () => {
  const rows = [`G8642S${"8".repeat(4_989)}13579`];
  const solution = solve(parse(jsonGrid(rows))[0]);
  const { body } = answerFile(Buffer.from(`[${jsonGrid(rows)},${jsonGrid(rows)}]`));
  expect(solution.moves).toBeGreaterThan(39_000);
  expect(JSON.parse(Buffer.from(body).toString())).toEqual([solution, solution]);
});

test.each([
  ["text", TEXT, 64],
  ["JSON", JSON_PUZZLE, 32],
])("%s is accepted at its size limit, and refused one byte over it", (kind, puzzle, mebibytes) => {
  const file = Buffer.alloc(mebibytes * MIB + 1, "\n");
  file.write(puzzle);
  expect(parse(file.subarray(0, -1))).toHaveLength(1);
  const message = expect.stringContaining(`${mebibytes} MiB of ${kind}`);
  expect(errorOf(file)).toMatchObject({ code: "input_too_large", message });
});

test.each([
  ["utf-8", "＃ メモ\n"],
  ["utf-8", "\u200b"],
  ["shift_jis", "＃ メモ\n"],
])(
  "JSON in %s after %j counts as JSON if its first 64 KiB end inside a character",
  (page, start) => {
    for (const shift of ["", " ", "  "]) {
      const file = encode(`${start}${shift}{"grid": [1]}\n# ${"あ".repeat(40_000)}`, page);
      expect(answerFile(file).mediaType).toBe("application/problem+json");
      const tooLarge = Buffer.concat([file], 32 * MIB + 1);
      expect(errorOf(tooLarge).message).toContain("32 MiB of JSON");
    }
  },
);

test("a line is accepted at its length limit, and refused one character over it", () => {
  const withRow = (length) => `1 2\n${"SG".padEnd(length)}`;
  expect(parse(withRow(1_000_000))).toHaveLength(1);
  expect(errorOf(withRow(1_000_001)).code).toBe("line_too_long");
});

test.each([
  ["5,001 rows", "grid_too_large", "5,000 rows", () => "5001 1\n"],
  ["5,001 columns", "grid_too_large", "5,000 columns", () => "1 5001\n"],
  ["a size of 400 digits", "grid_too_large", "5,000 rows", () => `${"9".repeat(400)} 1\n`],
  ["5,001 JSON rows", "grid_too_large", "5,000 rows", () => jsonGrid(Array(5_001).fill("1"))],
  ["5,001 JSON columns", "grid_too_large", "5,000 columns", () => jsonGrid(["1".repeat(5_001)])],
  ["5,001 JSON cells", "grid_too_large", "5,000 columns", () => jsonGrid([Array(5_001).fill(1)])],
  ["100,001 JSON lines", "too_many_puzzles", "100,000", () => `${JSON_PUZZLE}\n`.repeat(100_001)],
  ["100,001 puzzles", "too_many_puzzles", "100,000 puzzles", () => TEXT.repeat(100_001)],
  ["100,001 JSON puzzles", "too_many_puzzles", "100,000 puzzles", () => jsonArray(100_001)],
  ["a 65 MiB string", "input_too_large", "64 MiB", () => "1".repeat(65 * MIB)],
  ["60 MiB of line ends", "empty_input", "no puzzle", () => Buffer.alloc(60 * MIB, "\r\n")],
  ["one 60 MiB row", "line_too_long", "1,000,000 characters", () => `1 2\n${"1".repeat(60 * MIB)}`],
  ["30 MiB of [", "bad_json", "a puzzle", () => Buffer.alloc(30 * MIB, "[")],
  ["many keys in comments", "missing_size", "size line", () => `${'A "grid" #'.repeat(90_000)}\nB`],
  ["a long run of spaces in a row", "row_length", "2 cells", () => `1 3\nS${" ".repeat(900_000)}G`],
  ["a long run of quotes in a row", "bad_cell", "S, G", () => `1 3\nS${' "x'.repeat(300_000)}`],
])("%s is refused as %s, with a short message", (_, code, words, make) => {
  const error = errorOf(make());
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
  expect(error.message.length).toBeLessThan(200);
});

// If the text has a character outside Latin-1, a Unicode pattern uses stack for each character that
// it repeats. A run of twelve million characters overflows that stack.
const WIDE_TITLE = "入力例\n";
const LONG = 12_000_000;
const UNCLOSED_QUOTE = `${WIDE_TITLE}{"grid": ["1S23`;
const ROW_IS_MISSING = `${WIDE_TITLE}2 2\nSG\n`;
const ones = (length) => "1".repeat(length);

test.each([
  [
    "an unclosed quote above a large puzzle with a short row",
    "row_length",
    () => `${UNCLOSED_QUOTE}\n2400 2400\n${`${ones(2_400)}\n`.repeat(2_399)}SG\n`,
  ],
  [
    "an unclosed quote on a line over the limit",
    "line_too_long",
    () => UNCLOSED_QUOTE + ones(LONG),
  ],
  [
    "an unclosed quote above many titles",
    "missing_size",
    () => `${UNCLOSED_QUOTE}\n${"Ｔｉｔｌｅ\n".repeat(100_000)}${TEXT}`,
  ],
  [
    "many stray bytes below a long line",
    "bad_encoding",
    () => `${ones(990_000)}¡\n${"?¡".repeat(495_000)}\n${TEXT}`,
  ],
  [
    "a long comment that starts with #N/A",
    "line_too_long",
    () => `${ROW_IS_MISSING}#N/A,${ones(LONG)}`,
  ],
  ["a long comment in capitals", "line_too_long", () => `${ROW_IS_MISSING}#${"A".repeat(LONG)}`],
  [
    "a long key of escapes",
    "line_too_long",
    () => `${WIDE_TITLE}"${"\\u200b".repeat(LONG / 6)}"\n${TEXT}`,
  ],
  ["a long empty row", "missing_rows", () => `${ROW_IS_MISSING}${",".repeat(LONG)}\n#`],
])("%s is refused as %s", (_, code, make) => {
  expect(errorOf(make()).code).toBe(code);
});

test("a long run of invisible characters is ignored, and counts in an error's column", () => {
  const run = "\u200b".repeat(LONG);
  expect(parse(`1 2\nS${run}G`)).toEqual(parse(TEXT));
  expect(errorOf(`1 2\nS${run}x`)).toMatchObject({ code: "bad_cell", line: 2, column: LONG + 2 });
});
