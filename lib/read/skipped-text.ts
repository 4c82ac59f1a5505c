// Text above, between and below puzzles is skipped, unless it could be part of one. Every puzzle has
// an S and a G, so it is enough to look for those, and at the two edges of each puzzle.

import type { InputErrorCode } from "../input-error.ts";
import { count, quote } from "../messages.ts";
import { PADDING } from "./characters.ts";
import { ParseError, type Span } from "./parse-error.ts";
import { widthOfRow } from "./row.ts";
import { EXPECTED_SIZE_LINE, SIZE_ORDER, type SizeLine, TWO_NUMBERS } from "./size-line.ts";
import { hasWord, markersIn } from "./words.ts";

const EXPECTED_PUZZLE = `${EXPECTED_SIZE_LINE}, and then rows with nothing else on their lines`;

const JSON_KEY = /"grid"\s*:/;
/** What a lost character becomes. "ï¼" is a full-width one that was opened as Windows-1252. */
const LOST_CHARACTER = /[\ufffd?]|ï¼/;
/** S and G do not count, because they may be cells between lost characters. */
const ASCII_WORD = /[a-fh-rt-z]{2}/i;
/** The padding at the start of a line, and a list number such as "2." or "(2)". */
const LINE_START = new RegExp(String.raw`^[${PADDING}]*(?:[([]?\d+[.:)\]](?!\d)\s*)?`);
/** Digits, with at most one typo. Matches "3 4 5" and "x 2". */
const MOSTLY_DIGITS = new RegExp(
  String.raw`^(?=.*\d)[\d${PADDING}]*(?:[^\d${PADDING}][\d${PADDING}]*)?$`,
);
/** Matches "7x2" and "Puzzle 1: 7 by 2". */
const SIZE_WITH_TWO_COLUMNS = /\d\D+2(?!\d)/;

/** One stretch of text: the lines between two puzzles, above the first, or below the last. */
export class SkippedText {
  private readonly puzzleAbove: SizeLine | undefined;
  /** One title in a code page is allowed at the top. A puzzle has at least two lines. */
  private mayBeUnreadable: boolean;
  private lastLine: Span | undefined;
  /** 0 if the last line is not a row. */
  private lastWidth = 0;
  /** The first of the equally wide rows that end with the last line. */
  private firstRow: Span | undefined;
  private sizeWithTwoColumns: Span | undefined;
  private hasStart = false;
  private hasGoal = false;

  constructor(puzzleAbove?: SizeLine) {
    this.puzzleAbove = puzzleAbove;
    this.mayBeUnreadable = !puzzleAbove;
  }

  /** Throws if the line could be part of a puzzle. */
  skip(line: Span): void {
    const { text } = line;
    const width = widthOfRow(text);
    if (width === 0) this.firstRow = undefined;
    else if (width !== this.lastWidth) this.firstRow = line;

    if (JSON_KEY.test(text)) {
      const rule = "a file cannot mix JSON and text, so JSON puzzles need a file of their own";
      throw refusal("missing_size", line, `which is JSON; ${rule}`);
    }
    this.checkReadable(line);
    if (this.puzzleAbove && !this.lastLine && (width > 0 || mayBeMistypedRow(text))) {
      const cause = "a row too many, or a puzzle whose size line is missing";
      const expected = `${count(this.puzzleAbove.rows, "row")}, with nothing else on their lines`;
      throw refusal("extra_row", line, `which may be ${cause}; expected ${expected}`);
    }
    this.checkMarkers(line);

    if (SIZE_WITH_TWO_COLUMNS.test(text)) this.sizeWithTwoColumns = line;
    this.lastLine = line;
    this.lastWidth = width;
  }

  /** Throws if the puzzle of this size line could start in the text above it. */
  endAt(size: SizeLine): void {
    const { lastLine } = this;
    if (!lastLine) return;
    if (this.lastWidth === size.columns) {
      const expected = "expected the size line above all of its rows";
      throw refusal("missing_size", lastLine, `which may be a row; ${expected}`);
    }
    // The size line "6,2" could also be a row of a puzzle that starts further up.
    if (size.columns !== 2 || widthOfRow(size.line.text) !== 2) return;
    const hasNumbers = TWO_NUMBERS.test(lastLine.text) || MOSTLY_DIGITS.test(lastLine.text);
    const line = hasNumbers ? lastLine : this.sizeWithTwoColumns;
    if (!line) return;
    const expected = 'expected the size of two columns as two plain numbers, such as "7 2"';
    throw refusal("missing_size", line, `which may be the size line; ${expected}`);
  }

  private checkReadable(line: Span): void {
    if (!LOST_CHARACTER.test(line.text) || ASCII_WORD.test(line.text)) return;
    if (!this.mayBeUnreadable) {
      const advice = "a puzzle's lines must be readable, so save the file as UTF-8";
      throw refusal("bad_encoding", line, `which may be in another encoding; ${advice}`);
    }
    this.mayBeUnreadable = false;
  }

  private checkMarkers(line: Span): void {
    const { hasStart, hasGoal, looksLikeRow } = markersIn(line.text);
    if (looksLikeRow && this.firstRow) {
      const cause = `a row whose size line is missing; ${EXPECTED_SIZE_LINE} above it`;
      throw refusal("missing_size", this.firstRow, `${cause} (${SIZE_ORDER})`);
    }
    // A puzzle of one column has its S and its G on separate lines, with no cell beside them.
    if (looksLikeRow || (hasStart && this.hasGoal) || (hasGoal && this.hasStart)) {
      throw refusal("missing_size", line, `which looks like a row; ${EXPECTED_PUZZLE}`);
    }
    this.hasStart ||= hasStart;
    this.hasGoal ||= hasGoal;
  }
}

/** True for "4567 // added" and "x567", but not for "2. Hard" or "Answer: 17". */
function mayBeMistypedRow(text: string): boolean {
  const rest = text.replace(LINE_START, "");
  return /^\d/.test(rest) || (/\d/.test(rest) && !hasWord(rest));
}

/** The advice on "#" has a condition, because a puzzle that becomes comments gets no answer. */
function refusal(code: InputErrorCode, line: Span, reason: string): ParseError {
  const advice = 'if this is not part of a puzzle, start it with "#"';
  return new ParseError(code, `found ${quote(line.text.trim())}, ${reason}; ${advice}`, line);
}
