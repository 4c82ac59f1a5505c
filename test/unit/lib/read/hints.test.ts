// Ordinary mistakes whose cause the message names. A wrong hint is worse than none.

import fc from "fast-check";
import { encode } from "iconv-lite";
import { describe, expect, test } from "vitest";
import { answerFile } from "../../../../lib/answer-file.ts";
import { parse } from "../../../../lib/index.ts";
import { LIMITS } from "../../../../lib/limits.ts";
import { errorOf, gridOf, puzzles } from "../../../support/grids.ts";

/** In the tables a `|` is a line end. */
const errorIn = (input) => errorOf(typeof input === "string" ? input.replaceAll("|", "\n") : input);

/** Each row of `named` has an input, its code, line and column, and more words of its message. */
function testHint(hint, named, notNamed) {
  test.each(named)("is named in %j", (input, code, line, column, words = hint) => {
    const error = errorIn(input);
    expect(error).toMatchObject({ code, line, column, message: expect.stringContaining(hint) });
    expect(error.message).toContain(words);
  });

  test.each(notNamed)("is not named in %j", (input) => {
    expect(errorIn(input).message).not.toContain(hint);
  });
}

describe("rich text", () => {
  const TEXT_EDIT = String.raw`{\rtf1\ansi\cocoartf2822|\f0\fs24 \cf0 1 2\|SG}`;
  const WORD_PAD = `${String.raw`{\rtf1\ansi{\fonttbl{\f0 Calibri;}}|\pard 1 2\par|SG\par|}`}|\0`;
  testHint(
    "rich text (RTF); expected plain text",
    [
      [TEXT_EDIT, "bad_json", 1, 2],
      [WORD_PAD, "unsupported_file", undefined, undefined],
    ],
    [String.raw`{"grid": ["\rtf"]}`, String.raw`# {\rtf1|1 2|Sx`],
  );

  test("still gets a JSON error in the bucket", () => {
    expect(answerFile(Buffer.from(TEXT_EDIT)).mediaType).toBe("application/problem+json");
  });
});

describe("a note on a size line or a row", () => {
  testHint(
    'delete the note or label, or move it to a new line that starts with "#"',
    [
      ["1 2 # rows and columns|SG", "missing_size", 1, 1, '"1 2 # rows and columns"'],
      ['1,2,"# a, b"|S,G,', "missing_size", 1, 1],
      ["１　２＃メモ|ＳＧ", "missing_size", 1, 1],
      ["Title|2 2 # size|12 # first|SG", "missing_size", 2, 1, '"2 2 # size"'],
      ["1 2 # size|SG # row", "missing_size", 1, 1],
      ["1 2|SG|1 2 # size|SG # row", "missing_size", 3, 1],
      ["1 2|SG # note", "bad_cell", 2, 4, '"SG # note"'],
      ["1 2|SG // note", "bad_cell", 2, 4],
      ["1 2|Row 1: SG", "bad_cell", 2, 1],
      ["1 2|SG#note", "bad_cell", 2, 3],
      ["1 2|SG #1", "bad_cell", 2, 4],
      ["1 2 #1|SG", "missing_size", 1, 1],
      ["1 2|S G # a, b", "bad_cell", 2, 1],
      ['1,2,|S,G,"# a, b"', "bad_cell", 2, 5],
      [encode("1 2\nSG # \u044f", "windows-1251"), "bad_encoding", 2, 6],
    ],
    [
      "1 3|S#G",
      "1 3|SG#",
      "1 2|SG#4",
      "1 2|S G # 1",
      "1,2|S,G,#N/A",
      '1,2|S,G,"#N/A"',
      "1 3|S G 6.0",
      "2 2|［Ｓ，１］|G2",
      "1 3|SG # a cell is missing",
      "1 2|Sx # note",
      "2026 4 # April|SG",
      "SG|1 2 # further down|SG",
      "1 2|SG|2026 #1 of the set|1 2|SG",
      "1 2|SG|SG # no size line",
      // A title's two numbers happen to fit some of the lines below it.
      "Task 2 4|1,S,2,3|4,G,5,6|7,8,9,1",
      "Task 2 3|1,S,2,3|4,G,5,6",
      "Task 3 1|S = start|G = goal|1 11|S13425897G",
      "Level,2,2|Markers,S,G|3,4|1,S,x,3|4,5,6,7|8,9,G,1",
      "shape (3, 2)|3 2|S 1|G 2",
      "shape (3, 2)|2 2|S 1|G 2|4 5",
      "shape (3, 2)|2 2|S 1|G 2|1 2|3 4|1S23|4567|89G1",
      "shape (3, 2)|2 2|S 1|G 2|2 2|1 3|S1G",
      "1,4,x,4|5,S,G,7",
    ],
  );

  test("does not hide a line that is too long", () => {
    const { code, message } = errorIn(`1 2|SG # note|${"1".repeat(LIMITS.lineLength + 1)}`);
    expect([code, message]).toEqual(["line_too_long", expect.stringContaining("the limit is")]);
  });

  test("is named on any rows of any puzzle", () => {
    const notes = fc.array(fc.constantFrom("", " # note", " // a", ",top"), { minLength: 1 });
    fc.assert(
      fc.property(puzzles(4, 5), notes, (rows, ends) => {
        const withNotes = rows.map((row, at) => row + ends[at % ends.length]);
        fc.pre(withNotes.join() !== rows.join());
        const input = [`${rows.length} ${rows[0].length}`, ...withNotes].join("|");
        expect(errorIn(input).message).toContain("delete the note");
      }),
    );
  });
});

