import { LIMITS } from "../../limits.ts";
import { isCommentMark, isLineEnd, PADDING } from "../characters.ts";
import { type Span, spanOf } from "../parse-error.ts";

const FROM_FIRST_FIELD = new RegExp(`[^${PADDING}][^\\r\\n]*`, "g");

/** Iterates over the lines of a text. It skips `#` comments, and lines that have only padding. */
export class Lines {
  readonly text: string;
  /** The offset at which the last line that `advance` or `next` found starts. */
  start: number;
  /** The offset up to which the text has been read. */
  end: number;

  constructor(text: string, start = 0) {
    this.text = text;
    this.start = start;
    this.end = start;
  }

  /** Throws if the line is too long. */
  next(): Span | undefined {
    return this.advance() ? spanOf(this.text.slice(this.start, this.end), this.start) : undefined;
  }

  /** Moves `start` and `end` to the next line, however long it is. Returns false if there is none. */
  advance(): boolean {
    const { text } = this;
    for (;;) {
      FROM_FIRST_FIELD.lastIndex = this.end;
      let start = FROM_FIRST_FIELD.exec(text)?.index;
      if (start === undefined) return false;
      this.end = FROM_FIRST_FIELD.lastIndex;
      if (isCommentMark(text[start])) continue;
      while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
      this.start = start;
      return true;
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

/** The lines that `Lines` finds from `start` on. A line that is too long is cut, not refused. */
export function* linesBelow(text: string, start: number): Generator<Span> {
  const lines = new Lines(text, start);
  while (lines.advance()) {
    const end = Math.min(lines.end, lines.start + LIMITS.lineLength);
    yield { text: text.slice(lines.start, end), offset: lines.start };
  }
}

/** The lines that `Lines` finds between `start` and `end`, from the bottom up. */
export function* linesAbove(text: string, start: number, end: number): Generator<Span> {
  for (let offset = end, lineEnd = end; offset >= start; offset--) {
    if (offset > start && !isLineEnd(text.charCodeAt(offset - 1))) continue;
    const line = text.slice(offset, lineEnd);
    if (line && new Lines(line).advance()) yield { text: line, offset };
    lineEnd = offset - 1;
  }
}
