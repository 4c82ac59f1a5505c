// A puzzle with notes or labels on its lines is refused. It is never skipped, and no advice drops it.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, parse } from "../../../../lib/index.ts";
import { LIMITS } from "../../../../lib/limits.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { errorOf, fullWidth, gridOf, puzzles, textOf } from "../../../support/grids.ts";

const MOVE_NOTES = "delete the note or label, or move it to a new line";
const NO_SIZE_LINE = /expected a size line such as "3 4"$/;
const ADD_HASH = '"#" before';
const ADD_HASH_IF_TITLE = 'if this is a title, and not part of a puzzle, start it with "#"';

/** In the tables a `|` is a line end. */
const file = (input) => input.replaceAll("|", "\n");

const NOTES = [
  ...[" // top", "//top", " # 2 of 3", "#a", " -- S to G", " <- start", " (row 1)", " * "],
  ...["\tgoal", ",,note,,", ';"a, b"', " 5 stars", " 7", "メモ", "\u3000é", "_x", ".5"],
];
const LABELS = [
  ...["Row 1: ", "Size: ", "Row 2 ", "rows=", "> ", "1. ", "2) ", "- ", "`", "[a] ", "行１："],
  ...["first,", '"a b";', "Größe\t", "3 ", "Puzzle 1 2 - ", "\ufffd"],
];
const TITLES = [
  ...["Sample 2", "Walk from S to G", "Due 2026-04-01", "20260401", "Time limit: 2s", "\ufffd"],
  ...["# 1 2", "", ",,,"],
];

const sometimes = (values) => fc.oneof(fc.constant(""), fc.constantFrom(...values));
const files = fc.record({
  grids: fc.array(puzzles(4, 5), { minLength: 1, maxLength: 3 }),
  titles: fc.array(fc.array(fc.constantFrom(...TITLES), { maxLength: 2 }), { maxLength: 3 }),
  annotated: fc.nat(),
  notes: fc.array(fc.tuple(sometimes(LABELS), sometimes(NOTES)), { minLength: 1, maxLength: 5 }),
  separator: fc.constantFrom("", "", " ", ",", "; ", "\t"),
  quote: fc.constantFrom("", "", '"'),
  convert: fc.constantFrom(String, String, fullWidth, (text) => text.toLowerCase()),
});

/** Each line has its `text`. A puzzle's line also has the text without notes, as `plain`. */
function linesOf({ grids, titles, annotated, notes, separator, quote, convert }) {
  const join = (fields, between) =>
    convert(fields.map((field) => (between ? quote + field + quote : field)).join(between));
  return grids.flatMap((rows, at) => {
    const size = join([rows.length, rows[0].length], separator || " ");
    const puzzle = [size, ...rows.map((row) => join([...row], separator))].map((plain, line) => {
      const [label, note] = at === annotated % grids.length ? notes[line % notes.length] : ["", ""];
      return { text: label + plain + note, plain, isSize: line === 0 };
    });
    return [...(titles[at] ?? []).map((text) => ({ text })), ...puzzle];
  });
}

