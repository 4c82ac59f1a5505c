import { isCommentMark, isLineEnd, PADDING } from "./characters.ts";
import { type Span, spanOf } from "./parse-error.ts";

const FROM_FIRST_FIELD = new RegExp(`[^${PADDING}][^\\r\\n]*`, "g");
/** Matches the start of "#N/A,5,6". A spreadsheet writes these for a cell whose formula failed. */
const ERROR_VALUE = /^#(?:N\/A|NAME\?|(?:REF|VALUE|DIV\/0|NUM|NULL)!)(?:[\t,;"]|$)/;

/** Iterates over the lines of a text. It skips `#` comments, and lines that have only padding. */
export class Lines {
  private readonly text: string;
  /** The offset up to which the text has been read. */
  private end = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Returns the line in half-width characters, or undefined at the end. Throws if it is too long. */
  next(): Span | undefined {
    const { text } = this;
    for (;;) {
      FROM_FIRST_FIELD.lastIndex = this.end;
      const match = FROM_FIRST_FIELD.exec(text);
      if (!match) return undefined;
      this.end = FROM_FIRST_FIELD.lastIndex;
      let start = match.index;
      if (isCommentMark(text[start]) && !ERROR_VALUE.test(match[0])) continue;
      while (start > 0 && !isLineEnd(text[start - 1])) start--;
      return spanOf(text.slice(start, this.end), start);
    }
  }

  /** Returns the line that `next` will return. */
  peek(): Span | undefined {
    const { end } = this;
    const line = this.next();
    this.end = end;
    return line;
  }

  /**
   * Returns the next `rows` lines as one string, if each is `columns` long and together they match
   * `pattern`. Otherwise it returns undefined, and reads nothing.
   */
  takeBlock(rows: number, columns: number, pattern: RegExp): string | undefined {
    const { text } = this;
    let end = this.end;
    if (text[end] !== "\n") return undefined;
    for (let row = 0; row < rows; row++) {
      const lineFeed = text.indexOf("\n", end + 1);
      if ((lineFeed === -1 ? text.length : lineFeed) !== end + 1 + columns) return undefined;
      end += 1 + columns;
    }
    const block = text.slice(this.end + 1, end);
    if (!pattern.test(block)) return undefined;
    this.end = end;
    return block;
  }
}
