import { quote } from "../../messages.ts";
import { isCommentMark } from "../characters.ts";
import { withoutInvisibles } from "../decode/invisible.ts";
import { ParseError, type Span, spanOf } from "../parse-error.ts";

// Each of these also matches an empty string, so `skip` never fails.
const SPACES = /\s*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const NUMBER = /(?:-?\d[\d.e+-]*)?/iy;
/** Matches "2.0", which some programs write for 2. */
const DIGIT_AS_DECIMAL = /^(\d)\.0+$/;

/**
 * Reads JSON's punctuation, strings and numbers, which is all that a puzzle has. `JSON.parse` would
 * lose the position of a bad cell, keep the last of two "grid" keys, and build values of any size.
 */
export class JsonScanner {
  private readonly text: string;
  private offset: number;

  constructor(text: string, start = 0) {
    this.text = text;
    this.offset = start;
  }

  /** Skips spaces and `#` comments, and returns the next character, or "" at the end. */
  peek(): string {
    this.skip(SPACES);
    while (isCommentMark(this.text[this.offset])) {
      this.skip(REST_OF_LINE);
      this.skip(SPACES);
    }
    return this.text.charAt(this.offset);
  }

  /** Like `peek`, but returns up to `length` characters. */
  lookAhead(length: number): string {
    this.peek();
    return this.text.slice(this.offset, this.offset + length);
  }

  /** The next character, as the position for an error. */
  here(): Span {
    return spanOf(this.peek(), this.offset);
  }

  take(punctuation: string): boolean {
    const isNext = this.peek() === punctuation;
    if (isNext) this.offset++;
    return isNext;
  }

  expect(punctuation: string, expected: string): void {
    if (!this.take(punctuation)) throw this.unexpected(expected);
  }

  /** Returns the next string's value, or undefined if something else comes next. */
  takeString(): Span | undefined {
    if (this.peek() !== '"') return undefined;
    const { text, offset: opening } = this;
    let closing = opening + 1;
    while (closing < text.length && text[closing] !== '"') {
      closing += text[closing] === "\\" ? 2 : 1;
    }
    let value: string;
    try {
      value = JSON.parse(text.slice(opening, closing + 1));
    } catch {
      throw this.unexpected("a string closed on its own line, with valid escapes");
    }
    this.offset = closing + 1;
    const hasEscapes = value.length < closing - opening - 1;
    return spanOf(hasEscapes ? withoutInvisibles(value) : value, opening + 1);
  }

  /** Returns the next number's text, or undefined if something else comes next. */
  takeNumber(): Span | undefined {
    this.peek();
    const start = this.offset;
    this.skip(NUMBER);
    const number = this.text.slice(start, this.offset);
    return number ? spanOf(number.replace(DIGIT_AS_DECIMAL, "$1"), start) : undefined;
  }

  unexpected(expected: string): ParseError {
    const [next] = this.lookAhead(100).split(/[\r\n]/);
    const message = `found ${next ? quote(next) : "the end of the input"}; expected ${expected}`;
    return new ParseError("bad_json", message, this.here());
  }

  private skip(pattern: RegExp): void {
    pattern.lastIndex = this.offset;
    pattern.test(this.text);
    this.offset = pattern.lastIndex;
  }
}
