import type { InputError } from "../../input-error.ts";
import { quote } from "../../messages.ts";
import { type Source, withoutInvisibles } from "../decode/invisible.ts";
import { isCommentMark, Line } from "../text/lines.ts";

const SPACE = /\s*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const NUMBER = /-?\d[\d.e+-]*|/iy;

/**
 * Steps through JSON's punctuation, strings and numbers, which is all that a puzzle has. `JSON.parse` would
 * lose the place of a bad cell, keep the last of two "grid" keys, and build any value that it met.
 */
export class JsonScanner {
  private readonly source: Source;
  private readonly file: string;
  private at = 0;

  constructor(source: Source) {
    this.source = source;
    this.file = source.text;
  }

  /** The next character after spaces and `#` comments, or "" at the end. */
  peek(): string {
    this.skip(SPACE);
    while (isCommentMark(this.file[this.at])) {
      this.skip(REST_OF_LINE);
      this.skip(SPACE);
    }
    return this.file.charAt(this.at);
  }

  take(punctuation: string): boolean {
    const present = this.peek() === punctuation;
    if (present) this.at++;
    return present;
  }

  expect(punctuation: string, expected: string): void {
    if (!this.take(punctuation)) throw this.unexpected(expected);
  }

  /** The next string's value, or nothing if something else comes next. */
  string(): Line | undefined {
    if (this.peek() !== '"') return undefined;
    const { file, at: opening } = this;
    let closing = opening + 1;
    while (closing < file.length && file[closing] !== '"') {
      closing += file[closing] === "\\" ? 2 : 1;
    }
    let value: string;
    try {
      value = JSON.parse(file.slice(opening, closing + 1));
    } catch {
      throw this.unexpected("a string closed on its own line, with valid escapes");
    }
    this.at = closing + 1;
    const hasEscapes = value.length < closing - opening - 1;
    return new Line(hasEscapes ? withoutInvisibles(value) : value, this.source, opening + 1);
  }

  /** The next number as it is written, or as the digit that it equals. */
  number(): Line | undefined {
    this.peek();
    const start = this.at;
    this.skip(NUMBER);
    const written = this.file.slice(start, this.at);
    return written ? new Line(written.replace(/^(\d)\.0+$/, "$1"), this.source, start) : undefined;
  }

  /** What comes next, kept for a later refusal. */
  mark(): Line {
    return new Line(this.peek(), this.source, this.at);
  }

  /** Up to `length` characters of what comes next. */
  ahead(length: number): string {
    this.peek();
    return this.file.slice(this.at, this.at + length);
  }

  unexpected(expected: string): InputError {
    const [next] = this.ahead(100).split(/[\r\n]/);
    const message = `found ${next ? quote(next) : "the end of the input"}; expected ${expected}`;
    return this.mark().refusal("bad_json", message);
  }

  private skip(pattern: RegExp): void {
    pattern.lastIndex = this.at;
    pattern.test(this.file);
    this.at = pattern.lastIndex;
  }
}
