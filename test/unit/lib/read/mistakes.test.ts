// One known mistake in a valid file. The error must have its code and its line, and name its cause.

import fc from "fast-check";
import { expect, test } from "vitest";
import { errorOf, puzzles } from "../../../support/grids.ts";

const NO_SIZE_LINE = /; expected a size line such as "3 4"$/;
const EXTRA_ROW = /^found one row too many, or the start of a puzzle that lacks its size line;/;

/** The parser takes a separated row of two digits for a size line wherever one may come. */
const looksLikeSizeLine = (cells, { separator }) =>
  separator !== "" && cells.length === 2 && cells.every((cell) => /\d/.test(cell));

/** A mistake in which `write` gives the line that stands where the size line belongs. */
const sizeLineAs = (write) => (puzzle) => {
  fc.pre(!looksLikeSizeLine(puzzle.rows[0], puzzle));
  return { size: write(puzzle), code: "missing_size", cause: NO_SIZE_LINE };
};

/** A mistake in which `change` gives the cells of the chosen row. */
const rowAs = (change, code, cause) => (puzzle) => {
  const { rows, row } = puzzle;
  const cells = change(puzzle);
  // An empty line is skipped, so the row would be missing.
  fc.pre(cells.length > 0);
  // A separated row such as "1 2 3 4" could also be the row "1 2", joined to the size line "3 4".
  fc.pre(
    !looksLikeSizeLine(cells, puzzle) && !looksLikeSizeLine(cells.slice(rows[0].length), puzzle),
  );
  return { rows: rows.with(row, cells), code, line: 1 + row, cause };
};

/**
 * Each returns the puzzle's changed `size` or `rows`, and the error's `code` and `cause`. `line` is
 * the error's line, where 0 is the puzzle's first. `size` is a line's text, or its fields.
 */
const MISTAKES = {
  "no size line": (puzzle) => {
    fc.pre(!looksLikeSizeLine(puzzle.rows[0], puzzle));
    return puzzle.isFirst
      ? { size: null, code: "missing_size", cause: NO_SIZE_LINE }
      : { size: null, code: "extra_row", cause: EXTRA_ROW };
  },
  "a size such as 3x4": sizeLineAs(({ size }) => size.join("x")),
  "a size such as (3, 4)": sizeLineAs(({ size }) => `(${size.join(", ")})`),
  "a size such as N=3 M=4": (puzzle) => {
    // A row such as "5 2" may be the next size line, so the grid's height is not known.
    fc.pre(!puzzle.rows.some((cells) => looksLikeSizeLine(cells, puzzle)));
    return sizeLineAs(({ size }) => `N=${size[0]} M=${size[1]}`)(puzzle);
  },
  "a title whose numbers do not fit, for a size line": (puzzle) => {
    const title = ({ size }) => `Week ${size[0] + 20}, puzzle ${size[1]}`;
    return { ...sizeLineAs(title)(puzzle), line: 1 };
  },
  "a date whose numbers fit, for a size line": (puzzle) => {
    const date = ({ size }) => `${size.join("/")}/2026`;
    return { ...sizeLineAs(date)(puzzle), line: 1 };
  },
  "a negative size": sizeLineAs(({ size }) => [`-${size[0]}`, size[1]]),
  "a size in decimals": sizeLineAs(({ size }) => size.map((side) => `${side}.0`)),
  "a third number in the size line": (puzzle) => ({
    ...sizeLineAs(({ size }) => [...size, 7])(puzzle),
    ...(puzzle.isFirst ? {} : { code: "extra_row", cause: EXTRA_ROW }),
  }),
  // The header is a title, so the error is at the row below it.
  "a header of letters for a size line": (puzzle) => {
    const header = ({ size }) => [..."ABCDEFHIJKLM"].slice(0, size[1]);
    return { ...sizeLineAs(header)(puzzle), line: 1 };
  },
  "a row count that is too low": (puzzle) => {
    const [height, width] = puzzle.size;
    fc.pre(height > 1 && !looksLikeSizeLine(puzzle.rows.at(-1), puzzle));
    return { size: [height - 1, width], code: "extra_row", line: height, cause: EXTRA_ROW };
  },
  "a row count that is too high": ({ size: [height, width], isLast }) => {
    // The next size line would pass for a row, or "12 1" for the row "1" joined to a size line.
    fc.pre(isLast || width > 2);
    const cause = new RegExp(
      `^found ${height} rows? below this size line; expected ${height + 1} rows`,
    );
    return { size: [height + 1, width], code: "missing_rows", cause };
  },
  "a swapped size": (puzzle) => {
    const [height, width] = puzzle.size;
    fc.pre(height !== width && !looksLikeSizeLine(puzzle.rows[0], puzzle));
    fc.pre(!looksLikeSizeLine(puzzle.rows[0].slice(height), puzzle));
    const cause = new RegExp(`rows before columns, so write "${height} ${width}"`);
    return { size: [width, height], code: "row_length", line: 1, cause };
  },
  "a bad cell": rowAs(({ cells, column }) => cells.with(column, "x"), "bad_cell", /^found "x"/),
  "a zero": rowAs(({ cells, column }) => cells.with(column, "0"), "bad_cell", /^found "0"/),
  "a row in brackets": rowAs(
    ({ cells }) => ["[", ...cells, "]"],
    "bad_cell",
    /^found "\[.*"; expected S, G or a digit/,
  ),
  "a short row": rowAs(({ cells }) => cells.slice(1), "row_length", /^found a row of \d+ cell/),
  "a long row": rowAs(({ cells }) => [...cells, "7"], "row_length", /^found a row of \d+ cell/),
  "a second S": ({ rows }) => ({
    rows: rows.map((cells) => cells.map((cell) => cell.replace("G", "S"))),
    code: "duplicate_marker",
    line: 1 + rows.findLastIndex((cells) => /[SG]/.test(cells.join(""))),
    cause: /^found a second S/,
  }),
  "no G": ({ rows }) => ({
    rows: rows.map((cells) => cells.map((cell) => cell.replace("G", "1"))),
    code: "missing_marker",
    cause: /^found no G/,
  }),
  "a title between puzzles": ({ isFirst, title }) => {
    fc.pre(!isFirst);
    return { above: [title], code: "missing_size", cause: /; expected a size line.* a title/ };
  },
};

