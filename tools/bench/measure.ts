import { execFile } from "node:child_process";
import { mkdtempDisposableSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { markdownTable } from "markdown-table";

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median time of `work` in milliseconds, over three runs or 0.3 s, whichever is longer. */
export function timeOf(work: () => unknown): number {
  globalThis.gc?.();
  const times: number[] = [];
  const firstStart = performance.now();
  while (times.length < 3 || performance.now() - firstStart < 300) {
    const start = performance.now();
    work();
    times.push(performance.now() - start);
  }
  return median(times);
}

export interface Cost {
  readonly ms: number;
  /** Resident memory after `setUp`. */
  readonly bytesBefore: number;
  readonly peakBytes: number;
}

/** Runs JavaScript in a new Node process, and measures `work`. */
export async function costInNewProcess(
  setUp: string,
  work: string,
  env = process.env,
): Promise<Cost> {
  const program = `(async () => {
    console.info("");
    ${setUp};
    const bytesBefore = process.memoryUsage.rss();
    const start = process.hrtime.bigint();
    ${work};
    const ms = Number(process.hrtime.bigint() - start) / 1e6;
    console.info(JSON.stringify({ ms, bytesBefore, peakBytes: process.resourceUsage().maxRSS * 1024 }));
  })()`;
  // A direct child would report this process's peak memory as its own, so a grandchild is measured.
  const startChild = `child_process.execFileSync(process.execPath, ["--eval", process.argv[1]], { stdio: "inherit" })`;
  const args = ["--eval", startChild, program];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env });
  return JSON.parse(stdout.slice(stdout.trimEnd().lastIndexOf("\n")));
}

/** An input file for a measured process. `readExpression` is the JavaScript that reads it. */
export function temporaryFile(
  content: string | Buffer,
): Disposable & Record<"path" | "readExpression", string> {
  const folder = mkdtempDisposableSync(path.join(tmpdir(), "one-nine-grid-"));
  const file = path.join(folder.path, "input");
  writeFileSync(file, content);
  return {
    path: file,
    readExpression: `fs.readFileSync(${JSON.stringify(file)})`,
    [Symbol.dispose]: folder.remove,
  };
}

export type TableRow = Record<string, string | number>;

/** Prints Markdown, ready for docs/performance.md. */
export function printTable(title: string, rows: TableRow[]): void {
  const rounded = (value: number): number =>
    value < 10 ? Number(value.toPrecision(2)) : Math.round(value);
  const written = (cell: string | number): string =>
    typeof cell === "number" ? rounded(cell).toLocaleString("en") : cell;
  const cells = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(written))];
  console.log(`\n${title}\n\n${markdownTable(cells, { alignDelimiters: false })}`);
}
