import { cpus } from "node:os";
import { quote } from "../../lib/messages.ts";
import { benchColdStart } from "../bench/cold-start.ts";
import { benchContest } from "../bench/contest.ts";
import { benchBatchLimits, benchHttpLimits, benchThroughput } from "../bench/service.ts";
import { benchMemory, benchSpeed } from "../bench/solver.ts";
import { buildDist } from "../build/dist.ts";
import { run } from "./run.ts";

const PARTS = new Map<string, () => void | Promise<void>>([
  ["contest", benchContest],
  ["speed", benchSpeed],
  ["memory", benchMemory],
  ["cold-start", benchColdStart],
  ["batch-limits", benchBatchLimits],
  ["http-limits", benchHttpLimits],
  ["throughput", benchThroughput],
]);

await run(PARTS.size, async (names) => {
  const parts = (names.length > 0 ? names : [...PARTS.keys()]).map((name) => {
    const part = PARTS.get(name);
    if (part) return part;
    throw new Error(`Unknown part ${quote(name)}. The parts are: ${[...PARTS.keys()].join(", ")}.`);
  });
  await buildDist();
  const machine = `${cpus().length} cores of ${cpus()[0].model} (${process.arch})`;
  console.log(`Node ${process.version} on ${machine}`);
  for (const part of parts) await part();
});
