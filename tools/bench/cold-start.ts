import { execFileSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { build } from "esbuild";
import { BUNDLE_OPTIONS } from "../build/bundle.ts";
import { localEnvironment, UNUSED_ENDPOINT } from "../local/settings.ts";
import { costInNewProcess, median, printTable, type TableRow } from "./measure.ts";
import { puzzleFile } from "./shapes.ts";

const ROUNDS = 41;
const CLIENT_ONLY = "dist/s3-client-only.cjs";

export async function benchColdStart(): Promise<void> {
  const contents = `import { S3Client } from "@aws-sdk/client-s3"; export const client = new S3Client();`;
  const stdin = { contents, resolveDir: "." };
  await build({ ...BUNDLE_OPTIONS, sourcemap: false, stdin, outfile: CLIENT_ONLY });
  const event = JSON.stringify({ body: String(puzzleFile("uniform", 50, "far")) });
  const http = `await require("./dist/http.cjs").handler(${event})`;
  const batch = `require("./dist/batch.cjs")`;

  const ms = await medianTimes({
    node: timeNodeStart,
    client: () => timeInNewProcess(`require("./${CLIENT_ONLY}")`),
    http: () => timeInNewProcess(http),
    batch: () => timeInNewProcess(batch),
    httpWithMap: () => timeInNewProcess(http, "--enable-source-maps"),
    batchWithMap: () => timeInNewProcess(batch, "--enable-source-maps"),
  });
  rmSync(CLIENT_ONLY);

  const row = (name: "http" | "batch", baseline: string, baselineMs: number): TableRow => ({
    bundle: name,
    kB: statSync(`dist/${name}.cjs`).size / 1_000,
    "map, kB": statSync(`dist/${name}.cjs.map`).size / 1_000,
    "ms, map off": ms[name],
    "ms, map on": ms[`${name}WithMap`],
    baseline,
    "baseline, ms": baselineMs,
    ratio: (ms[`${name}WithMap`] / baselineMs).toFixed(2),
  });
  printTable("Cold start", [
    row("http", "Node's own start-up", ms.node),
    row("batch", "the S3 client alone", ms.client),
  ]);
}

/** Runs the timers in turns, so that a busy moment on the machine affects all of them equally. */
async function medianTimes(
  timers: Record<string, () => number | Promise<number>>,
): Promise<Record<string, number>> {
  const results = Object.entries(timers).map(([name, timer]) => ({
    name,
    timer,
    times: [] as number[],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { timer, times } of results) times.push(await timer());
  }
  return Object.fromEntries(results.map(({ name, times }) => [name, median(times)]));
}

function timeNodeStart(): number {
  const start = performance.now();
  execFileSync(process.execPath, ["--eval", "0"]);
  return performance.now() - start;
}

async function timeInNewProcess(work: string, NODE_OPTIONS = ""): Promise<number> {
  const env = { ...localEnvironment(UNUSED_ENDPOINT), NODE_OPTIONS };
  return (await costInNewProcess("", work, env)).ms;
}
