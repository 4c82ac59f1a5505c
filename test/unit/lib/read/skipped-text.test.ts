import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "../../../../lib/index.ts";
import {
  errorOf,
  expectWholeOrRefused,
  fullWidth,
  GRID,
  gridOf,
  puzzles,
  ROWS,
  textOf,
} from "../../../support/grids.ts";

/** In the tables a `|` is a line end, and `@` is a clean puzzle of four lines. */
const file = (input) => input.replaceAll("@", textOf(ROWS).trim()).replaceAll("|", "\n");
const RUNS = { numRuns: 20 * fc.readConfigureGlobal().numRuns };

const separators = fc.constantFrom("", "", " ", ",", "; ", "\t");
const linesOf = (rows, separator) => [
  [rows.length, rows[0].length].join(separator || " "),
  ...rows.map((row) => [...row].join(separator)),
];

describe("ordinary text", () => {
  const ANYWHERE = [
    ...["Sample Input 1", "Sample Output|17", "Answer: -1", "The answer is 17", "Problem G"],
    ...["Today's 2nd try", "e.g. 3 of them, as 2026 goes", "Samples1", "```", "=====", "Go!"],
    ...["2. Hard", "(3)", "Exported 2026-04-01", "Easter eggs", "Why not?", "R\ufffdtsel 4"],
    ...["入力例 1", "Задача 7", "Größe", "N,M,,", '"Hard, really",,', "# 1S23", "", "Set {a}"],
  ];
  // Two lines that each name S and G could be a puzzle of one column.
  const ONCE = ["", "Walk from S to G", "S = start, G = goal", "SからGまで"];
  const stretches = fc
    .tuple(fc.constantFrom(...ONCE), fc.shuffledSubarray(ANYWHERE, { maxLength: 4 }))
    .filter(([once, others]) => !once || !others.includes("Problem G"))
    .map(([once, others]) => [...others, once].map(file));

  test("above, between and below puzzles never changes an answer", () => {
    const parts = fc.array(fc.tuple(puzzles(4, 5), stretches), { minLength: 1, maxLength: 3 });
    const property = fc.property(stretches, parts, separators, (top, all, separator) => {
      const lines = all.flatMap(([rows, below]) => [...linesOf(rows, separator), ...below]);
      const text = [...top, ...lines].join("\n");
      // These are refused directly above a narrow puzzle, whose first line they could be.
      fc.pre(!/^17\n(#.*\n|\n)*\d\D+2$/m.test(text) && !/^e\.g.*\n(#.*\n|\n)*\d\D+2$/m.test(text));
      expect(parse(text)).toEqual(all.map(([rows]) => gridOf(rows)));
    });
    fc.assert(property, RUNS);
  });

  test.each([
    "2|@",
    "Homework|20260401|@",
    "Set 1 of 4|@",
    "@|2.",
    "?|@",
    "Walk from S to G|@|Walk from S to G",
  ])("is skipped in %j", (input) => {
    expect(parse(file(input))).toEqual([GRID]);
  });
});

describe("text that could be part of a puzzle", () => {
  const NOTES = [
    ...[" // top", "//top", " # 2 of 3", " -- S to G", " <- start", " (row 1)", " * ", "\tgoal"],
    ...[",,note,,", ';"a, b"', " 5 stars", "メモ", "\u3000é", "_x", ".5"],
  ];
  const LABELS = [
    ...["Row 1: ", "Size: ", "Row 2 ", "rows=", "> ", "1. ", "2) ", "- ", "`", "[a] ", "行１："],
    ...["first,", '"a b";', "Größe\t", "Puzzle 1 2 - ", "me: ", "\x1b[1m "],
  ];
  const annotations = fc.oneof(
    fc.constant((line) => line),
    fc.constantFrom(...NOTES).map((note) => (line) => line + note),
    fc.constantFrom(...LABELS).map((label) => (line) => label + line),
  );
  /** One typo, which spares S and G: without them and its size line, a puzzle is just text. */
  const typos = fc.tuple(fc.nat(), fc.constantFrom(..."x-.?")).map(([position, typo]) => (text) => {
    const at = position % text.length;
    return /[SG\n]/.test(text[at]) ? text : text.slice(0, at) + typo + text.slice(at + 1);
  });
  const MARKER_BESIDE_CELL = /[SG][ ,;\t]*[\dSG]|\d[ ,;\t]*[SG]/;
  const joiners = fc.oneof(
    { weight: 4, arbitrary: fc.constant((lines) => lines.join("\n")) },
    fc.constantFrom(" ", "/", "\\n", ", ").map((between) => (lines) => lines.join(between)),
    fc.constant((lines) => `grid = ['${lines.join("', '")}']`),
  );
  const damagedPuzzles = fc.record({
    rows: fc.oneof(puzzles(4, 5), puzzles(9, 2)),
    separator: separators,
    annotate: fc.array(annotations, { minLength: 1, maxLength: 5 }),
    mistype: fc.oneof(fc.constant(String), typos),
    hasSizeLine: fc.boolean(),
    join: joiners,
    convert: fc.constantFrom(String, String, fullWidth, (text) => text.toLowerCase()),
  });

  test("however a puzzle is labelled, noted, joined or mistyped, it is refused or answered whole", () => {
    const neighbours = fc.array(puzzles(3, 4), { maxLength: 1 });
    const titles = fc.constantFrom("", "Next puzzle\n");
    const property = fc.property(neighbours, titles, damagedPuzzles, neighbours, (...all) => {
      const [above, title, puzzle, below] = all;
      const { rows, separator, annotate, mistype, hasSizeLine, join, convert } = puzzle;
      const plain = mistype(linesOf(rows, separator).join("\n"));
      // Without the numbers of its size line, the rows "1 2" and "S G" are a puzzle themselves.
      fc.pre((hasSizeLine && /^\d+\D+2\n/.test(plain)) || !separator || rows[0].length !== 2);
      const lines = convert(plain)
        .split("\n")
        .map((line, at) => annotate[at % annotate.length](line))
        .slice(hasSizeLine ? 0 : 1);
      // With no size line above it, the mistyped row "1x3" is one.
      fc.pre(hasSizeLine || !/^\D*\d+\D+3\D*$/.test(plain.split("\n")[1]));
      // On one line, and with no cell beside S or G, a puzzle reads like "Walk from S to G".
      const isOnOneLine = /S.*G|G.*S/.test(plain) || !join(lines).includes("\n");
      fc.pre(!isOnOneLine || MARKER_BESIDE_CELL.test(plain.replace(/[SG]*x[SG]*/, "x")));
      const text = `${above.map(textOf).join("")}${title}${join(lines)}\n${below.map(textOf).join("")}`;
      expectWholeOrRefused(text, [...above, rows, ...below]);
    });
    fc.assert(property, RUNS);
  });

  test.each([
    ["Row 1: 1S23|Row 2: 4567|Row 3: 89G1|@", "missing_size", 1, "nothing else on their lines"],
    ["grid = ['1S23', '4567', '89G1']|@", "missing_size", 1, "looks like a row"],
    ["@|Next|> 8 9 g 1", "missing_size", 6, "looks like a row"],
    ["- S|@", "missing_size", 1, "looks like a row"],
    ["Row: 4SxG5|@", "missing_size", 1, "looks like a row"],
    ["Row: 1Sx3|@", "missing_size", 1, "looks like a row"],
    ["Row: 1.S.G.2|@", "missing_size", 1, "looks like a row"],
    ["Row: S G|@", "missing_size", 1, "looks like a row"],
    ["123Sメモ|@", "missing_size", 1, "looks like a row"],
    ["Rows: 1\\nS\\n2|@", "missing_size", 1, "looks like a row"],
    ["S = start|Level 2|G = goal|@", "missing_size", 3, "looks like a row"],
    ["g = goal|s = start|@", "missing_size", 2, "looks like a row"],
    ["@|4567 // added", "extra_row", 5, "a row too many"],
    ["@||# a comment|x567", "extra_row", 7, "a row too many"],
    ["@|4. 4567 // added", "extra_row", 5, "a row too many"],
    ["@|SG", "extra_row", 5, "size line is missing"],
    ["4567|2 4|1S23|89G1", "missing_size", 1, "may be a row"],
    ["7x2|6,2|S,1|3,4|5,6|7,8|9,G|1,2", "missing_size", 1, "two plain numbers"],
    ["2 columns, 3 rows|1 2|S G", "missing_size", 1, "two plain numbers"],
    ["x 2|1 2|S G", "missing_size", 1, "two plain numbers"],
    ["3 4 5|1 2|S G", "missing_size", 1, "two plain numbers"],
    ["Set 1: 3x2|34 // top|1 2|S G", "missing_size", 1, "two plain numbers"],
    ['Title|{"grid": [|"\\u0053\\u0047"]}|@', "missing_size", 2, "cannot mix JSON and text"],
    ["? ?|??|@", "bad_encoding", 2, "UTF-8"],
    ["@|\ufffdP \ufffdQ", "bad_encoding", 5, "UTF-8"],
  ])("is refused in %j", (input, code, line, words) => {
    const error = errorOf(file(input));
    expect(error).toMatchObject({ code, line, message: expect.stringContaining(words) });
    expect(error.message).toMatch(/; if this is not part of a puzzle, start it with "#"$/);
  });
});
