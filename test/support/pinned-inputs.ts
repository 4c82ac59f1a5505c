// The inputs of routes.test.ts. Its digests depend on every byte, so never change this file. That is
// why it shares no code with the benchmark's generators, which are free to change.

function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

function puzzleText(columns, cells, start, goal) {
  const marked = cells.with(start, "S").with(goal, "G").join("");
  return `${cells.length / columns} ${columns}\n${marked.replace(RegExp(`.{${columns}}`, "g"), "$&\n")}`;
}

function randomPuzzle(random, rows, columns, kind = "dense") {
  const size = rows * columns;
  const chosen = 1 + random(9);
  const digit = {
    dense: () => 1 + random(9),
    sparse: () => chosen,
    unsolvable: () => 1 + ((chosen + random(8)) % 9),
  }[kind];
  const cells = Array.from({ length: size }, digit);
  if (kind === "sparse") {
    for (let rare = 9 * (1 + random(3)); rare > 0; rare--) cells[random(size)] = 1 + (rare % 9);
  }
  const start = random(size);
  return puzzleText(columns, cells, start, (start + 1 + random(size - 1)) % size);
}

const RANDOM_PUZZLES = {
  "10 x 10": (random) => randomPuzzle(random, 10, 10),
  "50 x 50": (random) => randomPuzzle(random, 50, 50),
  mixed: (random) =>
    randomPuzzle(
      random,
      1 + random(50),
      2 + random(49),
      ["dense", "sparse", "unsolvable"][random(3)],
    ),
};

export function randomPuzzles(name) {
  const random = seeded(1);
  return Array.from({ length: 4_000 }, () => RANDOM_PUZZLES[name](random)).join("");
}

/** Each returns a function from a cell to its digit. `ring` is the distance from the centre. */
const LAYOUTS = {
  uniform: (_, random) => () => 1 + random(9),
  scattered: (_, random) => () => (random(300) === 0 ? 2 + random(8) : 1),
  bands: (side) => (cell) => "135798642"[Math.floor((cell.column * 9) / side)],
  diamonds: (side) => (cell) => 9 - Math.floor((cell.ring * 9) / (side + 1)),
  sides: (side, random) => (cell) => {
    const quarter = Math.floor((4 * cell.column) / side);
    return quarter % 3 === 0 ? (quarter === 0 ? 3 : 2) + 2 * random(4) : 1;
  },
  sparse(side, random) {
    const rare = new Set();
    while (rare.size < 8) rare.add(random(side * side));
    const inOrder = [...rare];
    return (cell) => inOrder.indexOf(cell.at) + 2;
  },
  nested(side) {
    const digitOfRing = [];
    const draw = (digits, ring, gap) => {
      if (!digits) return;
      digitOfRing[ring] = digits[0];
      draw(digits.slice(1), ring - gap, gap >> 1);
      draw(digits.slice(1), ring + gap, gap >> 1);
    };
    draw("1234", side >> 1, side >> 3);
    draw("9876", (side >> 1) + (side >> 6) + 1, side >> 3);
    return (cell) => digitOfRing[cell.ring] ?? 5;
  },
};

/** Squares of many sizes, each with S and G in the centre, and then in opposite corners. */
export function squares(layout) {
  const sides = [...Array.from({ length: 67 }, (_, at) => at + 4), 129, 500];
  const puzzles = sides.map((side) => {
    const digitOf = LAYOUTS[layout](side, seeded(side));
    const middle = side >> 1;
    const cells = Array.from({ length: side * side }, (_, at) => {
      const [row, column] = [Math.floor(at / side), at % side];
      return digitOf({ at, column, ring: Math.abs(row - middle) + Math.abs(column - middle) });
    });
    const centre = middle * (side + 1);
    return (
      puzzleText(side, cells, centre, centre + 1) + puzzleText(side, cells, 0, side * side - 1)
    );
  });
  return puzzles.join("");
}
