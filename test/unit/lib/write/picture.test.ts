import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, solve } from "../../../../lib/index.ts";
import { drawPicture } from "../../../../lib/write/picture/index.ts";
import { assignLanes } from "../../../../lib/write/picture/lanes.ts";
import { puzzleFile } from "../../../../tools/bench/shapes.ts";
import { GRID, gridOf, puzzles } from "../../../support/grids.ts";

const draw = (grid) => drawPicture(solve(grid), grid);
const all = (svg, pattern) => [...svg.matchAll(pattern)].map((match) => match[1]);
const boardOf = (svg) => svg.slice(svg.indexOf("<g transform"));
const badgesOf = (svg) => all(boardOf(svg), /bold">(.)</g).join("");
const aboveRoute = (svg) => boardOf(svg).split("<polygon").at(-1);
/** Matches `<text x="82" y="78.4">1<`, a cell's character. */
const CELL_LABEL = /<text x="([\d.]+)" y="([\d.]+)">(.)</g;

/** "ROW COLUMN" of a point on the board, found by counting the grid lines above it and to its left. */
function cellAt(svg, x, y) {
  const linesBefore = (value, pattern) => all(svg, pattern).filter((line) => +line < +value).length;
  return `${linesBefore(y, /M\d+ (\d+)H/g)} ${linesBefore(x, /M(\d+) \d+V/g)}`;
}

test("the README's picture is what the product draws", () => {
  expect(draw(GRID)).toBe(readFileSync("docs/sample-1.svg", "utf8"));
});

test("every cell's character is at that cell, above the route, in an element with a single x", () => {
  fc.assert(
    fc.property(puzzles(14, 14), (rows) => {
      const expected = rows.flatMap((cells, row) =>
        [...cells].map((cell, column) => `${row + 1} ${column + 1} ${cell}`),
      );
      const svg = draw(gridOf(rows));
      const labels = [...aboveRoute(svg).matchAll(CELL_LABEL)];
      expect(labels.map(([, x, y, cell]) => `${cellAt(svg, x, y)} ${cell}`)).toEqual(expected);
    }),
  );
});

test("a picture has the count, eleven waypoints in order and ten arrows", () => {
  fc.assert(
    fc.property(puzzles(14, 14), (rows) => {
      const { moves } = solve(gridOf(rows));
      const svg = draw(gridOf(rows));
      expect(svg).not.toMatch(/NaN|undefined|Infinity|<script|href/);
      if (moves === -1) return;
      expect(svg).toContain(`>${moves} moves<`);
      expect(badgesOf(svg)).toBe("S123456789G");
      expect(new Set(all(boardOf(svg), /<polygon [^>]*fill="(#\w+)"/g)).size).toBe(10);
    }),
  );
});

test("every cell that the route crosses is drawn above it, on a badge or a disc", () => {
  fc.assert(
    fc.property(puzzles(14, 14), (rows) => {
      const { route, waypoints } = solve(gridOf(rows));
      if (!route) return;
      const svg = draw(gridOf(rows));
      const discs = [...aboveRoute(svg).matchAll(/<circle cx="([\d.]+)" cy="([\d.]+)"/g)].map(
        ([, x, y]) => cellAt(svg, x, y),
      );
      const covered = [...discs, ...waypoints.map(({ row, column }) => `${row} ${column}`)];
      let { row, column } = waypoints[0];
      const visited = new Set([`${row} ${column}`]);
      for (const move of route) {
        row += { U: -1, D: 1 }[move] ?? 0;
        column += { L: -1, R: 1 }[move] ?? 0;
        visited.add(`${row} ${column}`);
      }
      expect(covered.sort()).toEqual([...visited].sort());
    }),
  );
});

test("no shape that is made of open lines is filled", () => {
  const shapes = all(draw(GRID), /(<(?:path|polyline|line) [^>]*>)/g);
  expect(shapes).not.toEqual([]);
  for (const shape of shapes) expect(shape).toContain('fill="none"');
});

test("ten legs over the same cells are drawn side by side", () => {
  const heights = all(boardOf(draw(gridOf(["2468SG97531"]))), /<polyline points="[\d.]+,([\d.]+)/g);
  expect(new Set(heights).size).toBe(10);
});

test("segments share a lane unless they overlap", () => {
  const segments = [
    [1, 0, 5],
    [1, 5, 9],
    [1, 7, 2],
    [2, 0, 9],
  ];
  expect(assignLanes(segments.map(([line, from, to]) => ({ line, from, to })))).toEqual([
    -0.5, -0.5, 0.5, 0,
  ]);
});

test.each([[["S12", "4G7", "593"]], [["S124G7593".padEnd(500, "1")]]])(
  "an unsolvable grid shows its missing digits and no route (%#)",
  (rows) => {
    const svg = draw(gridOf(rows));
    expect(svg).toContain(">No route: missing 6, 8<");
    expect(all(svg, /dasharray[^>]*><text[^>]*>(\d)/g)).toEqual(["6", "8"]);
    expect(svg).not.toContain("<polyline");
  },
);

test("a large grid shows only its waypoints and their positions, in a small file", () => {
  const [grid] = parse(puzzleFile("sparse", 2_000, "far"));
  const svg = draw(grid);
  expect(badgesOf(svg)).toBe("S123456789G");
  for (const { row } of solve(grid).waypoints) expect(svg).toContain(`"end">${row}<`);
  expect(svg).toContain("not to scale");
  expect(svg.length).toBeLessThan(12_000);
});

test.each([
  [60, 60, true],
  [61, 60, false],
  [60, 61, false],
  [1, 500, false],
])("cells are drawn only up to 60 rows and columns: %i x %i", (rows, columns, hasCells) => {
  const firstRow = "S123456789G".padEnd(columns, "1");
  const svg = draw(gridOf([firstRow, ...Array(rows - 1).fill("1".repeat(columns))]));
  expect(all(svg, CELL_LABEL)).toHaveLength(hasCells ? rows * columns : 0);
  expect(svg.includes("not to scale")).toBe(!hasCells);
});

test("a large grid's row and column numbers ascend", () => {
  const [grid] = parse(puzzleFile("sparse", 2_000, "far"));
  const svg = boardOf(draw(grid));
  for (const pattern of [/"end">(\d+)</g, /font-size="11">(\d+)</g]) {
    const numbers = all(svg, pattern).map(Number);
    expect(numbers.length).toBeGreaterThan(2);
    expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
  }
});
