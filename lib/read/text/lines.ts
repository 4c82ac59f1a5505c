import { isCommentMark, isLineEnd, PADDING } from "../characters.ts";
import { type Span, spanOf } from "../parse-error.ts";

const FROM_FIRST_FIELD = new RegExp(`[^${PADDING}][^\\r\\n]*`, "g");
const NEITHER_BLANK_NOR_COMMENT = new RegExp(`^[${PADDING}]*[^${PADDING}#＃]`);

/** Iterates over the lines of a text. It skips `#` comments, and lines that have only padding. */
export class Lines {
  readonly text: string;
  /** The offset at which the last line that was read ends. */
  end: number;

  constructor(text: string, start = 0) {
    this.text = text;
    this.end = start;
  }

  next(): Span | undefined {
    const start = this.skip();
    return start === undefined ? undefined : spanOf(this.text.slice(start, this.end), start);
  }

  /** Moves past the next line, however long it is, and returns its offset. */
  skip(): number | undefined {
    const { text } = this;
    for (;;) {
      FROM_FIRST_FIELD.lastIndex = this.end;
      let start = FROM_FIRST_FIELD.exec(text)?.index;
      if (start === undefined) return undefined;
      this.end = FROM_FIRST_FIELD.lastIndex;
      if (isCommentMark(text[start])) continue;
      while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
      return start;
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
      const lineFeed = text.indexOf("\n", end + 1);
      if ((lineFeed === -1 ? text.length : lineFeed) !== end + 1 + columns) return undefined;
      end += 1 + columns;
    }
    const block = text.slice(start, end);
    if (!pattern.test(block)) return undefined;
    this.end = end;
    return block;
  }
}

/** Iterates backwards from `end` to `start`. It skips what `Lines` skips, and allows any length. */
export function* linesAbove(text: string, start: number, end: number): Generator<Span> {
  for (let offset = end, lineEnd = end; offset >= start; offset--) {
    if (offset > start && !isLineEnd(text.charCodeAt(offset - 1))) continue;
    const line = text.slice(offset, lineEnd);
    if (NEITHER_BLANK_NOR_COMMENT.test(line)) yield { text: line, offset };
    lineEnd = offset - 1;
  }
}
