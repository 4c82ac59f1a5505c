import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { build } from "esbuild";
import { localEnvironment, urlOf } from "../../local/settings.ts";
import { BUNDLE_OPTIONS } from "../../plugin/bundle.ts";
import { costInNewProcess, median, printTable } from "./measure.ts";
import { puzzleFile } from "./shapes.ts";

const ROUNDS = 41;
const CLIENT_ONLY = "dist/s3-client-only.cjs";

export async function benchColdStart(): Promise<void> {
  const contents = `import { S3Client } from "@aws-sdk/client-s3"; export const client = new S3Client();`;
  await build({ ...BUNDLE_OPTIONS, stdin: { contents, resolveDir: "." }, outfile: CLIENT_ONLY });
  const event = JSON.stringify({ body: String(puzzleFile("uniform", 50, "far")) });
  // Nothing is sent, so any loopback endpoint serves.
  const env = localEnvironment(urlOf(0));
  const timeToRun = async (work: string): Promise<number> =>
    (await costInNewProcess("", work, env)).ms;

  // Taken in turns, so that a busy moment falls on all four alike.
  const rounds: number[][] = [];
  while (rounds.length < ROUNDS) {
    const start = performance.now();
    execFileSync(process.execPath, ["--eval", "0"]);
    rounds.push([
      performance.now() - start,
      await timeToRun(`await require("./dist/http.cjs").handler(${event})`),
      await timeToRun(`require("./${CLIENT_ONLY}")`),
      await timeToRun(`require("./dist/batch.cjs")`),
    ]);
  }
  const [bare, http, client, batch] = rounds[0].map((_, at) =>
    median(rounds.map((round) => round[at])),
  );

  const row = (
    name: string,
    ms: number,
    against: string,
    itsMs: number,
  ): Record<string, string | number> => ({
    bundle: name,
    kB: statSync(`dist/${name}.cjs`).size / 1_000,
    ms,
    against,
    "its ms": itsMs,
    ratio: (ms / itsMs).toFixed(2),
  });
  printTable("Cold start", [
    row("http", http, "a bare Node start", bare),
    row("batch", batch, "the S3 client alone", client),
  ]);
}
