// The one door to the reader: nothing outside this folder imports its other files.

import type { Grid } from "../grid.ts";
import { InputError, reworded } from "../input-error.ts";
import { LIMITS, MIB } from "../limits.ts";
import { decode, decodeLeniently, HEAD_BYTES } from "./decode/index.ts";
import { readJson } from "./json/index.ts";
import { type Form, formOf, isJsonString } from "./syntax.ts";
import { readText } from "./text/index.ts";

export { type Form, HEAD_BYTES };

/**
 * Reads every puzzle in a file of text or JSON, in time linear in its length.
 *
 * @throws {InputError} if any part of it is malformed or past a limit.
 */
export function parse(input: string | Uint8Array): Grid[] {
  return readPuzzles(toBytes(input), LIMITS.puzzlesInFile).grids;
}

export function readPuzzles(bytes: Uint8Array, maxPuzzles: number): { form: Form; grids: Grid[] } {
  checkSize(bytes.length, bytes);
  const source = decode(bytes);
  const form = formOf(source);
  try {
    return { form, grids: (form === "text" ? readText : readJson)(source, maxPuzzles) };
  } catch (error) {
    if (!(error instanceof InputError && isJsonString(source))) throw error;
    const found = "found a JSON string, so the puzzle was encoded twice";
    throw reworded(error, `${found}; expected the object or the text itself`);
  }
}

/**
 * Refuses a file by its size and first bytes, before the rest is read. Gives the size up to which
 * the file needs no further check, as each may decode those bytes.
 */
export function checkSize(size: number, head: Uint8Array): number {
  if (size <= LIMITS.jsonBytes) return LIMITS.jsonBytes;
  const [kind, limit] = isJson(head) ? ["JSON", LIMITS.jsonBytes] : ["text", LIMITS.textBytes];
  if (size > limit) {
    const message = `found a file past the limit of ${limit / MIB} MiB of ${kind}`;
    throw new InputError("input_too_large", message);
  }
  return limit;
}

/** Judges by the first bytes and never throws, so it also serves for a file that was refused. */
export function isJson(bytes: Uint8Array): boolean {
  return formOf(decodeLeniently(bytes.subarray(0, HEAD_BYTES))) !== "text";
}

function toBytes(input: string | Uint8Array): Uint8Array {
  // One character past the limit is enough to be refused.
  if (typeof input === "string") {
    return new TextEncoder().encode(input.slice(0, LIMITS.textBytes + 1));
  }
  if (ArrayBuffer.isView(input)) return input;
  throw new TypeError("parse() takes a string or a Uint8Array");
}
