import { parse, solve } from "../../lib/index.ts";
import { breadthFirstMoves } from "./breadth-first.ts";
import { costInNewProcess, median, printTable, temporaryFile, timeOf } from "./measure.ts";
import { PLACEMENTS, puzzleFile, SHAPES, type Shape } from "./shapes.ts";

const CASES = (Object.keys(SHAPES) as Shape[]).flatMap((shape) =>
  PLACEMENTS.map((placement) => ({
    name: `${shape}, ${placement}`,
    fileOf: (side: number): Buffer => puzzleFile(shape, side, placement),
  })),
);

function productMoves(file: Buffer): number {
  return solve(parse(file)[0]).moves;
}

/** A lower bound on the time, because any solver has to read each byte. */
function sumOfBytes(file: Buffer): number {
  let sum = 0;
  for (let at = 0; at < file.length; at++) sum = (sum + file[at]) | 0;
  return sum;
}

function timeSolvers(file: Buffer): { product: number; baseline: number; byteSum: number } {
  const answers = new Set<number>();
  const product = timeOf(() => answers.add(productMoves(file)));
  const baseline = timeOf(() => answers.add(breadthFirstMoves(file)));
  if (answers.size !== 1) throw new Error(`The solvers disagree: ${[...answers]}`);
  return { product, baseline, byteSum: timeOf(() => sumOfBytes(file)) };
}

export function benchSpeed(): void {
  const rows = CASES.map(({ name, fileOf }) => {
    const [at50, at500, at2000] = [50, 500, 2_000].map((side) => timeSolvers(fileOf(side)));
    const largest = fileOf(5_000);
    const at5000 = timeOf(() => productMoves(largest));
    return {
      shape: name,
      "speed-up, 50": at50.baseline / at50.product,
      "speed-up, 500": at500.baseline / at500.product,
      "speed-up, 2000": at2000.baseline / at2000.product,
      "ms, 2000": at2000.product,
      "byte sums, 2000": at2000.product / at2000.byteSum,
      "ms, 5000": at5000,
      growth: at5000 / 5_000 ** 2 / (at500.product / 500 ** 2),
    };
  });
  printTable("Bytes to answer, by side of the grid", rows);
}

export async function benchMemory(): Promise<void> {
  const rows = [];
  for (const side of [2_000, 5_000]) {
    const results = [];
    for (const { name, fileOf } of CASES) {
      using file = temporaryFile(fileOf(side));
      const setUp = `const { parse, solve } = await import("one-nine-grid"), input = ${file.readExpression}`;
      const { bytesBefore, peakBytes } = await costInNewProcess(setUp, "solve(parse(input)[0])");
      results.push({ name, perCell: (peakBytes - bytesBefore) / side ** 2 });
    }
    results.sort((a, b) => b.perCell - a.perCell);
    const [worst] = results;
    rows.push({
      side,
      median: median(results.map(({ perCell }) => perCell)),
      worst: worst.perCell,
      "worst shape": worst.name,
    });
  }
  printTable("Peak bytes per cell, above Node and the input", rows);
}
