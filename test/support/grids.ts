import fc from "fast-check";
import { expect } from "vitest";
import { InputError, parse } from "../../lib/index.ts";

export const ROWS = ["1S23", "4567", "89G1"];
export const GRID = { rows: 3, columns: 4, cells: "1S23\n4567\n89G1" };

export const textOf = (rows) => `${rows.length} ${rows[0].length}\n${rows.join("\n")}\n`;
export const gridOf = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  cells: rows.join("\n"),
});

export const fullWidth = (text) =>
  text
    .replace(/[0-9a-z]/gi, (narrow) => String.fromCharCode(narrow.charCodeAt(0) + 0xfee0))
    .replaceAll(" ", "\u3000");

/** The error that `parse` must throw for this input. */
export function errorOf(input) {
  try {
    parse(input);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error("the input was accepted");
}

/** `all` has the rows of each puzzle in the input. None may be left out or changed. */
export function expectWholeOrRefused(input, all) {
  let grids = [];
  try {
    grids = parse(input);
  } catch (error) {
    return void expect(error).toBeInstanceOf(InputError);
  }
  expect(grids, JSON.stringify(String(input))).toEqual(all.map(gridOf));
}

const digit = fc.integer({ min: 1, max: 9 });

/** Functions that return the digit for a cell. Slopes and diamonds create many equal distances. */
const backgrounds = (size) =>
  fc.oneof(
    fc.array(digit, { minLength: size, maxLength: size }).map((all) => (_r, _c, at) => all[at]),
    digit.map((only) => () => only),
    fc
      .tuple(fc.array(digit, { minLength: 2, maxLength: 20 }), fc.nat(20), fc.nat(40), fc.nat(2))
      .map(
        ([cycle, row, column, tilt]) =>
          (r, c) =>
            cycle[(tilt * Math.abs(r - row) + Math.abs(c - column)) % cycle.length],
      ),
  );

/** Rows of a valid puzzle: a background, with some other digits added. Some grids lack a digit. */
export function puzzles(maxRows, maxColumns) {
  const side = (max) => fc.integer({ min: 1, max });
  return fc
    .tuple(side(maxRows), side(maxColumns))
    .filter(([rows, columns]) => rows * columns >= 2)
    .chain(([rows, columns]) => {
      const size = rows * columns;
      const positions = fc.uniqueArray(fc.nat(size - 1), {
        minLength: Math.min(size, 10),
        maxLength: Math.min(size, 40),
        size: "max",
      });
      return fc.tuple(backgrounds(size), positions).map(([digitAt, [start, goal, ...rare]]) => {
        const cells = Array.from({ length: size }, (_, at) =>
          digitAt(Math.floor(at / columns), at % columns, at),
        );
        for (const [order, at] of rare.entries()) cells[at] = 1 + (order % 9);
        cells[start] = "S";
        cells[goal] = "G";
        return Array.from({ length: rows }, (_, r) =>
          cells.slice(r * columns, (r + 1) * columns).join(""),
        );
      });
    });
}
