import type { Position } from "../../input-error.ts";
import { CARRIAGE_RETURN, isLineEnd, LINE_FEED } from "../characters.ts";
import type { DecodedText } from "../decode/index.ts";
import { INVISIBLE_RUN } from "../decode/invisible.ts";
import type { ParseError } from "../parse-error.ts";

/** The error's line and column in the user's file. Accepted input never has its lines counted. */
export function positionOf({ span, index }: ParseError, input: DecodedText): Position | undefined {
  if (!span) return undefined;
  // After an escape in a JSON string the index is off, so the error goes to the string's start.
  const isIndexValid = input.text.startsWith(span.text.slice(0, index), span.offset);
  const end = offsetInOriginal(span.offset + (isIndexValid ? index : 0), input);

  const { original } = input;
  let line = 1;
  let column = 1;
  for (let at = 0; at < end; at++) {
    const code = original.charCodeAt(at);
    if (code === CARRIAGE_RETURN && original.charCodeAt(at + 1) === LINE_FEED) continue;
    if (isLineEnd(code)) {
      line++;
      column = 1;
    } else if (!isLowSurrogate(code)) {
      column++;
    }
  }
  return { line, column };
}

function offsetInOriginal(offsetInText: number, { original }: DecodedText): number {
  let offset = offsetInText;
  for (const run of original.matchAll(INVISIBLE_RUN())) {
    if (run.index > offset) break;
    offset += run[0].length;
  }
  return offset;
}

/** The second half of a character such as an emoji. */
function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}
