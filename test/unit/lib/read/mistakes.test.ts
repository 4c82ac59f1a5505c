// One known mistake in a valid file. The error must have its code and its line, and name its cause.

import fc from "fast-check";
import { expect, test } from "vitest";
import { errorOf, puzzles } from "../../../support/grids.ts";

const NO_SIZE_LINE =
  /a row whose size line is missing; expected a size line such as "3 4" above it/;
const EXTRA_ROW = /may be a row too many, or a puzzle whose size line is missing/;

/** The parser takes a separated row of two digits for a size line wherever one may come. */
const looksLikeSizeLine = (cells, { separator }) =>
  separator !== "" && cells.length === 2 && cells.every((cell) => /\d/.test(cell));

/** A row that looks like a size line starts a puzzle, which then fails in some other way. */
const assumeNoRowLikeSizeLine = (puzzle) =>
  fc.pre(!puzzle.rows.some((cells) => looksLikeSizeLine(cells, puzzle)));

/** A mistake in which `change` gives the cells of the chosen row. */
const rowAs = (change, code, cause) => (puzzle) => {
  const { rows, row } = puzzle;
  const cells = change(puzzle);
  // An empty line is skipped, so the row would be missing.
  fc.pre(cells.length > 0);
  return { rows: rows.with(row, cells), code, line: 1 + row, cause };
};

/**
 * Each returns the puzzle's changed `size` or `rows`, and the error's `code` and `cause`. `line` is
 * the error's line, where 0 is the puzzle's first. `size` is a line's text, or its fields.
 */
const MISTAKES = {
  "no size line": (puzzle) => {
    assumeNoRowLikeSizeLine(puzzle);
    return puzzle.isFirst
      ? { size: null, code: "missing_size", cause: NO_SIZE_LINE }
      : { size: null, code: "extra_row", cause: EXTRA_ROW };
  },
  "a title for a size line": (puzzle) => {
    assumeNoRowLikeSizeLine(puzzle);
    const size = `Week ${puzzle.size[0]}, puzzle ${puzzle.size[1] + 1}`;
    return { size, code: "missing_size", line: 1, cause: NO_SIZE_LINE };
  },
  "a row count that is too low": (puzzle) => {
    const [height, width] = puzzle.size;
    fc.pre(height > 1 && !looksLikeSizeLine(puzzle.rows.at(-1), puzzle));
    const size = [height - 1, width];
    return /[SG]/.test(puzzle.rows.at(-1).join(""))
      ? { size, code: "missing_marker", cause: new RegExp(`in the ${height - 1} row`) }
      : { size, code: "extra_row", line: height, cause: EXTRA_ROW };
  },
  "a row count that is too high": ({ size: [height, width], isLast }) => {
    // Otherwise the next size line is read as a row, and gets the error.
    fc.pre(isLast);
    const cause = new RegExp(
      `^found ${height} rows? below this size line; expected ${height + 1} rows`,
    );
    return { size: [height + 1, width], code: "missing_rows", cause };
  },
  "a swapped size": ({ size: [height, width] }) => {
    fc.pre(height !== width);
    return { size: [width, height], code: "row_length", line: 1, cause: /rows, then columns/ };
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
};

const files = fc.record({
  grids: fc.array(puzzles(12, 12), { minLength: 1, maxLength: 3 }),
  separator: fc.constantFrom("", " ", ",", ", ", ";", "\t"),
  quote: fc.constantFrom("", "", '"'),
  topTitles: fc.shuffledSubarray([
    ...["Sample 1", "S = start, G = goal", "Date: 18/12/2026"],
    ...["Exported 2026-04-01", "3.4.2026", "2026年3月4日"],
  ]),
  choices: fc.record({ puzzle: fc.nat(), row: fc.nat(), column: fc.nat() }),
});

test.each(Object.entries(MISTAKES))("%s is named, at its line", (_, makeMistake) => {
  const property = fc.property(files, ({ grids, separator, quote, topTitles, choices }) => {
    const join = (fields, between) =>
      fields.map((field) => (between ? quote + field + quote : field)).join(between);
    const linesOf = ({ size, rows }) => [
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
    const mistake = makeMistake({ size, rows, separator, ...place, ...order });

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