const files = fc.record({
  grids: fc.array(puzzles(12, 12), { minLength: 1, maxLength: 3 }),
  separator: fc.constantFrom("", " ", ",", ", ", ";", "\t"),
  quote: fc.constantFrom("", "", '"'),
  topTitles: fc.shuffledSubarray([
    ...["Sample 1", "S = start", "G = goal", "Week 13, puzzle 1", "Date: 18/12/2026"],
    ...["Exported 2026-04-01", "11:30", "3.4.2026", "Due 3/4", "2026年3月4日"],
  ]),
  title: fc.constantFrom("Sample 2", "Problem 4 1", "Markers,S,G", "Order: S 1 2 3 4 5 6 7 8 9 G"),
  choices: fc.record({ puzzle: fc.nat(), row: fc.nat(), column: fc.nat() }),
});

test.each(Object.entries(MISTAKES))("%s is named, at its line", (_, makeMistake) => {
  const property = fc.property(files, ({ grids, separator, quote, topTitles, title, choices }) => {
    const join = (fields, between) =>
      fields.map((field) => (between ? quote + field + quote : field)).join(between);
    const linesOf = ({ above = [], size, rows }) => [
      ...above,
      ...(size ? [Array.isArray(size) ? join(size, separator || " ") : size] : []),
      ...rows.map((cells) => join(cells, separator)),
    ];
    const valid = grids.map((rows) => ({
      size: [rows.length, rows[0].length],
      rows: rows.map((row) => [...row]),
    }));

    const at = choices.puzzle % valid.length;
    const { size, rows } = valid[at];
    const row = choices.row % size[0];
    const place = { row, cells: rows[row], column: choices.column % size[1] };
    const order = { isFirst: at === 0, isLast: at === valid.length - 1 };
    const mistake = makeMistake({ size, rows, separator, title, ...place, ...order });

    const linesAbove = [...topTitles, ...valid.slice(0, at).flatMap(linesOf)];
    const linesBelow = valid.slice(at + 1).flatMap(linesOf);
    const lines = [...linesAbove, ...linesOf({ size, rows, ...mistake }), ...linesBelow];
    // One line alone is refused as `single_line`.
    fc.pre(lines.length > 1);
    expect(errorOf(lines.join("\n")), lines.join("|")).toMatchObject({
      code: mistake.code,
      line: linesAbove.length + 1 + (mistake.line ?? 0),
      message: expect.stringMatching(mistake.cause),
    });
  });
  fc.assert(property);
});