describe("a title with two numbers, above a grid that has no size line", () => {
  const lineBlamed = (title) => errorIn(`${title}|1S23|4567|89G1|Next|1 2|SG`).line;

  test.each(["3x5", "5x4", "3-4", "3.0;4.0", "W=4 H=3", "Sample 1: 3 x 4", "３行４列"])(
    "is taken for the size line: %j",
    (title) => expect(lineBlamed(title)).toBe(1),
  );

  test.each([
    ...["Date: 18/12/2026", "4/18", "3:04", "Due 3-4", "v3.4", "3 / 12 / 2026", "3時4分"],
    ...["Week 12, puzzle 1", "Week 2, puzzle 4", "Week 3, puzzle 5", "5x7", "Order: S 1 2 G 5"],
  ])("is not blamed: %j", (title) => expect(lineBlamed(title)).toBe(2));

  test.each([
    ["Exported 2026-04-01|3|1S23|4567|89G1", 2],
    ["1S23 // top|4567|89G1", 1],
    ["89G1 // top|4567|1S23", 1],
    ["Code 1S2G, week 12|１ｓ２３|８９ｇ１", 2],
  ])("gives %j its error at line %i", (input, line) => {
    expect(errorIn(input)).toMatchObject({ code: "missing_size", line });
  });

  test.each([
    ["Дата: 18/12/2026\n1S23\n89G1", "bad_encoding"],
    ["Date: 18/12/2026\n1S2я\n89G1", "missing_size"],
  ])("keeps the released code of %j in Windows-1251", (input, code) => {
    expect(errorIn(encode(input, "windows-1251")).code).toBe(code);
  });
});

describe("a number as a title", () => {
  testHint(
    '"#" before a title such as this',
    [
      ["Homework|20260401|1 2|SG", "missing_size", 2, 1, '"20260401"'],
      ["2|1 2|SG|1 2|GS", "missing_size", 1, 1],
      ["2026 #1 of the set|7|1 2|SG", "missing_size", 2, 1, '"7"'],
      ["2026,4,1|7|Homework|1,2|S,G", "missing_size", 1, 1, '"2026,4,1"'],
      ["Due 2026-04-01|７|1 2|SG", "missing_size", 2, 1, '"７"'],
      ["1 2|SG|Next|2|1 2|SG", "missing_size", 4, 1],
      ["1 2|SG|20260401|1 2|SG", "extra_row", 3, 1],
      ["Walk from S to G|20260401|1 2|SG", "missing_size", 2, 1],
      ["Order: S 1 2 3|20260401|1 2|SG", "missing_size", 2, 1],
      ["2026 04 02|1 3|S1G", "missing_size", 1, 1],
      ["12|1 3|S1G", "missing_size", 1, 1],
      ["123|1 2|SG", "missing_size", 1, 1],
      ["1 3|S1G|12|1 3|S1G", "extra_row", 3, 1],
    ],
    [
      "4567|1S2G|1 2|SG",
      "4567|1s2x|1 2|SG",
      "4567|1S2G # note|1 2|SG",
      "4567|1234",
      "12|1 2|S G",
      "3|4|1S23|4567|89G1",
      "1 2|SG|10|1 2|SG",
      "1 3|S1G|456|1 3|S1G",
      "1S23 // top|4567|89G1 // bottom|1 2|SG",
      "4567|Row: 1S2G|1 2|SG",
      "2 4 7|Row: 1S23|Row: 456G|1 2|SG",
      "2 2 7|1 2|S G",
      "02 02 7|1 2|S G",
    ],
  );

  test("is never named above a puzzle that lost its size line", () => {
    fc.assert(
      fc.property(puzzles(4, 5), fc.constantFrom("", "2026|", "1 2|SG|"), (rows, above) => {
        expect(errorIn(`${above}${rows.join("|")}|1 2|SG`).message).not.toContain('"#"');
      }),
    );
  });
});

describe("a swapped size", () => {
  testHint(
    "the size line gives rows before columns",
    [
      ["4 3|1S23|4567|89G1", "row_length", 2, 1, "found a row of 4 cells; expected 3 cells"],
      ["3,1|# note|S,1,G|2 1|SG", "row_length", 3, 1, 'write "1 3"'],
      ["1 2|SG|1 2|S|G|The end", "row_length", 4, 1, 'write "2 1"'],
      ["2 3|1 2|S G|3 4", "missing_rows", 2, 1, 'write "3 2"'],
    ],
    [
      "4 3|1S23|4567",
      "4 3|1S23|4567|89G1|1234",
      "4 3|1S23|456|89G1",
      "4 3|1S23|4507|89G1",
      "2 3|S 1|2 3|4 G|5 6",
      "2 2|1S|G23",
    ],
  );

  test("is named for any puzzle that is not square, with the size line that fixes it", () => {
    fc.assert(
      fc.property(puzzles(5, 5), (rows) => {
        fc.pre(rows.length !== rows[0].length);
        const { message } = errorIn(`${rows[0].length} ${rows.length}|${rows.join("|")}`);
        const [, sizeLine] = /write "(.*)"/.exec(message);
        expect(parse([sizeLine, ...rows].join("\n"))).toEqual([gridOf(rows)]);
      }),
    );
  });
});
