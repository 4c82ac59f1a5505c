#!/usr/bin/env node
import { once } from "node:events";
import { fstatSync, writeFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../lib/input-error.ts";
import { LIMITS } from "../lib/limits.ts";
import { printable } from "../lib/messages.ts";
import { readPuzzles } from "../lib/read/index.ts";
import { FORMATS } from "../lib/write/formats.ts";
import manifest from "../package.json" with { type: "json" };
import { HELP, type Options, parseOptions, USAGE } from "./cli/options.ts";
import { readInput, STANDARD_INPUT } from "./cli/read-input.ts";

/** Answers are buffered, because one write takes as long as solving a small grid. */
const OUTPUT_BUFFER_LENGTH = 16_384;
const isOutputAFile = fstatSync(process.stdout.fd).isFile();

async function main(): Promise<void> {
  let options: Options;
  try {
    options = parseOptions();
  } catch (error) {
    return fail(2, `one-nine-grid: ${printable((error as Error).message)}\n${USAGE}`);
  }
  if (options.help || options.version) return print(`${options.help ? HELP : manifest.version}\n`);

  for (const file of options.files) {
    const name = file === STANDARD_INPUT ? "<stdin>" : file;
    try {
      await answer(await readInput(file), name, options);
    } catch (error) {
      fail(1, formatError(error as Error, name));
    }
  }
}

async function answer(input: Uint8Array, name: string, options: Options): Promise<void> {
  const format = FORMATS[options.format];
  const { grids } = readPuzzles(input, format.isForOnePuzzle ? 1 : LIMITS.puzzlesInFile);
  let buffered = "";
  for (const grid of grids) {
    const output = format.write(grid);
    buffered += options.withFileName ? format.withFileName?.(output, name) : output;
    if (buffered.length < OUTPUT_BUFFER_LENGTH) continue;
    await print(buffered);
    buffered = "";
  }
  await print(buffered);
}

async function print(text: string): Promise<void> {
  try {
    // process.stdout does not report a write to a file that is cut short, as on a full disk.
    if (isOutputAFile) writeFileSync(process.stdout.fd, text);
    else if (!process.stdout.write(text)) await once(process.stdout, "drain");
  } catch (error) {
    exitOnOutputError(error as Error);
  }
}

function exitOnOutputError(error: NodeJS.ErrnoException): never {
  // It is not an error if the next command in a pipe, such as `head`, stops reading.
  if (error.code !== "EPIPE") fail(1, formatError(error, "<stdout>"));
  process.exit();
}

function formatError(error: NodeJS.ErrnoException, name: string): string {
  if (error instanceof InputError) {
    const position = error.line === undefined ? "" : `:${error.line}:${error.column}`;
    return `${printable(name)}${position}: ${error.message} [${error.code}]`;
  }
  const [, reason = error.message] = getSystemErrorMap().get(error.errno ?? 0) ?? [];
  return printable(`${name}: ${reason}`);
}

function fail(status: 1 | 2, message: string): void {
  console.error(message);
  process.exitCode = status;
}

process.stdout.on("error", exitOnOutputError);
void main();
