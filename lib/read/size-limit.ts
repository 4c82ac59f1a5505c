import { InputError } from "../input-error.ts";
import { LIMITS, MIB } from "../limits.ts";
import { isJson } from "./syntax.ts";

/** A file of up to this size is never too large, whether it is text or JSON. */
export const BYTES_WITHIN_BOTH_LIMITS = Math.min(LIMITS.jsonBytes, LIMITS.textBytes);
/** A file over this size is always too large. */
export const MAX_SIZE_LIMIT = Math.max(LIMITS.jsonBytes, LIMITS.textBytes);

/** The maximum size, in bytes, of a file that starts with `head`. */
export function sizeLimitOf(head: Uint8Array): number {
  return isJson(head) ? LIMITS.jsonBytes : LIMITS.textBytes;
}

export function tooLargeError(head: Uint8Array): InputError {
  const limit = `${sizeLimitOf(head) / MIB} MiB of ${isJson(head) ? "JSON" : "text"}`;
  return new InputError("input_too_large", `found a file over the limit of ${limit}`);
}
