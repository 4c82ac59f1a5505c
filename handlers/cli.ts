#!/usr/bin/env node
import { once } from "node:events";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../lib/input-error.ts";
import { LIMITS } from "../lib/limits.ts";
import { printable } from "../lib/messages.ts";
import { readPuzzles } from "../lib/read/index.ts";
import { FORMATS, type FormatName } from "../lib/write/formats.ts";
import manifest from "../package.json" with { type: "json" };
import { HELP, type Options, parseOptions, USAGE } from "./cli/options.ts";
import { readInput, STANDARD_INPUT } from "./cli/read-input.ts";

/** A write for each answer would take as long as solving a small grid. */
const WRITE_LENGTH = 16_384;

async function main(): Promise<void> {
  let options: Options;
  try {
    options = parseOptions();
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

async function answer(file: string, format: FormatName): Promise<void> {
  const maxPuzzles = FORMATS[format].isForOnePuzzle ? 1 : LIMITS.puzzlesInFile;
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
