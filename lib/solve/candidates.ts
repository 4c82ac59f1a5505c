// Used by steps 3 and 4: storage for the candidates, the cells that may become waypoints.

import type { Point } from "../grid.ts";

/** A cell and the number of moves to it. The value is the offset of its record in `Candidates`. */
export type Candidate = number;
export const NO_CANDIDATE: Candidate = 0;
/** More moves than any route needs. */
export const UNREACHABLE = 2 ** 20;

/** The candidates of one digit. For each row it has the head of a list that `nextInRow` follows. */
export type Layer = Int32Array;

const ROW = 0;
const COLUMN = 1;
const MOVES = 2;
const PREVIOUS = 3;
const NEXT_IN_ROW = 4;
const RECORD_LENGTH = 5;

/** All candidates of one puzzle, in one flat array. */
export class Candidates {
  private records: Int32Array;
  private last: Candidate = NO_CANDIDATE;

  constructor(expectedCount: number) {
    this.records = new Int32Array(expectedCount * RECORD_LENGTH);
  }

  clear(): void {
    this.last = NO_CANDIDATE;
  }

  add(layer: Layer, row: number, column: number, moves: number, previous: Candidate): void {
    this.last += RECORD_LENGTH;
    if (this.last === this.records.length) this.grow();
    const { records, last } = this;
    records[last + ROW] = row;
    records[last + COLUMN] = column;
    records[last + MOVES] = moves;
    records[last + PREVIOUS] = previous;
    records[last + NEXT_IN_ROW] = layer[row];
    layer[row] = last;
  }

  column(candidate: Candidate): number {
    return this.records[candidate + COLUMN];
  }

  moves(candidate: Candidate): number {
    return this.records[candidate + MOVES];
  }

  nextInRow(candidate: Candidate): Candidate {
    return this.records[candidate + NEXT_IN_ROW];
  }

  /** The moves to a cell through this candidate. */
  movesVia(candidate: Candidate, row: number, column: number): number {
    const rowsApart = Math.abs(row - this.records[candidate + ROW]);
    return this.moves(candidate) + rowsApart + Math.abs(column - this.column(candidate));
  }

  /** The cells from this candidate back to S or G, where its search began. */
  trace(candidate: Candidate): Point[] {
    const points: Point[] = [];
    for (let at = candidate; at !== NO_CANDIDATE; at = this.records[at + PREVIOUS]) {
      points.push({ row: this.records[at + ROW], column: this.column(at) });
    }
    return points;
  }

  private grow(): void {
    const larger = new Int32Array(this.records.length * 2);
    larger.set(this.records);
    this.records = larger;
  }
}
