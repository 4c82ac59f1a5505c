// The reader turns bytes into checked grids. Code outside this folder imports only this file.
//
//   decode.ts                  bytes to text
//   text.ts, json.ts           text to rows
//   row.ts, grid-builder.ts    rows to a checked grid
//   skipped-text.ts            the rules for the text around puzzles

import type { Grid } from "../grid.ts";
import { InputError } from "../input-error.ts";
import { LIMITS, MIB } from "../limits.ts";
import { checkIsText, decode } from "./decode.ts";
import { type InputSyntax, parseJson, syntaxOf } from "./json.ts";
import { ParseError } from "./parse-error.ts";
import { parseText } from "./text.ts";

export type { InputSyntax };

/** How much of a file decides whether its size limit and its error are those of text or JSON. */
export const HEAD_BYTES = 65_536;
/** A file of up to this size is never too large, whether it is text or JSON. */
export const BYTES_WITHIN_BOTH_LIMITS = Math.min(LIMITS.jsonBytes, LIMITS.textBytes);
/** A file over this size is always too large. */
export const MAX_SIZE_LIMIT = Math.max(LIMITS.jsonBytes, LIMITS.textBytes);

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
  if (bytes.length > BYTES_WITHIN_BOTH_LIMITS && bytes.length > sizeLimitOf(bytes)) {
    throw tooLargeError(bytes);
  }
  const { text, original } = decode(bytes);
  checkIsText(text, bytes);
  const syntax = syntaxOf(text);
  try {
    return { syntax, grids: (syntax === "text" ? parseText : parseJson)(text, maxPuzzles) };
  } catch (error) {
    throw error instanceof ParseError ? error.toInputError(original) : error;
  }
}

/** Looks only at the first bytes and never throws, so it also works for a refused file. */
export function isJson(head: Uint8Array): boolean {
  return syntaxOf(decode(head.subarray(0, HEAD_BYTES)).text) !== "text";
}

/** The maximum size, in bytes, of a file that starts with `head`. */
export function sizeLimitOf(head: Uint8Array): number {
  return isJson(head) ? LIMITS.jsonBytes : LIMITS.textBytes;
}

export function tooLargeError(head: Uint8Array): InputError {
  const limit = `${sizeLimitOf(head) / MIB} MiB of ${isJson(head) ? "JSON" : "text"}`;
  return new InputError("input_too_large", `found a file over the limit of ${limit}`);
}

function toBytes(input: string | Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(input)) return input;
  if (typeof input !== "string") throw new TypeError("parse() takes a string or a Uint8Array");
  // One character over the limit is enough to refuse the input, so the rest is not encoded.
  return new TextEncoder().encode(input.slice(0, MAX_SIZE_LIMIT + 1));
}
