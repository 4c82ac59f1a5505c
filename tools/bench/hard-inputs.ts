import { LIMITS, MIB } from "../../lib/limits.ts";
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
export const manyPuzzles = (): Buffer =>
  Buffer.concat(
    Array.from({ length: 100_000 }, (_, seed) => puzzleFile("uniform", 25, "far", seed)),
  );

/** Repeats `titles` between two texts, to a size of at most `bytes`. */
function filledWith(titles: Buffer, bytes: number, above: string, below: string): Buffer {
  const room = bytes - above.length - below.length;
  const middle = Buffer.alloc(room - (room % titles.length), titles);
  return Buffer.concat([Buffer.from(above), middle, Buffer.from(below)]);
}
const PUZZLE = "1 2\nSG\n";
/** Each pair of these lines passes most of the checks for a garbled puzzle before it fails one. */
const ALMOST_GARBLED = "°±?°³\n´µ?´·\n";
/** The slowest title known. */
const SLOWEST_TITLE = '"1x"\n';
/** Below a title that holds a size, each line is read again, to look for a puzzle with notes. */
const SIZE_IN_TITLE = "Set 1 1\n";
const EMPTY_FIELDS = `1,1,${'"",'.repeat(250_000)}#xx\n`;
const MANY_WIDTHS = `Row ${"1 ".repeat(5_000)}\n`;

/** The files that cost the batch function most: valid ones at its limits, and malformed ones. */
export const HARD_FILES: Record<string, () => string | Buffer> = {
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
  "64 MiB of titles that look garbled": () =>
    filledWith(Buffer.from(ALMOST_GARBLED, "latin1"), 64 * MIB, SIZE_IN_TITLE, PUZZLE),
  "64 MiB of the slowest titles, below a puzzle": () =>
    filledWith(Buffer.from(SLOWEST_TITLE), 64 * MIB, PUZZLE + SIZE_IN_TITLE, "11"),
  "64 MiB of empty quoted fields, below a puzzle": () =>
    filledWith(Buffer.from(EMPTY_FIELDS), 64 * MIB, PUZZLE, "11"),
  "64 MiB of titles that hold rows of every width": () =>
    filledWith(Buffer.from(MANY_WIDTHS), 64 * MIB, "", PUZZLE),
  "60 MiB of line ends": () => Buffer.alloc(60 * MIB, "\n"),
  "60 MiB of titles": () => Buffer.alloc(60 * MIB, "x\n"),
  "60 MiB of Windows-1251 titles": () => Buffer.alloc(60 * MIB, "\xc0\xc1\xc2\n", "latin1"),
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

/** The check for notes reads the long rows twice: for the titles above the puzzle, and below it. */
function longRowsBelowSizes(): string {
  const rows = `${"9 2\n".repeat(9)}Row ${"11-".repeat(330_000)}\n`.repeat(6);
  // The title has many sizes. With each, the puzzle would end just above a "9 2", so the reader
  // checks whether that "9 2" is a size line, and reads the long row below it.
  const titles = (linesAboveRows: number): string => {
    const heights = [...Array(60).keys()].filter((height) => height % 10 < 9);
    return `Set ${heights.map((height) => `${linesAboveRows + height} 2`).join(" x ")}\nRow: S G\n`;
  };
  return `${titles(6)}1 2\nS G\n${titles(2)}1 3\n${rows}`;
}

/** The same for the HTTP function, at Lambda's limit of 6 MB. */
export const HARD_BODIES: Record<string, () => string | Buffer> = {
  "2,400 x 2,400": () => puzzleFile("nested", 2_400, "near"),
  "2,100 x 2,100 in a multipart form": () =>
    formOf("b", [String(puzzleFile("nested", 2_100, "near"))]),
  "1,700 x 1,700 as JSON cell arrays": () => cellArrays(1_700),
  "6 MB of titles": () => "x\n".repeat(3e6),
  "6 MB of the slowest titles, below a puzzle": () =>
    filledWith(Buffer.from(SLOWEST_TITLE), 6e6, PUZZLE + SIZE_IN_TITLE, "11"),
  "6 MB of long rows below many sizes": longRowsBelowSizes,
  // A reader that searches the first line once for each stray byte takes quadratic time.
  "495,000 stray bytes below a long line": () =>
    `${"1".repeat(990_000)}¡\n${"?¡".repeat(495_000)}\n${PUZZLE}`,
  "a form of 90,000 files": () => formOf("b", Array(90_000).fill("")),
  "a 6 MB form with the slowest boundary": () => formOf(SLOWEST_BOUNDARY, ["a".repeat(6e6)]),
};
