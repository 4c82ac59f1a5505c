import { quote } from "../messages.ts";
import { isCommentMark } from "./characters.ts";
import { withoutInvisibles } from "./decode.ts";
import { ParseError, type Span, spanOf } from "./parse-error.ts";

// Each of these also matches an empty string, so `skip` never fails.
const SPACES = /\s*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const NUMBER = /(?:-?\d[\d.e+-]*)?/iy;
const NUMBER_OR_LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)?/y;
/** Matches "2.0", which some programs write for 2. */
const DIGIT_AS_DECIMAL = /^(\d)\.0+$/;

/**
 * Reads JSON one token at a time. `JSON.parse` would lose the position of a bad cell, keep the last
 * of two "grid" keys, and take up to 2 GB for a file of nested arrays.
 */
export class JsonScanner {
  private readonly text: string;
  private offset = 0;

  constructor(text: string) {
    this.text = text;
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
    const span = spanOf(hasEscapes ? withoutInvisibles(value) : value, opening + 1);
    return hasEscapes ? { ...span, hasEscapes } : span;
  }

  /** Returns the next number's text, or undefined if something else comes next. */
  takeNumber(): Span | undefined {
    this.peek();
    const start = this.offset;
    this.skip(NUMBER);
    const number = this.text.slice(start, this.offset);
    return number ? spanOf(number.replace(DIGIT_AS_DECIMAL, "$1"), start) : undefined;
  }

  /** Skips a string, number, boolean or null. Returns false if something else comes next. */
  skipScalar(): boolean {
    if (this.takeString()) return true;
    const start = this.offset;
    this.skip(NUMBER_OR_LITERAL);
    return this.offset > start;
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
