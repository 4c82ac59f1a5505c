import { isCommentMark, isLineEnd, PADDING } from "../characters.ts";
import { type Span, spanOf } from "../parse-error.ts";

const NOT_PADDING = new RegExp(`[^${PADDING}]`, "g");

/** Iterates over the lines of a text. It skips `#` comments, and lines that have only padding. */
export class Lines {
  readonly text: string;
  /** The offset at which the last line that was read ends. */
  end: number;
  // Cached, or a text with no carriage return would be searched to its end for every line.
  private nextLineFeed = -1;
  private nextCarriageReturn = -1;

  constructor(text: string, start = 0) {
    this.text = text;
    this.end = start;
  }

  next(): Span | undefined {
    const { text } = this;
    for (;;) {
      NOT_PADDING.lastIndex = this.end;
      if (!NOT_PADDING.test(text)) return undefined;
      let start = NOT_PADDING.lastIndex - 1;
      this.end = this.lineEndAfter(start);
      if (isCommentMark(text[start])) continue;
      while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
      return spanOf(text.slice(start, this.end), start);
    }
  }

  /**
   * Returns the next `rows` lines as one string, if each is `columns` long and together they match
   * `pattern`. Otherwise it returns undefined, and reads nothing.
   */
  takeBlock(rows: number, columns: number, pattern: RegExp): string | undefined {
    const { text } = this;
    const start = this.end + 1;
    let end = this.end;
    if (text[end] !== "\n") return undefined;
    for (let row = 0; row < rows; row++) {
      if (this.find("\n", end + 1) !== end + 1 + columns) return undefined;
      end += 1 + columns;
    }
    const block = text.slice(start, end);
    if (!pattern.test(block)) return undefined;
    this.end = end;
    return block;
  }

  private lineEndAfter(offset: number): number {
    if (this.nextLineFeed < offset) this.nextLineFeed = this.find("\n", offset);
    if (this.nextCarriageReturn < offset) this.nextCarriageReturn = this.find("\r", offset);
    return Math.min(this.nextLineFeed, this.nextCarriageReturn);
  }

  private find(character: string, offset: number): number {
    const found = this.text.indexOf(character, offset);
    return found === -1 ? this.text.length : found;
  }
}
