import { LIMITS, MIB } from "../../lib/limits.ts";
import { puzzleFile } from "./shapes.ts";

const largest = (): string => String(puzzleFile("nested", 5_000, "near"));
const longRoute = JSON.stringify({ grid: [`G8642S${"8".repeat(309)}13579`] });
const thinCsv = `5000,1\n${[...`S123456789G${"1".repeat(4_989)}`].join(",\n")},\n`;
const cellArrays = (side: number): string => {
  const rows = String(puzzleFile("nested", side, "near"))
    .split("\n")
    .slice(1, -1);
  return JSON.stringify({ grid: rows.map((row) => [...row].map((cell) => Number(cell) || cell)) });
};
export const manyPuzzles = (): Buffer =>
  Buffer.concat(
    Array.from({ length: 100_000 }, (_, seed) => puzzleFile("uniform", 25, "far", seed)),
  );

/** Repeats `title` above a puzzle, to a size of at most `bytes`. */
function titlesOf(title: string, bytes: number): string {
  const puzzle = "The puzzle\n1 2\nSG\n";
  return title.repeat((bytes - puzzle.length) / Buffer.byteLength(title)) + puzzle;
}
/** The slowest title known. It is tried as a size line, and twice as a row. */
const SLOWEST_TITLE = "1;;3\n";

/** The files that cost the batch function most: valid ones at its limits, and malformed ones. */
export const HARD_FILES: Record<string, () => string | Buffer> = {
  "5,000 x 5,000": largest,
  "the same as UTF-16": () => Buffer.from(`\ufeff${largest()}`, "utf16le"),
  "the same as CSV": () => largest().replace(/\w{5000}/g, (row) => [...row].join(",")),
  "100,000 of 25 x 25": manyPuzzles,
  "100,000 in JSON, long routes": () => `[${Array(100_000).fill(longRoute)}]`,
  "the same as JSON Lines": () => `${longRoute}\n`.repeat(100_000),
  "4,000 x 4,000 as JSON cell arrays": () => cellArrays(4_000),
  "64 MiB of one-cell CSV rows": () => thinCsv.repeat((64 * MIB) / thinCsv.length),
  "the same with zero-width spaces": () => thinCsv.replaceAll(",\n", "\u200b\n").repeat(2_680),
  "64 MiB of the slowest titles": () => titlesOf(SLOWEST_TITLE, 64 * MIB),
  "64 MiB of the shortest titles": () => titlesOf("1\n", 64 * MIB),
  "64 MiB of empty quoted fields": () => titlesOf(`1,1,${'"",'.repeat(250_000)}xx\n`, 64 * MIB),
  "60 MiB of line ends": () => Buffer.alloc(60 * MIB, "\n"),
  "60 MiB of no encoding": () => Buffer.alloc(60 * MIB, 0xfd),
  "one 60 MiB row": () => `1 2\n${"1".repeat(60 * MIB)}`,
  "30 MiB of `[`": () => Buffer.alloc(30 * MIB, "["),
};

const FILE_HEADER = 'Content-Disposition: form-data; name="a"; filename="a"';
function formOf(boundary: string, files: string[]): string {
  const parts = files.map((file) => `--${boundary}\r\n${FILE_HEADER}\r\n\r\n${file}\r\n`);
  return `${parts.join("")}--${boundary}--`;
}
/** In a run of "a", Node's search compares almost all of this boundary at every position. */
const SLOWEST_BOUNDARY = "aax".padEnd(LIMITS.formBoundaryLength, "a");

/** The same for the HTTP function, at Lambda's limit of 6 MB. */
export const HARD_BODIES: Record<string, () => string | Buffer> = {
  "2,400 x 2,400": () => puzzleFile("nested", 2_400, "near"),
  "2,100 x 2,100 in a multipart form": () =>
    formOf("b", [String(puzzleFile("nested", 2_100, "near"))]),
  "1,700 x 1,700 as JSON cell arrays": () => cellArrays(1_700),
  "6 MB of the slowest titles": () => titlesOf(SLOWEST_TITLE, 6e6),
  "a form of 90,000 files": () => formOf("b", Array(90_000).fill("")),
  "a 6 MB form with the slowest boundary": () => formOf(SLOWEST_BOUNDARY, ["a".repeat(6e6)]),
};
