import { cpus } from "node:os";
import { benchColdStart } from "./bench/cold-start.ts";
import { benchContest } from "./bench/contest.ts";
import { benchBatchLimits, benchHttpLimits, benchThroughput } from "./bench/service.ts";
import { benchMemory, benchSpeed } from "./bench/solver.ts";
import { run } from "./launch/run.ts";

const PARTS = new Map<string, () => void | Promise<void>>([
  ["contest", benchContest],
  ["speed", benchSpeed],
  ["memory", benchMemory],
  ["cold-start", benchColdStart],
  ["batch-limits", benchBatchLimits],
  ["http-limits", benchHttpLimits],
  ["throughput", benchThroughput],
]);

await run(async () => {
  const asked = process.argv.slice(2);
  console.log(
    `Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model} (${process.arch})`,
  );
  for (const name of asked.length > 0 ? asked : PARTS.keys()) {
    const part = PARTS.get(name);
    if (!part) throw new Error(`The parts are: ${[...PARTS.keys()].join(", ")}.`);
    await part();
  }
});