function attempt(lines) {
  try {
    return parse(lines.map(({ text }) => text).join("\n"));
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
}

const isOneDigit = (note) => /^\s*\d\s*$/.test(note);

test("following each message's advice ends in a refusal, or in all the answers", () => {
  const property = fc.property(files, (spec) => {
    const rows = spec.grids[spec.annotated % spec.grids.length];
    const hasDigitNote = spec.notes.flat().some(isOneDigit);
    // These two can pass for titles, as docs/input.md says.
    fc.pre(rows[0].length > 2 || !hasDigitNote);
    fc.pre(rows.join("").length > 2 || (rows.length === 1 && spec.separator === ""));
    // The error may be at another line if a note is a lone digit, which could be a cell. It may also
    // be if the parser takes a row such as "5 2" for a size line, or a later title for a row.
    const hasRowsLikeSizeLines = spec.separator !== "" && rows[0].length === 2;
    const mayBeMisread =
      rows.some((row) => row.endsWith("2")) || spec.titles.slice(1).flat().length > 0;
    const isAmbiguous = hasDigitNote || (hasRowsLikeSizeLines && mayBeMisread);

    const lines = linesOf(spec);
    let result = attempt(lines);
    for (; result instanceof InputError; result = attempt(lines)) {
      const { message } = result;
      const line = lines[result.line - 1];
      const [, quoted = '""'] = /^found ("(?:\\.|[^"\\])*")/.exec(message) ?? [];
      expect(line.text.normalize("NFKC")).toContain(JSON.parse(quoted).normalize("NFKC"));

      if (message.includes(ADD_HASH) || (message.includes(ADD_HASH_IF_TITLE) && !line.plain)) {
        expect(line.plain, message).toBeUndefined();
        line.text = `# ${line.text}`;
        continue;
      }
      // A size line with a note must be named, unless a title above it is refused first.
      const first = lines.find(({ text, plain }) => plain && text !== plain);
      const saysWhatToDo = message.includes(MOVE_NOTES) || NO_SIZE_LINE.test(message);
      if (!isAmbiguous && first?.isSize && lines.indexOf(first) <= lines.indexOf(line)) {
        expect([line, saysWhatToDo], message).toEqual([first, true]);
        if (/[a-z]{3}/.test(first.text)) expect(message).toContain(MOVE_NOTES);
      }
      if (line !== first || !saysWhatToDo) return;
      lines.splice(result.line - 1, 1, { text: `# ${line.text}` }, { ...line, text: line.plain });
    }
    expect(result).toEqual(spec.grids.map(gridOf));
  });
  fc.assert(property, { numRuns: 10 * fc.readConfigureGlobal().numRuns });
});

