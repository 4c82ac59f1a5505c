#!/usr/bin/env node
import { once } from "node:events";
import { getSystemErrorMap, parseArgs } from "node:util";
import { InputError } from "../lib/input-error.ts";
import { LIMITS } from "../lib/limits.ts";
import { printable, quote } from "../lib/messages.ts";
import { readPuzzles } from "../lib/read/index.ts";
import { FORMATS, type Format, isFormat } from "../lib/write/formats.ts";
import manifest from "../package.json" with { type: "json" };
import { readInput, STANDARD_INPUT } from "./cli/read-input.ts";

/** A write for each answer would take as long as solving a small grid. */
const WRITE_LENGTH = 16_384;
const USAGE = "Usage: one-nine-grid [--format text|json|svg] [FILE...]";
const HELP = `${USAGE}

Prints the fewest moves from S to G that step on 1 to 9 in order, or -1.
A puzzle is a size line, such as "3 4", and its rows; or {"grid": ["1S23", ...]}.
With no FILE, or with -, it reads standard input.

  --format text   the number of moves, a line for each puzzle (the default)
  --format json   moves, route and waypoints, a line for each puzzle
  --format svg    a picture of one puzzle's route
  -h, --help      print this help
  --version       print the version

Exit status: 0 answered, 1 input refused or unreadable, 2 wrong usage.`;

interface Options {
  readonly format: Format;
  readonly files: string[];
  readonly help?: boolean;
  readonly version?: boolean;
}

async function main(): Promise<void> {
  let options: Options;
  try {
    options = readOptions();
  } catch (error) {
    return fail(2, `one-nine-grid: ${printable((error as Error).message)}\n${USAGE}`);
  }
  if (options.help || options.version) return print(`${options.help ? HELP : manifest.version}\n`);

  for (const file of options.files) {
    try {
      await answer(file, options.format);
    } catch (error) {
      fail(1, describe(error as Error, file === STANDARD_INPUT ? "<stdin>" : file));
    }
  }
}

function readOptions(): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      format: { type: "string", default: "text" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean" },
    },
  });
  const { format } = values;
  if (!isFormat(format)) throw new Error(`unknown format ${quote(format)}`);
  if (format === "svg" && positionals.length > 1) throw new Error("--format svg takes one file");
  return { ...values, format, files: positionals.length > 0 ? positionals : [STANDARD_INPUT] };
}

async function answer(file: string, format: Format): Promise<void> {
  const maxPuzzles = format === "svg" ? 1 : LIMITS.puzzlesInFile;
  const { grids } = readPuzzles(await readInput(file), maxPuzzles);
  let unprinted = "";
  for (const grid of grids) {
    unprinted += FORMATS[format].write(grid);
    if (unprinted.length < WRITE_LENGTH) continue;
    await print(unprinted);
    unprinted = "";
  }
  await print(unprinted);
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

function describe(error: NodeJS.ErrnoException, name: string): string {
  if (error instanceof InputError) {
    const place = error.line === undefined ? "" : `:${error.line}:${error.column}`;
    return `${printable(name)}${place}: ${error.message} [${error.code}]`;
  }
  const [, reason = error.message] = getSystemErrorMap().get(error.errno ?? 0) ?? [];
  return printable(`${name}: ${reason}`);
}

function fail(status: 1 | 2, message: string): void {
  console.error(message);
  process.exitCode = status;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, such as `head`, is no fault.
  if (error.code !== "EPIPE") fail(1, describe(error, "<stdout>"));
  process.exit();
});

void main();
