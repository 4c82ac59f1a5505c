import { type Random, seededRandom } from "./shapes.ts";

/** Files of many seeded puzzles at the contest's own sizes, with S and G anywhere. */
export const CONTEST_FILES: Record<string, () => string> = {
  "5 x 5": () => fileOf(100_000, (random) => puzzle(5, 5, "dense", random)),
  "10 x 10": () => fileOf(100_000, (random) => puzzle(10, 10, "dense", random)),
  "50 x 50": () => fileOf(20_000, (random) => puzzle(50, 50, "dense", random)),
  mixed: () =>
    fileOf(50_000, (random) =>
      puzzle(1 + random(50), 2 + random(49), KINDS[random(KINDS.length)], random),
    ),
};

const KINDS = ["dense", "sparse", "unsolvable"] as const;

function fileOf(puzzles: number, next: (random: Random) => string): string {
  const random = seededRandom(1);
  return Array.from({ length: puzzles }, () => next(random)).join("");
}

/** A sparse grid is filled with one digit, and has up to three of each other digit. */
function puzzle(
  rows: number,
  columns: number,
  kind: (typeof KINDS)[number],
  random: Random,
): string {
  const chosen = 1 + random(9);
  const cells = Array.from({ length: rows * columns }, (): number | string => {
    if (kind === "dense") return 1 + random(9);
    return kind === "sparse" ? chosen : 1 + ((chosen + random(8)) % 9);
  });
  for (let rare = kind === "sparse" ? 9 * (1 + random(3)) : 0; rare > 0; rare--) {
    cells[random(cells.length)] = 1 + (rare % 9);
  }
  const start = random(cells.length);
  cells[start] = "S";
  cells[(start + 1 + random(cells.length - 1)) % cells.length] = "G";
  const lines = Array.from({ length: rows }, (_, row) =>
    cells.slice(row * columns, (row + 1) * columns).join(""),
  );
  return `${rows} ${columns}\n${lines.join("\n")}\n`;
}
