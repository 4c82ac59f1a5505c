/** Seeded square puzzles, each named for its layout. */

/** Returns an integer from 0 up to, but not including, `bound`. */
export type Random = (bound: number) => number;
type DigitAt = (row: number, column: number) => number;

export const SHAPES = {
  /** Random digits. */
  uniform: (_side, random) => () => 1 + random(9),

  /** All 1s, and one each of 2 to 9. */
  sparse: (side, random) => {
    const rare = new Map<number, number>();
    while (rare.size < 8) {
      const cell = random(side * side);
      if (!rare.has(cell)) rare.set(cell, rare.size + 2);
    }
    return (row, column) => rare.get(row * side + column) ?? 1;
  },

  /** Vertical stripes, in an order that makes the route cross them again and again. */
  bands: (side) => (_row, column) => Number("135798642"[Math.floor((column * 9) / side)]),

  /** Every leg from 2 to 9 crosses the middle half. */
  sides: (side, random) => (_row, column) => {
    if (column < side / 4) return 3 + 2 * random(4);
    return column >= (side * 3) / 4 ? 2 + 2 * random(4) : 1;
  },

  /** Wide diamonds around the centre, so that a whole edge of each is equally near. */
  diamonds: (side) => (row, column) =>
    9 - Math.floor((fromCentre(side, row, column) * 9) / (side + 1)),

  /**
   * A diamond of 1s has a diamond of 2s on either side, each of those has 3s on either side, and
   * so on, and the same from 9 down. The candidates double with every digit.
   */
  nested: (side) => {
    const digitAtRadius = new Uint8Array(side + 1).fill(5);
    const draw = ([digit, ...rest]: number[], radius: number, gap: number): void => {
      digitAtRadius[radius] = digit;
      if (rest.length === 0) return;
      for (const nextRadius of [radius - gap, radius + gap]) draw(rest, nextRadius, gap >> 1);
    };
    draw([1, 2, 3, 4], side >> 1, side >> 3);
    draw([9, 8, 7, 6], (side >> 1) + (side >> 6) + 1, side >> 3);
    return (row, column) => digitAtRadius[fromCentre(side, row, column)];
  },

  /** Mostly 1s, with other digits scattered. The route is short, but few columns close. */
  scattered: (_side, random) => () => (random(300) === 0 ? 2 + random(8) : 1),
} satisfies Record<string, (side: number, random: Random) => DigitAt>;

export type Shape = keyof typeof SHAPES;

/** `near` puts S and G side by side in the centre, `far` in opposite corners. */
export const PLACEMENTS = ["near", "far"] as const;
export type Placement = (typeof PLACEMENTS)[number];

export function puzzleFile(shape: Shape, side: number, placement: Placement, seed = 1): Buffer {
  const digitAt: DigitAt = SHAPES[shape](side, seededRandom(seed));
  const body = Buffer.alloc(side * (side + 1), "\n");
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      body[row * (side + 1) + column] = 48 + digitAt(row, column);
    }
  }
  const centre = (side >> 1) * (side + 2);
  body.write("S", placement === "near" ? centre : 0);
  body.write("G", placement === "near" ? centre + 1 : body.length - 2);
  return Buffer.concat([Buffer.from(`${side} ${side}\n`), body]);
}

function fromCentre(side: number, row: number, column: number): number {
  return Math.abs(row - (side >> 1)) + Math.abs(column - (side >> 1));
}

/** A linear congruential generator, read from its high bits. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