describe("a puzzle with notes", () => {
  test.each([
    ["3 4 // size|1S23 // top|4567 // middle|89G1 // bottom|1 2|SG", "missing_size", 1],
    ["3,4,,,size|1,S,2,3,top|4,5,6,7,middle|8,9,G,1,bottom|,,,,|1,2|S,G", "missing_size", 1],
    ["Title|Size: 3 4|Row 1: 1S23|# a comment||Row 2: 4567|Row 3: 89G1|1 2|SG", "missing_size", 2],
    ["3 4 // size|1S23 // start|4567|89G1 // goal|1 2|SG", "missing_size", 1],
    ["size2 3here|top1S2Start|row45Gend|1 2|SG", "missing_size", 1],
    ["Title|Size: 1 2|Row: SG", "missing_size", 2],
    ["1 2|SG|Size: 1 2|Row: SG", "missing_size", 3],
    ["1 2|S1|Size: 1 2|Row: SG", "missing_size", 3],
    ['Size: 1 2|Row: SG|{"grid": ["SG"]}', "missing_size", 1],
    ["Size: 1 2|＃ a comment|Row: SG|1 2|SG", "missing_size", 1],
    ["Size: 1 3|Row 1 S 2 G 3|1 2|SG", "missing_size", 1],
    ["Size: 1 2|SG // row 12|1 2|SG", "missing_size", 1],
    ["Size: 2 3|Row: S12|34G|> 1 3 5|> S1G", "missing_size", 1],
    ["Size: 2 2|Row: S G|Row: 1 2|1 2|SG", "missing_size", 1],
    ["Size: 3 1|Row: S|Row: 7|Row: G|1 2|SG", "missing_size", 1],
    ["Size: 2 1|S|G", "missing_size", 1],
    ["Size: 2 3|Row: S12|Row: 34G|Size: 1 2|Row: SG|1 2|SG", "missing_size", 1],
    ["Size: 2 3|Row: S12|34G|> 1 2|> SG", "missing_size", 1],
    ["Size: 2 3|Row: S12|34G|20260401|1 2|SG", "missing_size", 1],
    ["Size: 2 3|Row: S12|34G|1 2|Sx", "missing_size", 1],
    // A spreadsheet's error value, in a comment further down, is not the cause.
    ["Size: 1 2|Row: SG|1 2|#N/A,1|SG", "missing_size", 1],
    // These numbers only resemble a date or a time.
    ["問１：１ ３|行：Ｓ１Ｇ|1 2|SG", "missing_size", 1],
    ["Size: 03 03|Row: S12|Row: 345|Row: 67G|1 2|SG", "missing_size", 1],
    // A row of two cells looks like a size line.
    ["2 2 // size|1 2|S G", "missing_size", 1],
    ["3 2 // size|1 2|S G|2 2|1 2|G S", "missing_size", 1],
    ["6 2 // size|5 2|S 1|3 4|6 7|8 9|G 1", "missing_size", 1],
    ["2 2 // size|S G // top|2 2|1 2|S G", "missing_size", 1],
    ["2 2 // size|1 2|S G|Size: 1 2|Row: SG", "missing_size", 1],
    ["2 2 // size|1 2|S G|1 9|S1234567G", "missing_size", 1],
    ["2 2 // size|1 2|S G|1 2|SG // top", "bad_cell", 1],
    // These keep the code of the error that the parser met first.
    ["3 2 // size|2 1|S 3|G 4", "row_length", 1],
    ["3 2 // size|2 3|1. 2 5|S G", "bad_cell", 1],
    ["1 2 // size|SG // row|1 2|Sx", "bad_cell", 1],
  ])("is refused at its size line: %j", (input, code, line) => {
    const message = expect.stringContaining(MOVE_NOTES);
    expect(errorOf(file(input))).toMatchObject({ code, line, column: 1, message });
  });

  test("is found at the limits of height and width", () => {
    const side = LIMITS.rowsOrColumns;
    const cells = [...`S${"1".repeat(side - 2)}G`];
    const tall = textOf(cells).replaceAll("\n", " // note\n");
    const wide = `Size: 1 ${side}\nRow 1 ${cells.join(" ")} 2 stars\n`;
    for (const puzzle of [tall, wide]) {
      expect(errorOf(`${puzzle}1 2\nSG`)).toMatchObject({ code: "missing_size", line: 1 });
      expect(errorOf(`1 2\nSG\n${puzzle}`).message).toContain(MOVE_NOTES);
    }
    const firstRowIsSizeLine = `${side} 2 // size\n${"1 2\n".repeat(side - 1)}S G`;
    expect(errorOf(firstRowIsSizeLine).message).toContain(MOVE_NOTES);
  });

  test.each(["", " "])("is not skipped if it is too wide, with the separator %j", (separator) => {
    const cells = [...`S${"1".repeat(LIMITS.rowsOrColumns - 1)}G`];
    const input = `Size: 1 ${cells.length}|Row: ${cells.join(separator)}|1 2|SG`;
    expect(errorOf(file(input))).toMatchObject({ code: "missing_size", line: 1 });
  });

  test("is named above a line that is too long", () => {
    const long = "1".repeat(LIMITS.lineLength + 1);
    expect(errorOf(file(`1 2|SG|Size: 1 2|Row: SG|1 2|${long}`)).message).toContain(MOVE_NOTES);
  });

  test.each([
    ["> 1 3|> S1G|1 2|SG", "missing_size", 1],
    ["(2, 2)|1 2|S G", "missing_size", 1],
    ["1 2|SG|1 1 3|2 S1G", "extra_row", 3],
  ])(
    "is told that its size line is missing, if the notes have no word: %j",
    (input, code, line) => {
      const message = expect.stringMatching(/a size line such as "3 4"$|lacks its size line/);
      expect(errorOf(file(input))).toMatchObject({ code, line, message });
    },
  );

  test.each([
    "Row 1: 1S23",
    "S, 1, G // top",
    "Row: 89G1",
    "SG # no size line",
    "Size: 3 4|Row: 1S23|Row: 456|Row: 89G1",
    "Size: 2 1|Row: S|Row: G",
    "Size: 1 2|Row: S G",
    "Size: 02 02|Row: S1|Row: 2G",
    "Size: 01 11|Row: S134258976G",
    "Puzzle 7-2 2|Row: S1|Row: 2G",
    "3 2 // size|5 2|S 1|G 2",
    "\ufffd3 2|5 2|S 1|G 2",
  ])("that is not recognised gets no plain advice to put # before its first line: %j", (lines) => {
    const message = expect.stringContaining(ADD_HASH_IF_TITLE);
    expect(errorOf(file(`1 2|SG|${lines}|1 2|SG`))).toMatchObject({ line: 3, message });
  });
});

