import type { Grid } from "../grid.ts";
import { printable, quote } from "../messages.ts";
import { fewestMoves, solve } from "../solve/solve.ts";
import { drawPicture } from "./picture/index.ts";

interface OutputFormat {
  readonly mediaType: string;
  /** For the command's help. */
  readonly description: string;
  /** True if the outputs for several puzzles cannot be joined into one file. */
  readonly isForOnePuzzle?: boolean;
  /** Solves the grid as far as the format needs. The result ends with a line feed. */
  write(grid: Grid): string;
  /** Adds a file's name to the result of `write`. Undefined if the format has no place for it. */
  withFileName?(output: string, name: string): string;
}

/** Every output format. If an Accept header rates several equally, the earlier one wins. */
const DEFINITIONS = {
  json: {
    mediaType: "application/json",
    description: "moves, route and waypoints, a line for each puzzle",
    write: (grid) => `${JSON.stringify(solve(grid))}\n`,
    withFileName: (output, name) => `{"file":${printable(JSON.stringify(name))},${output.slice(1)}`,
  },
  text: {
    mediaType: "text/plain",
    description: "the number of moves, a line for each puzzle",
    write: (grid) => `${fewestMoves(grid)}\n`,
    withFileName: (output, name) => `${printable(name)}:${output}`,
  },
  svg: {
    mediaType: "image/svg+xml",
    description: "a picture of one puzzle's route",
    isForOnePuzzle: true,
    write: (grid) => drawPicture(solve(grid), grid),
  },
} satisfies Record<string, OutputFormat>;

export type FormatName = keyof typeof DEFINITIONS;
export const FORMATS: Record<FormatName, OutputFormat> = DEFINITIONS;
export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

export function isFormatName(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}

export function unknownFormatMessage(name: string): string {
  const expected = `${FORMAT_NAMES.slice(0, -1).join(", ")} or ${FORMAT_NAMES.at(-1)}`;
  return `found the format ${quote(name)}; expected ${expected}`;
}
