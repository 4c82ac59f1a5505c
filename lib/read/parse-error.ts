import type { InputErrorCode } from "../input-error.ts";
import { LIMITS } from "../limits.ts";
import { count } from "../messages.ts";

/** A line or a JSON value, with its offset in the input, so that an error can give a position. */
export interface Span {
  readonly text: string;
  readonly offset: number;
}

/** Where parsing stopped, and why. explain/ turns it into the InputError that callers get. */
export class ParseError extends Error {
  readonly code: InputErrorCode;
  readonly span: Span | undefined;
  /** The position in the span's text. */
  readonly index: number;

  constructor(code: InputErrorCode, message: string, span?: Span, index = 0) {
    super(message);
    this.code = code;
    this.span = span;
    this.index = index;
  }
}

/** An error that already names its cause, so explain/ does not look for another. */
export class ExplainedError extends ParseError {}

/** Creates a span, unless it exceeds the limit on a line's length. */
export function spanOf(text: string, offset: number): Span {
  const span = { text, offset };
  if (text.length <= LIMITS.lineLength) return span;
  const found = `found a line of ${count(text.length, "character")}`;
  const limit = `the limit is ${count(LIMITS.lineLength, "character")}`;
  throw new ParseError("line_too_long", `${found}; ${limit}`, span);
}