describe("titles", () => {
  const PUZZLES = [
    ...SAMPLES.map(({ text }) => text),
    "1 2\nSG",
    "3,4\n1,S,2,3\n4,5,6,7\n8,9,G,1",
    "2 4\n1 S 2 3\n4 G 5 6",
  ];

  test.each([
    "1-9 Grid|Route: S -> 1 -> 2 -> 3 -> 4 -> 5 -> 6 -> 7 -> 8 -> 9 -> G",
    "Sample 1|Walk from S to G",
    "Week 2, task 1|S: start|G: goal",
    "Problem 1 2|Time limit: 2s, memory: 1G",
    "Order: S 1 2 3 4 5 6 7 8 9 G",
    "3 4 # rows and columns|1S23 # an example row",
    "Format:|3 4   # rows and columns|1S23  # one line for each row|...",
    "Set #1",
    "12 4 # the date|1999 # the year",
    "Problem 1 2|Order: S 1 2 3 4 5 6 7 8 9 G",
    "Problem 2 1|Sör|G: goal",
    "Problem 2 1|Sample|Goal",
    "Problem 1 2|Class group messages",
    "Problem 2 2|Time limit: 2s, memory: 1G",
    "Problem 2 2|Time limit: 10s|Memory: 1G",
    "Problem 2 2|No row|SG is a row",
    "Problem 3 2|SG is a row|No row|12 is a row",
    "Problem 2 3|S12 is a row|so is 456|and 78G",
    "Problem 3 2|# Row 1: S1|# Row 2: 23|# Row 3: 4G",
    "Problem 1 3|Code S1G2",
    "Problem 1 3|Order: S 1 2 G",
    "Problem 2 3|Order: S 1 2 G|Digits: 1 2 3",
    // Part of a range, a date or a time is not a size.
    "Task 3 1-9 Grid|S = start|G = goal|Level 2",
    "Exported 2026-04-01 11 items|Order: S 1 2 3 4 5 6 7 8 9 G",
    "Exported 4/1 11 am|Order: S 1 2 3 4 5 6 7 8 9 G",
    "Exported April 1, 11:30|Order: S 1 2 3 4 5 6 7 8 9 G",
    "Exported April 01, 11 am|Order: S 1 2 3 4 5 6 7 8 9 G",
    "Exported April 2, 09 am|Order: S 1 2 3 4 5 6 7 8 9 G|Digits: 1 2 3 4 5 6 7 8 G",
    // A legend is not a puzzle of two cells.
    "Due March 2, 1 pm|S = start|G = goal",
    "Level,1,2|Markers,S,G",
    // The real size line is not a row.
    "Set 3 1|S = start|G = goal",
    "Set 2 2|Markers,S,G",
  ])("that hold no whole puzzle are skipped: %j", (titles) => {
    for (const puzzle of PUZZLES) {
      expect(parse(`${file(titles)}\n${puzzle}`)).toEqual(parse(puzzle));
    }
  });

  test("are skipped if their size fits only single cells of the clean puzzle below", () => {
    for (const puzzle of PUZZLES) expect(parse(`Problem 4 1\n${puzzle}`)).toEqual(parse(puzzle));
  });

  test("of dates, times, task numbers, the puzzle's own size and a legend are skipped", () => {
    const number = fc.integer({ min: 1, max: 12 });
    const withNumbers = fc
      .tuple(number, number)
      .chain(([a, b]) =>
        fc.constantFrom(
          `Task ${a} 1-9 Grid`,
          `Saved 2026-04-0${a % 10} ${b}:30`,
          `Due ${a}/1 ${b} pm`,
        ),
      );
    const legends = fc.constantFrom(
      "S = start|G = goal",
      "Markers,S,G",
      "Order: S 1 2 3 4 5 6 7 8 9 G",
    );
    const grids = fc.array(fc.oneof(puzzles(12, 12), puzzles(9, 2)), {
      minLength: 1,
      maxLength: 3,
    });
    const separators = fc.constantFrom("", " ", ",", "\t");
    fc.assert(
      fc.property(withNumbers, legends, grids, separators, (title, legend, all, separator) => {
        const ownSize = `shape (${all[0].length}, ${all[0][0].length})`;
        const lines = all.flatMap((rows) => [
          [rows.length, rows[0].length].join(separator || " "),
          ...rows.map((row) => [...row].join(separator)),
        ]);
        expect(parse(file([title, legend, ownSize, ...lines].join("|")))).toEqual(all.map(gridOf));
      }),
    );
  });

  test.each([
    ["Set 3 2", "5 2|S 1|G 2|2 2|3 4|5 6|1 2|SG"],
    ["Set 3 2", "4 2|S 1|G 2|3 2|4 5|1 2|SG"],
    ["Set 4 2", "2 2|S 1|G 2|1 2|SG"],
    ["Set 3 2|Markers: S, G", "1 4|g14s"],
    ["Task 4 2", "1 4|sg69|1,2|g,s"],
    ["Set 13 2", `12 2|S 1|G 2${"|3 4".repeat(10)}`],
  ])("are skipped if a puzzle at %j would leave rows of %j over", (title, puzzle) => {
    expect(parse(file(`${title}|${puzzle}`))).toEqual(parse(file(puzzle)));
  });

  test("give the same result above upper-case and lower-case rows", () => {
    const titles = fc
      .tuple(fc.integer({ min: 2, max: 6 }), fc.constantFrom("", "|Markers: S, G"))
      .map(([rows, legend]) => `Set ${rows} 2${legend}`);
    const grids = fc.array(puzzles(2, 4), { minLength: 1, maxLength: 2 });
    const property = fc.property(titles, grids, (title, all) => {
      const text = all.map(textOf).join("");
      const resultOf = (puzzle) => attempt([{ text: file(title) }, { text: puzzle }]);
      expect(resultOf(text.toLowerCase())).toEqual(resultOf(text));
    });
    fc.assert(property, { numRuns: 10 * fc.readConfigureGlobal().numRuns });
  });

  test("do not hide a missing G in two columns below them", () => {
    expect(errorOf(file("Set 2 2|1 2|S G|1 2|S 1"))).toMatchObject({
      line: 4,
      message: expect.stringContaining("found no G"),
    });
  });

  test("do not hide an error in the separated rows below them", () => {
    const error = errorOf(file("Problem 4 1|3 4|1 S 2 3|4 x 6 7|8 9 G 1"));
    expect(error).toMatchObject({ line: 4, message: expect.stringContaining('found "x"') });
  });

  test.each(["Problem 1 2", "Walk from S to G", "Time limit: 2s"])(
    "between puzzles still get the advice to put # before them: %j",
    (title) => {
      expect(errorOf(file(`1 2|SG|${title}|1 2|SG`)).message).toContain(ADD_HASH);
    },
  );
});
