const ORDER = Buffer.from("S123456789G");
const LINE_FEED = 10;

/**
 * The usual contest solution: try every pair of a cell and a cell of the digit before. It is the
 * benchmark's second baseline, so it shares no code with `lib/`. It reads one clean puzzle.
 */
export function allPairsMoves(file: Buffer): number {
  const firstRow = file.indexOf(LINE_FEED) + 1;
  const stride = file.indexOf(LINE_FEED, firstRow) + 1 - firstRow;
  const cellsOfCode: { row: number; column: number; moves: number }[][] = [];
  for (let at = 0; firstRow + at < file.length; at++) {
    cellsOfCode[file[firstRow + at]] ??= [];
    cellsOfCode[file[firstRow + at]].push({
      row: (at / stride) | 0,
      column: at % stride,
      moves: 0,
    });
  }
  const layers = Array.from(ORDER, (code) => cellsOfCode[code]);
  if (layers.some((layer) => !layer)) return -1;

  for (let at = 1; at < layers.length; at++) {
    for (const cell of layers[at]) {
      let fewest = 2 ** 20;
      for (const { row, column, moves } of layers[at - 1]) {
        const total = moves + Math.abs(cell.row - row) + Math.abs(cell.column - column);
        if (total < fewest) fewest = total;
      }
      cell.moves = fewest;
    }
  }
  return layers[layers.length - 1][0].moves;
}
