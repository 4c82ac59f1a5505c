import { MIB } from "../../lib/limits.ts";
import { BUCKET, localEnvironment } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { type Storage, startStorage } from "../local/storage.ts";
import { waitForObject } from "../operate/smoke/wait-for-object.ts";
import { type Cost, costInNewProcess, printTable, temporaryFile } from "./measure.ts";
import { puzzleFile } from "./shapes.ts";

const largest = (): string => String(puzzleFile("nested", 5_000, "near"));
const longRoute = JSON.stringify({ grid: [`G8642S${"8".repeat(309)}13579`] });
const thinCsv = `5000,1\n${[...`S123456789G${"1".repeat(4_989)}`].join(",\n")},\n`;
const thinGbk = thinCsv.replace(
  /(\w),\n/g,
  (_, cell) => `\xa3${String.fromCharCode(cell.charCodeAt(0) + 128)}\n`,
);
const cellArrays = (side: number): string => {
  const rows = String(puzzleFile("nested", side, "near"))
    .split("\n")
    .slice(1, -1);
  return JSON.stringify({ grid: rows.map((row) => [...row].map((cell) => Number(cell) || cell)) });
};
const manyPuzzles = (): Buffer =>
  Buffer.concat(
    Array.from({ length: 100_000 }, (_, seed) => puzzleFile("uniform", 25, "far", seed)),
  );

/** The files that cost the batch function most: valid ones at its limits, and malformed ones. */
const HARD_FILES: Record<string, () => string | Buffer> = {
  "5,000 x 5,000": largest,
  "the same as UTF-16": () => Buffer.from(largest(), "utf16le"),
  "the same as CSV": () => largest().replace(/\w{5000}/g, (row) => [...row].join(",")),
  "100,000 of 25 x 25": manyPuzzles,
  "100,000 in JSON, long routes": () => `[${Array(100_000).fill(longRoute)}]`,
  "the same as JSON Lines": () => `${longRoute}\n`.repeat(100_000),
  "4,000 x 4,000 as JSON cell arrays": () => cellArrays(4_000),
  "64 MiB of one-cell CSV rows": () => thinCsv.repeat((64 * MIB) / thinCsv.length),
  "the same with zero-width spaces": () => thinCsv.replaceAll(",\n", "\u200b\n").repeat(2_680),
  "the same in full-width GBK": () => Buffer.from(thinGbk.repeat(4_470), "latin1"),
  "60 MiB of line ends": () => Buffer.alloc(60 * MIB, "\n"),
  "60 MiB of titles": () => Buffer.alloc(60 * MIB, "x\n"),
  "60 MiB of Windows-1251 titles": () => Buffer.alloc(60 * MIB, "\xc0\xc1\xc2\n", "latin1"),
  "60 MiB of no encoding": () => Buffer.alloc(60 * MIB, 0xfd),
  "one 60 MiB row": () => `1 2\n${"1".repeat(60 * MIB)}`,
  "30 MiB of `[`": () => Buffer.alloc(30 * MIB, "["),
};

/** The same for the HTTP function, at Lambda's limit of 6 MB. */
const HARD_BODIES: Record<string, () => string | Buffer> = {
  "2,400 x 2,400": () => puzzleFile("nested", 2_400, "near"),
  "2,100 x 2,100 in a multipart form": () =>
    `--b\r\nContent-Disposition: form-data; name="a"; filename="a"\r\n\r\n${puzzleFile("nested", 2_100, "near")}\r\n--b--`,
  "1,700 x 1,700 as JSON cell arrays": () => cellArrays(1_700),
  "6 MB of titles": () => "x\n".repeat(3e6),
};

export async function benchHttpLimits(): Promise<void> {
  const rows = [];
  for (const [body, make] of Object.entries(HARD_BODIES)) {
    using file = temporaryFile(make());
    // A body that is not a form is read as a puzzle, so one Content-Type works for all.
    const headers = '{ "content-type": "multipart/form-data; boundary=b" }';
    const work = `await require("./dist/http.cjs").handler({ headers: ${headers}, body: String(${file.readExpression}) })`;
    const { ms, peakBytes } = await costInNewProcess("", work);
    rows.push({ body, seconds: ms / 1_000, "peak MB": peakBytes / 1e6 });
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
      "peak MB": peakBytes / 1e6,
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
