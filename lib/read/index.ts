// The reader turns bytes into checked grids. Code outside this folder imports only this file.
//
//   decode/                    bytes to text
//   text/, json/               text to rows
//   row.ts, grid-builder.ts    rows to a checked grid
//   explain/                   runs only after a failure, and finds its likeliest cause

import type { Grid } from "../grid.ts";
import { LIMITS } from "../limits.ts";
import { type DecodedText, decode } from "./decode/index.ts";
import { checkSignature } from "./decode/signatures.ts";
import { explainBinary, explainJson, explainText } from "./explain/index.ts";
import { parseJson } from "./json/index.ts";
import { ParseError } from "./parse-error.ts";
import {
  BYTES_WITHIN_BOTH_LIMITS,
  MAX_SIZE_LIMIT,
  sizeLimitOf,
  tooLargeError,
} from "./size-limit.ts";
import { type InputSyntax, syntaxOf } from "./syntax.ts";
import { TextParser } from "./text/index.ts";

export { CELLS_AND_ZERO, LINE_FEED, PADDING } from "./characters.ts";
export { encodingOfBom, HEAD_BYTES } from "./decode/encodings.ts";
export * from "./size-limit.ts";
export { type InputSyntax, isJson } from "./syntax.ts";

/**
 * Parses every puzzle in a text or JSON file, in time linear in its length.
 *
 * @throws {InputError} if any part of the file is malformed or exceeds a limit.
 */
export function parse(input: string | Uint8Array): Grid[] {
  return readPuzzles(toBytes(input), LIMITS.puzzlesInFile).grids;
}

export function readPuzzles(
  bytes: Uint8Array,
  maxPuzzles: number,
): { syntax: InputSyntax; grids: Grid[] } {
  // `sizeLimitOf` decodes the first bytes, which a file under both limits does not need.
  if (bytes.length > BYTES_WITHIN_BOTH_LIMITS && bytes.length > sizeLimitOf(bytes))
    throw tooLargeError(bytes);
  checkSignature(bytes);
  const input = decode(bytes);
  if (input.text.includes("\0")) throw explainBinary(input, bytes);

  const syntax = syntaxOf(input.text);
  const read = syntax === "text" ? readText : readJson;
  return { syntax, grids: read(input, maxPuzzles) };
}

function readText(input: DecodedText, maxPuzzles: number): Grid[] {
  const parser = new TextParser(input.text);
  try {
    return parser.parse(maxPuzzles);
  } catch (error) {
    throw error instanceof ParseError ? explainText(error, input, parser) : error;
  }
}

function readJson(input: DecodedText, maxPuzzles: number): Grid[] {
  try {
    return parseJson(input.text, maxPuzzles);
  } catch (error) {
    throw error instanceof ParseError ? explainJson(error, input) : error;
  }
}

function toBytes(input: string | Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(input)) return input;
  if (typeof input !== "string") throw new TypeError("parse() takes a string or a Uint8Array");
  // One character over the limit is enough to refuse the input, so the rest is not encoded.
  return new TextEncoder().encode(input.slice(0, MAX_SIZE_LIMIT + 1));
}
