import { hash } from "node:crypto";
import { expect, test } from "vitest";
import { parse, solve } from "../../../../lib/index.ts";
import { randomPuzzles, squares } from "../../../support/pinned-inputs.ts";

// People store routes and compare them, so among equally short ones the choice must never change.
// These are digests of version 1.0.0's solutions. Never update them to fit a changed solver.

/** Leaves out any field that was added later, to a solution or to a waypoint. */
function releasedFieldsOf({ moves, route, waypoints, missingDigits }) {
  const points = waypoints.map(({ cell, row, column }) => ({ cell, row, column }));
  return { moves, route, waypoints: points, missingDigits };
}

function digestOf(file) {
  const solutions = parse(file).map((grid) => JSON.stringify(releasedFieldsOf(solve(grid))));
  return hash("sha256", solutions.join("\n")).slice(0, 16);
}

test.each([
  ["10 x 10", "5932dab4657a3253"],
  ["50 x 50", "e5e34c8fcb8352cb"],
  ["mixed", "5e7b89ecd7194c98"],
])("4,000 puzzles of the %s file keep their routes", (name, digest) => {
  expect(digestOf(randomPuzzles(name))).toBe(digest);
});

test.each([
  ["uniform", "21f17061a5c54be6"],
  ["sparse", "11581f3c24275d76"],
  ["bands", "5cf73c5bd3ae0c9b"],
  ["sides", "71d98182e5ff5bde"],
  ["diamonds", "f4f862d931fadd2e"],
  ["nested", "b9c79b45a33f34df"],
  ["scattered", "5c233c6c5429fecd"],
])("%s keeps its routes at every size", (shape, digest) => {
  expect(digestOf(squares(shape))).toBe(digest);
});
