import { MIB } from "../../lib/limits.ts";
import { BUCKET, localEnvironment } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { type Storage, startStorage } from "../local/storage.ts";
import { waitForObject } from "../operate/smoke/wait-for-object.ts";
import { HARD_BODIES, HARD_FILES, manyPuzzles } from "./hard-inputs.ts";
import { type Cost, costInNewProcess, printTable, temporaryFile } from "./measure.ts";
import { puzzleFile } from "./shapes.ts";

/** The unit of a function's `memorySize`. */
const LAMBDA_MB = MIB;

export async function benchHttpLimits(): Promise<void> {
  const rows = [];
  for (const [body, make] of Object.entries(HARD_BODIES)) {
    const content = make();
    using file = temporaryFile(content);
    // A form starts with "--" and its boundary.
    const boundary = /^--(\w+)/.exec(String(content))?.[1] ?? "unused";
    // A body that is not a form is read as a puzzle, so one media type works for all.
    const headers = JSON.stringify({ "content-type": `multipart/form-data; boundary=${boundary}` });
    const work = `await require("./dist/http.cjs").handler({ headers: ${headers}, body: String(${file.readExpression}) })`;
    const { ms, peakBytes } = await costInNewProcess("", work);
    rows.push({ body, seconds: ms / 1_000, "peak MB": peakBytes / LAMBDA_MB });
  }
  printTable("The HTTP function on hard bodies", rows);
}

export async function benchBatchLimits(): Promise<void> {
  const storage = await startStorage();
  const rows = [];
  for (const [file, make] of Object.entries(HARD_FILES)) {
    const { ms, peakBytes } = await costOfBatch(storage, make());
    const { Metadata } = await storage.s3.headObject({ Bucket: BUCKET, Key: "out/file" });
    rows.push({
      file,
      status: String(Metadata?.status),
      seconds: ms / 1_000,
      "peak MB": peakBytes / LAMBDA_MB,
    });
  }
  await storage.stop();
  printTable("The batch function on hard files", rows);
}

/** Measures the built function on one upload, in a new process. */
export async function costOfBatch({ s3, endpoint }: Storage, Body: string | Buffer): Promise<Cost> {
  await s3.putObject({ Bucket: BUCKET, Key: "in/file", Body });
  const event = { Records: [{ s3: { bucket: { name: BUCKET }, object: { key: "in/file" } } }] };
  const work = `await require("./dist/batch.cjs").handler(${JSON.stringify(event)})`;
  return costInNewProcess("", work, localEnvironment(endpoint));
}

export async function benchThroughput(): Promise<void> {
  const { storage, stop } = await startStack();
  const secondsFor = async (files: Buffer[], folder: string): Promise<number> => {
    const start = performance.now();
    for (const [at, Body] of files.entries()) {
      await storage.s3.putObject({ Bucket: BUCKET, Key: `in/${folder}/${at}`, Body });
    }
    for (const at of files.keys()) {
      const key = `out/${folder}/${at}`;
      if (!(await waitForObject(storage.s3, BUCKET, key)))
        throw new Error(`${key} was not written.`);
    }
    return (performance.now() - start) / 1_000;
  };
  const files = Array.from({ length: 1_000 }, (_, seed) => puzzleFile("uniform", 50, "far", seed));
  printTable("Through the local stack, from first upload to last answer", [
    {
      load: "1,000 files of one 50 x 50",
      "a second": 1_000 / (await secondsFor(files, "many")),
      of: "files",
    },
    {
      load: "one file of 100,000 25 x 25",
      "a second": 100_000 / (await secondsFor([manyPuzzles()], "one")),
      of: "puzzles",
    },
  ]);
  await stop();
}
