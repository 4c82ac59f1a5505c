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

test.each(["＃ メモ\n", "\u200b"])(
  "JSON after %j counts as JSON if its first 64 KiB end inside a character",
  (start) => {
    for (const shift of ["", " ", "  "]) {
      const file = Buffer.from(`${start}${shift}{"grid": [1]}\n# ${"あ".repeat(40_000)}`);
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
  ["5,001 rows", "grid_too_large", "5,000 rows", () => "5001 1\nS"],
  ["5,001 columns", "grid_too_large", "5,000 columns", () => "1 5001\nS"],
  ["a size of 400 digits", "grid_too_large", "5,000 rows", () => `${"9".repeat(400)} 1\nS`],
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
  ["a long run of spaces in a row", "row_length", "2 cells", () => `1 3\nS${" ".repeat(900_000)}G`],
  ["a long run of quotes in a row", "bad_cell", "S, G", () => `1 3\nS${' "x'.repeat(300_000)}`],
])("%s is refused as %s, with a short message", (_, code, words, make) => {
  const error = errorOf(make());
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
  expect(error.message.length).toBeLessThan(200);
});

// If the text has a character outside Latin-1, a Unicode pattern uses stack for each character that
// it repeats. A run of twelve million characters overflows that stack.
const LONG = 12_000_000;

test.each(["a", "a.", "is ", "1 ", '"1",', "\u0301", "\ufffd", "S-", "あ"])(
  "a title of %j is read at the length limit, and refused far over it",
  (unit) => {
    const withTitle = (length) => `# 例\n${"".padEnd(length - 1, unit)}x\n${TEXT}`;
    expect(answerFile(Buffer.from(withTitle(LIMITS.lineLength))).code).not.toBe("line_too_long");
    expect(errorOf(withTitle(LONG)).code).toBe("line_too_long");
  },
);

test("a comment and an empty row may have any length", () => {
  expect(parse(`例\n1 2\n#${"A".repeat(LONG)}\n${",".repeat(LONG)}\nSG`)).toEqual(parse(TEXT));
});

test("a long run of invisible characters is ignored, and counts in an error's column", () => {
  const run = "\u200b".repeat(LONG);
  expect(parse(`1 2\nS${run}G`)).toEqual(parse(TEXT));
  expect(errorOf(`1 2\nS${run}x`)).toMatchObject({ code: "bad_cell", line: 2, column: LONG + 2 });
});
