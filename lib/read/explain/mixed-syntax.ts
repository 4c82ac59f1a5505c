import { INLINE_PADDING } from "../characters.ts";
import type { ParseError } from "../parse-error.ts";
import { findJsonPuzzle, mixedSyntaxError } from "../text/json-puzzle.ts";

const PAD = `[${INLINE_PADDING}]`;
const NUMBER = "[0-9０-９]{1,9}";
/**
 * Matches the line "3 4", unless it is the end of a JSON array that is spread over lines. `Lines`
 * is not used for this search, because it throws on a long line, which would change the error code.
 */
const SIZE_LINE_ANYWHERE = new RegExp(`^${PAD}*${NUMBER}${PAD}+${NUMBER}${PAD}*$(?!\\s*\\])`, "m");

/**
 * Example: `{"grid": ["SG"]}` below a text puzzle. This applies to every error code, because the
 * parser can take a line of the JSON for a title, a size line or a row.
 */
export function jsonInText({ code }: ParseError, text: string): ParseError | undefined {
  const json = findJsonPuzzle(text);
  return json && SIZE_LINE_ANYWHERE.test(text) ? mixedSyntaxError(code, json) : undefined;
}

/** Example: a text puzzle below `{"grid": ["SG"]}`, which made the input count as JSON. */
export function textBelowJson({ code, span }: ParseError, text: string): ParseError | undefined {
  if (code !== "bad_json" || !span) return undefined;
  const isMixed = SIZE_LINE_ANYWHERE.test(text.slice(span.offset)) && findJsonPuzzle(text);
  return isMixed ? mixedSyntaxError(code, span) : undefined;
}
