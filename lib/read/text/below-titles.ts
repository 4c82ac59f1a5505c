// A puzzle with notes on only some of its lines starts in the titles, and goes on below them.
// This file decides how many of the lines below the titles such a puzzle can have as its rows.

import { LIMITS } from "../../limits.ts";
import type { Span } from "../parse-error.ts";
import { widthOf } from "../row.ts";
import { linesBelow } from "./lines.ts";
import { hasWords } from "./notes.ts";
import { hasOtherText, type Markers, rowsIn } from "./rows-in-line.ts";
import { parseSizeLine, type SizeLine } from "./size-line.ts";

/** A row of this many cells, such as "5 2", looks like a size line. */
const AMBIGUOUS_WIDTH = 2;
/** As a size line, such a row has one digit for each side. */
const MAX_AMBIGUOUS_SIDE = 9;

export class LinesBelowTitles {
  /** The lines that may be rows of such a puzzle, from the first line that is not a title. */
  readonly rows: Span[] = [];
  private readonly lineAfterRows: Span | undefined;
  /** The first line that is not a title, if it is a size line to the parser. */
  private readonly firstSizeLine: SizeLine | undefined;
  private readonly firstLineWidth: number;
  private readonly text: string;
  /** Many sizes can end at the same line, and checking it for each would take quadratic time. */
  private readonly canEndCache = new Map<number, boolean>();
  /** By the line's offset. */
  private readonly narrowRowsCache = new Map<number, Map<number, Markers>>();

  constructor(text: string, start: number) {
    this.text = text;
    const [first] = linesBelow(text, start);
    this.firstSizeLine = first && parseSizeLine(first);
    this.firstLineWidth = first ? widthOf(first) : 0;
    for (const line of linesBelow(text, start)) {
      if (this.rows.length === LIMITS.rowsOrColumns || !this.continuesRows(line)) {
        this.lineAfterRows = line;
        break;
      }
      this.rows.push(line);
    }
  }

  /**
   * `rowsIn`, for a line below the titles. If the first line has two cells, `hasItsRows` may read
   * one long line nine times, so the result is cached. The cache leaves out wider rows to save
   * memory: neither that first line nor a size line of two digits can belong to a wider puzzle.
   */
  rowsHeldBy({ text, offset }: Span): Map<number, Markers> {
    if (this.firstLineWidth !== AMBIGUOUS_WIDTH) return rowsIn(text);
    let rows = this.narrowRowsCache.get(offset);
    if (!rows) {
      rows = new Map([...rowsIn(text)].filter(([width]) => width <= MAX_AMBIGUOUS_SIDE));
      this.narrowRowsCache.set(offset, rows);
    }
    return rows;
  }

  /** True if a puzzle can end after the first `rowCount` of `rows`, with no row left over. */
  canEndAfter(rowCount: number): boolean {
    let canEnd = this.canEndCache.get(rowCount);
    if (canEnd === undefined) {
      const next = this.rows.at(rowCount) ?? this.lineAfterRows;
      canEnd = !this.endsInsideFirstPuzzle(rowCount, next) && !(next && this.isLeftOverRow(next));
      this.canEndCache.set(rowCount, canEnd);
    }
    return canEnd;
  }

  /** If the first line is a size line, the puzzle must have two columns, so other widths end it. */
  private continuesRows(line: Span): boolean {
    if (!this.firstSizeLine) return true;
    return this.firstLineWidth === AMBIGUOUS_WIDTH && this.rowsHeldBy(line).has(AMBIGUOUS_WIDTH);
  }

  /**
   * True if the puzzle would end inside the one that the parser reads first. Example: with the title
   * "shape (6, 2)" as its size line, it would have "6 2" and only five of the six rows below that.
   */
  private endsInsideFirstPuzzle(rowCount: number, next: Span | undefined): boolean {
    if (this.firstSizeLine?.columns !== AMBIGUOUS_WIDTH) return false;
    const linesLeft = 1 + this.firstSizeLine.rows - rowCount;
    // The lines that are left may be a second puzzle, which the parser would join to the first.
    const nextSize = next && parseSizeLine(next);
    const restIsOnePuzzle = nextSize && linesLeft === 1 + nextSize.rows;
    return linesLeft > 0 && !restIsOnePuzzle;
  }

  /** False for a title, and for the next puzzle's size line, with or without notes. */
  private isLeftOverRow(line: Span): boolean {
    const size = parseSizeLine(line);
    if (size) {
      const isAmbiguous =
        this.firstLineWidth === AMBIGUOUS_WIDTH && widthOf(line) === AMBIGUOUS_WIDTH;
      return isAmbiguous && !this.hasItsRows(size);
    }
    // Below a size line, even "1S?3" is more likely a row than a title.
    if (this.firstSizeLine) return !hasWords(line);
    return !hasOtherText(line.text) && this.rowsHeldBy(line).has(this.firstLineWidth);
  }

  /** True if the size line has all its rows below it, with or without notes, and an S and a G. */
  private hasItsRows({ line, rows, columns }: SizeLine): boolean {
    const found = { rows: 0, start: false, goal: false };
    for (const row of linesBelow(this.text, line.offset + line.text.length)) {
      const markers = this.rowsHeldBy(row).get(columns);
      if (!markers) return false;
      found.rows++;
      found.start ||= markers.hasStart;
      found.goal ||= markers.hasGoal;
      if (found.rows >= rows) return found.start && found.goal;
    }
    return false;
  }
}
