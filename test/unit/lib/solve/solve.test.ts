import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distance } from "../../../../lib/grid.ts";
import { parse, solve } from "../../../../lib/index.ts";
import { allPairsSolver } from "../../../../lib/solve/all-pairs.ts";
import { fewestMoves } from "../../../../lib/solve/solve.ts";
import { breadthFirstMoves } from "../../../../tools/bench/breadth-first.ts";
import { PLACEMENTS, puzzleFile, SHAPES } from "../../../../tools/bench/shapes.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { GRID, gridOf, puzzles, textOf } from "../../../support/grids.ts";

const STEPS = { U: [-1, 0], D: [1, 0], L: [0, -1], R: [0, 1] };
const rowsOf = (file) => String(file).trim().split("\n").slice(1);

/** Follows the route move by move, so that any shortest route passes. */
function expectValidRoute(rows, { moves, route, waypoints }) {
  expect(waypoints.map(({ cell }) => cell).join("")).toBe("S123456789G");
  expect(waypoints.map(({ row, column }) => rows[row - 1][column - 1]).join("")).toBe(
    "S123456789G",
  );
  expect(route).toHaveLength(moves);
  let { row, column } = waypoints[0];
  let reached = 1;
  for (const move of route) {
    row += STEPS[move][0];
    column += STEPS[move][1];
    if (!rows[row - 1]?.[column - 1]) throw new Error("the route leaves the grid");
    if (row === waypoints[reached].row && column === waypoints[reached].column) reached++;
  }
  expect(reached).toBe(11);
}

/** It is reused, and far larger than in the product, so that it also runs past the threshold. */
const allPairs = allPairsSolver(1_500);

/** `solve` always uses the sweeps, and `fewestMoves` chooses between them and all pairs. */
function expectExact(rows, solver = solve) {
  const solution = solver(gridOf(rows));
  expect(solution.moves).toBe(breadthFirstMoves(Buffer.from(textOf(rows))));
  expect(fewestMoves(gridOf(rows))).toBe(solution.moves);
  const absent = [1, 2, 3, 4, 5, 6, 7, 8, 9].filter((digit) => !rows.join("").includes(digit));
  expect(solution.missingDigits).toEqual(absent);
  if (absent.length > 0) return;
  expectValidRoute(rows, solution);
  if (rows.join("").length > 1_500) return;
  expect(allPairs(gridOf(rows), Number.POSITIVE_INFINITY)).toBe(solution.moves);
}

test.each(SAMPLES)("$name is $moves", ({ text, moves }) => {
  expect(solve(parse(text)[0]).moves).toBe(moves);
  expectExact(rowsOf(text));
});

test("a grid without some digits has no route, and lists them all", () => {
  const [grid] = parse(SAMPLES[2].text);
  expect(solve(grid)).toEqual({ moves: -1, route: null, waypoints: [], missingDigits: [6, 8] });
});

test("a grid gives the same route whatever was solved before", () => {
  expect(solve(GRID).route).toBe("LRRRDLLLRRRDLLLRR");
  for (const side of [40, 64, 65]) {
    solve(parse(puzzleFile("uniform", side, "far"))[0]);
    expect(solve(GRID).route).toBe("LRRRDLLLRRRDLLLRR");
  }
});

/** A wrong solver: it always goes to the nearest next digit. Its routes are valid, but too long. */
function solveGreedily(grid) {
  const exact = solve(grid);
  if (!exact.route) return exact;
  const cells = grid.cells
    .split("\n")
    .flatMap((text, row) => [...text].map((cell, at) => ({ cell, row: row + 1, column: at + 1 })));
  const waypoints = [cells.find(({ cell }) => cell === "S")];
  let route = "";
  const leg = (steps, [back, forward]) => (steps < 0 ? back : forward).repeat(Math.abs(steps));
  for (const wanted of "123456789G") {
    const here = waypoints.at(-1);
    const [nearest] = cells
      .filter(({ cell }) => cell === wanted)
      .sort((a, b) => distance(here, a) - distance(here, b));
    route += leg(nearest.row - here.row, "UD") + leg(nearest.column - here.column, "LR");
    waypoints.push(nearest);
  }
  return { ...exact, moves: route.length, route, waypoints };
}

