import { InputError, type InputErrorCode, type Position } from "../input-error.ts";
import { LIMITS } from "../limits.ts";
import { count } from "../messages.ts";
import { isLineEnd, toHalfWidth } from "./characters.ts";
import { INVISIBLE_RUN } from "./decode.ts";

/** A slice of the input with its offset, so that an error can give a line and column. */
export interface Span {
  readonly text: string;
  readonly offset: number;
  /** In a JSON string with escapes an index is off, so an error goes to the string's start. */
  readonly hasEscapes?: boolean;
}

/** An error at an index in a span. Lines are counted only once there is an error to report. */
export class ParseError extends Error {
  private readonly code: InputErrorCode;
  private readonly offset: number;

  constructor(code: InputErrorCode, message: string, span: Span, index = 0) {
    super(message);
    this.code = code;
    this.offset = span.offset + (span.hasEscapes ? 0 : index);
  }

  /** `original` is the input with its invisible characters, which count in a column. */
  toInputError(original: string): InputError {
    let { offset } = this;
    for (const run of original.matchAll(INVISIBLE_RUN())) {
      if (run.index > offset) break;
      offset += run[0].length;
    }
    return new InputError(this.code, this.message, positionAfter(original.slice(0, offset)));
  }
}

/** Creates a span in half-width characters. Throws if the text is over the limit on a line's length. */
export function spanOf(text: string, offset: number): Span {
  // The length is checked first, because converting a huge line would exhaust the memory.
  if (text.length <= LIMITS.lineLength) return { text: toHalfWidth(text), offset };
  const found = `found a line of ${count(text.length, "character")}`;
  const limit = `the limit is ${count(LIMITS.lineLength, "character")}`;
  throw new ParseError("line_too_long", `${found}; ${limit}`, { text, offset });
}

function positionAfter(text: string): Position {
  let line = 1;
  let column = 1;
  let previous = "";
  for (const character of text) {
    const endsCrLf = previous === "\r" && character === "\n";
    if (isLineEnd(character) && !endsCrLf) line++;
    column = isLineEnd(character) ? 1 : column + 1;
    previous = character;
  }
  return { line, column };
}
