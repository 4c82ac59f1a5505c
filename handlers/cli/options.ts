import { parseArgs } from "node:util";
import {
  FORMAT_NAMES,
  FORMATS,
  type FormatName,
  isFormatName,
  unknownFormatMessage,
} from "../../lib/write/formats.ts";
import { STANDARD_INPUT } from "./read-input.ts";

const DEFAULT_FORMAT: FormatName = "text";

const OPTION_HELP = [
  ...FORMAT_NAMES.map((name) => [
    `--format ${name}`,
    FORMATS[name].description + (name === DEFAULT_FORMAT ? " (the default)" : ""),
  ]),
  ["-H, --with-filename", "print the file's name with each answer"],
  ["-h, --help", "print this help"],
  ["--version", "print the version"],
];

export const USAGE = `Usage: one-nine-grid [-H] [--format ${FORMAT_NAMES.join("|")}] [FILE...]`;
export const HELP = `${USAGE}

Prints the fewest moves from S to G that step on 1 to 9 in order, or -1.
A puzzle is a size line, such as "3 4", and its rows; or {"grid": ["1S23", ...]}.
With no FILE, or with -, it reads standard input.

${OPTION_HELP.map(([option, text]) => `  ${option.padEnd(20)} ${text}`).join("\n")}

Exit status: 0 answered, 1 input refused or unreadable, or output not written, 2 wrong usage.`;

export interface Options {
  readonly format: FormatName;
  readonly files: string[];
  readonly withFileName: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
}

/** Throws on wrong usage. */
export function parseOptions(): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      format: { type: "string", default: DEFAULT_FORMAT },
      "with-filename": { type: "boolean", short: "H", default: false },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean" },
    },
  });
  const { format, "with-filename": withFileName, help, version } = values;
  if (!isFormatName(format)) throw new Error(unknownFormatMessage(format));
  if (FORMATS[format].isForOnePuzzle && positionals.length > 1) {
    throw new Error(`--format ${format} takes one file`);
  }
  if (withFileName && !FORMATS[format].withFileName) {
    throw new Error(`--format ${format} has no place for a file's name`);
  }
  const files = positionals.length > 0 ? positionals : [STANDARD_INPUT];
  return { format, files, withFileName, help, version };
}