test("the checker catches a greedy solver, although that passes the samples", () => {
  for (const { text } of SAMPLES) expectExact(rowsOf(text), solveGreedily);

  const property = fc.property(puzzles(7, 7), (rows) => expectExact(rows, solveGreedily));
  const { errorInstance } = fc.check(property, { endOnFailure: true });
  expect(errorInstance.actual).toBeGreaterThan(errorInstance.expected);
});

describe("agrees with breadth-first search", () => {
  test.each([
    ["small grids", 7, 7],
    ["grids around the threshold for all pairs", 13, 13],
    ["one row", 1, 140],
    ["one column", 140, 1],
    ["rows of several words", 12, 100],
    ["squarer grids", 36, 36],
  ])("on %s", (_, rows, columns) => {
    fc.assert(fc.property(puzzles(rows, columns), (puzzle) => expectExact(puzzle)));
  });

  test.each([
    [10, 10],
    [11, 10],
    [100, 1],
    [101, 1],
    [4, 16],
    [5, 13],
  ])("on %i x %i, next to the threshold, with few pairs and with many", (rows, columns) => {
    const size = rows * columns;
    const fillers = fc
      .constantFrom("1", "45", "3456", "123456789")
      .chain((digits) =>
        fc.array(fc.constantFrom(...digits), { minLength: size - 11, maxLength: size - 11 }),
      );
    const shuffled = fillers.chain((cells) =>
      fc.shuffledSubarray([..."S123456789G", ...cells], { minLength: size }),
    );
    const toRows = (cells) => cells.join("").match(RegExp(`.{${columns}}`, "g"));
    fc.assert(fc.property(shuffled, (cells) => expectExact(toRows(cells))));
  });

  test("for every position of S and G in one grid", () => {
    for (let start = 0; start < 20; start++) {
      for (let goal = 0; goal < 20; goal++) {
        if (start === goal) continue;
        const cells = [..."91827364551928374651"].with(start, "S").with(goal, "G");
        expectExact(cells.join("").match(/.{5}/g));
      }
    }
  });

  test.each(Object.keys(SHAPES))("on %s, at sizes around multiples of 32", (shape) => {
    for (const side of [30, 31, 32, 33, 63, 64, 65, 200]) {
      for (const placement of PLACEMENTS) expectExact(rowsOf(puzzleFile(shape, side, placement)));
    }
  });

  test("when every leg crosses the longest possible side", () => {
    const line = `S2468G${"8".repeat(4_989)}97531`;
    expectExact([line]);
    expectExact([...line]);
  });
});

test("all pairs gives up if a digit has more cells than its limit", () => {
  // This grid has two 1s.
  expect([1, 2].map((limit) => allPairs(GRID, limit))).toEqual([undefined, 17]);
});

test("flips and transposition do not change the answer", () => {
  const mirror = (rows) => rows.map((row) => [...row].reverse().join(""));
  const transpose = (rows) =>
    [...rows[0]].map((_, column) => rows.map((row) => row[column]).join(""));
  fc.assert(
    fc.property(puzzles(40, 70), (rows) => {
      const { moves } = solve(gridOf(rows));
      for (const turned of [rows.toReversed(), mirror(rows), transpose(rows)]) {
        expect(solve(gridOf(turned)).moves).toBe(moves);
      }
    }),
  );
});

test.each([[undefined], ["3 4"], [[GRID]], [{ ...GRID, rows: 4 }], [gridOf(["123"])]])(
  "a value that is not a grid is a TypeError (%#)",
  (notAGrid) => expect(() => solve(notAGrid)).toThrow(TypeError),
);
