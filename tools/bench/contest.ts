import { execFileSync } from "node:child_process";
import { startStorage } from "../local/storage.ts";
import { CONTEST_FILES } from "./contest-files.ts";
import { printTable, temporaryFile, timeOf } from "./measure.ts";
import { costOfBatch } from "./service.ts";

/** A program that answers a file of puzzles with one of the baselines in this folder. */
const baseline = (file: string, name: string): string => `
  const solve = require("./tools/bench/${file}").${name};
  const puzzles = fs.readFileSync(process.argv[1], "latin1").split(/^(?=\\d+ )/m);
  console.log(puzzles.map((puzzle) => solve(Buffer.from(puzzle))).join("\\n"));`;

export async function benchContest(): Promise<void> {
  const storage = await startStorage();
  const rows = [];
  for (const [name, make] of Object.entries(CONTEST_FILES)) {
    const content = make();
    using file = temporaryFile(content);
    const outputs = new Set<string>();
    const secondsOf = (...args: string[]): number =>
      timeOf(() => outputs.add(String(execFileSync(process.execPath, [...args, file.path])))) /
      1_000;
    const command = secondsOf("dist/cli.cjs");
    const breadthFirst = secondsOf("--eval", baseline("breadth-first.ts", "breadthFirstMoves"));
    const allPairs = secondsOf("--eval", baseline("all-pairs.ts", "allPairsMoves"));
    if (outputs.size !== 1) throw new Error(`The solvers disagree on the ${name} file.`);
    const puzzles = [...outputs][0].split("\n").length - 1;
    rows.push({
      file: name,
      puzzles,
      "command, s": command,
      "puzzles a second": Number((puzzles / command).toPrecision(2)),
      "speed-up": breadthFirst / command,
      "over all pairs": allPairs / command,
      "batch, s": (await costOfBatch(storage, content)).ms / 1_000,
    });
  }
  await storage.stop();
  printTable("Files of contest-size puzzles, whole process", rows);
}
