const CODE_OF_ZERO = 48;
const LINE_FEED = 10;

/**
 * The textbook solution: breadth-first search over (cell, digits collected), ending on arrival at G.
 * It is the benchmark's baseline and the tests' reference, so it shares no code with `lib/`.
 * It reads one clean puzzle with LF line ends.
 */
export function breadthFirstMoves(file: Buffer): number {
  const firstRow = file.indexOf(LINE_FEED) + 1;
  const [rows, columns] = file.toString("ascii", 0, firstRow).split(" ").map(Number);
  const size = rows * columns;
  const cells = Buffer.alloc(size);
  for (let row = 0; row < rows; row++) {
    const from = firstRow + row * (columns + 1);
    file.copy(cells, row * columns, from, from + columns);
  }

  const moves = new Int32Array(size * 10).fill(-1);
  const queue = new Int32Array(size * 10);
  const goal = 9 * size + cells.indexOf("G");
  let queued = 0;
  const visit = (cell: number, collected: number, movesSoFar: number): void => {
    const collects = cells[cell] === CODE_OF_ZERO + collected + 1;
    const state = (collects ? collected + 1 : collected) * size + cell;
    if (moves[state] !== -1) return;
    moves[state] = movesSoFar;
    queue[queued++] = state;
  };

  visit(cells.indexOf("S"), 0, 0);
  for (let head = 0; head < queued; head++) {
    const state = queue[head];
    if (state === goal) return moves[state];
    const collected = (state / size) | 0;
    const cell = state - collected * size;
    const column = cell % columns;
    const next = moves[state] + 1;
    if (cell >= columns) visit(cell - columns, collected, next);
    if (cell < size - columns) visit(cell + columns, collected, next);
    if (column > 0) visit(cell - 1, collected, next);
    if (column < columns - 1) visit(cell + 1, collected, next);
  }
  return -1;
}
