import { InputError, type InputErrorCode } from "../../input-error.ts";
import { LIMITS } from "../../limits.ts";
import { count } from "../../messages.ts";
import { badEncoding, isLineEnd, placeOf, type Source } from "../decode/invisible.ts";

/** Anything but spaces and what a spreadsheet writes for an empty cell. */
const CONTENT = /[^\s,;"，；＂]/g;
/** Two letters that are no cells. No encoding makes these of a size line or a row. */
export const WORD = /[a-fh-rt-z]{2}/i;

/** A piece of the file that knows its way back, for refusals. */
export class Line {
  readonly text: string;
  private readonly source: Source;
  readonly offset: number;

  constructor(text: string, source: Source, offset: number) {
    this.text = text;
    this.source = source;
    this.offset = offset;
    if (text.length > LIMITS.lineLength) {
      const found = `found a line of ${count(text.length, "character")}`;
      const limit = `the limit is ${count(LIMITS.lineLength, "character")}`;
      throw this.refusal("line_too_long", `${found}; ${limit}`);
    }
  }

  /** The rest of this line from `index` on, with the quote that may open it. */
  from(index: number): Line {
    const start = this.text[index - 1] === '"' ? index - 1 : index;
    return new Line(this.text.slice(start), this.source, this.offset + start);
  }

  /** An error at `index` in this line. Where its cells cannot be read, that is the true cause. */
  refusal(code: InputErrorCode, message: string, index = 0): InputError {
    const unreadable = WORD.test(this.text) ? -1 : this.text.search(this.source.unreadable);
    if (unreadable !== -1) return badEncoding(this.source, this.offsetOf(unreadable));
    return new InputError(code, message, placeOf(this.source, this.offsetOf(index)));
  }

  /** The line's start will do, if JSON escapes have moved the text. */
  private offsetOf(index: number): number {
    const verbatim = this.source.text.startsWith(this.text.slice(0, index), this.offset);
    return this.offset + (verbatim ? index : 0);
  }
}

/** Gives the lines of a file one by one, skipping blank lines and `#` comments. */
export class Lines {
  private readonly source: Source;
  private end = 0;
  // Both are remembered, so that a file which lacks one is searched for it only once.
  private nextLineFeed = -1;
  private nextCarriageReturn = -1;

  constructor(source: Source) {
    this.source = source;
  }

  next(): Line | undefined {
    const { text } = this.source;
    for (CONTENT.lastIndex = this.end; CONTENT.test(text); CONTENT.lastIndex = this.end) {
      let start = CONTENT.lastIndex - 1;
      this.end = this.lineEndAfter(start);
      if (isCommentMark(text[start])) continue;
      while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
      return new Line(text.slice(start, this.end), this.source, start);
    }
    return undefined;
  }

  /** Takes the next `rows` lines in one slice, if they are `columns` long and it matches `pattern`. */
  takeBlock(rows: number, columns: number, pattern: RegExp): string | undefined {
    const { text } = this.source;
    const start = this.end + 1;
    let end = this.end;
    for (let row = 0; row < rows; row++) {
      if (text[end] !== "\n" || this.find("\n", end + 1) !== end + 1 + columns) return undefined;
      end += 1 + columns;
    }
    const block = text.slice(start, end);
    if (!pattern.test(block)) return undefined;
    this.end = end;
    return block;
  }

  /** The first match in what has been read from `line` on, comments included. */
  searchFrom(line: Line, pattern: RegExp): Line | undefined {
    const match = pattern.exec(this.source.text.slice(line.offset, this.end));
    return match ? new Line(match[0], this.source, line.offset + match.index) : undefined;
  }

  private lineEndAfter(offset: number): number {
    if (this.nextLineFeed < offset) this.nextLineFeed = this.find("\n", offset);
    if (this.nextCarriageReturn < offset) this.nextCarriageReturn = this.find("\r", offset);
    return Math.min(this.nextLineFeed, this.nextCarriageReturn);
  }

  private find(character: string, offset: number): number {
    const found = this.source.text.indexOf(character, offset);
    return found === -1 ? this.source.text.length : found;
  }
}

export function isCommentMark(character: string): boolean {
  return character === "#" || character === "＃";
}
