// Step 3: sweep the grid for each digit, to find its candidates from those of the digit before.
// Step 4: join the search from S and the search from G.

import { findCell, type Grid, type Point } from "../grid.ts";
import { type Candidate, Candidates, type Layer, NO_CANDIDATE, UNREACHABLE } from "./candidates.ts";
import { lowestColumn, wordsFor } from "./column-set.ts";
import { DigitIndex } from "./digit-index.ts";
import { LowerEnvelope } from "./lower-envelope.ts";
import { upperBound } from "./upper-bound.ts";

const START = 0;
const GOAL = 10;
/** The two directions of a sweep, as the step from one row to the next. */
const DOWN = 1;
const UP = -1;

/** The length of a shortest route, and the two candidates at which its halves meet. */
interface Meeting {
  readonly moves: number;
  readonly before: Candidate;
  readonly after: Candidate;
}

/** Finds a shortest route in a grid that has all nine digits. It reuses its arrays for each grid. */
export class Search {
  private readonly index: DigitIndex;
  private readonly envelope: LowerEnvelope;
  private readonly candidates: Candidates;
  private readonly allLayers: Int32Array;
  /** One each for S, the nine digits and G. */
  private readonly layers: Layer[];
  private rows = 0;
  private columns = 0;
  /** An upper bound on the length of a shortest route. */
  private maxMoves = 0;

  constructor(maxRows: number, maxColumns: number) {
    this.index = new DigitIndex(maxRows, maxColumns);
    this.envelope = new LowerEnvelope(maxColumns);
    this.candidates = new Candidates(8 * (maxRows + maxColumns));
    const length = maxRows + 1;
    this.allLayers = new Int32Array((GOAL + 1) * length);
    this.layers = Array.from({ length: GOAL + 1 }, (_, at) =>
      this.allLayers.subarray(at * length, (at + 1) * length),
    );
  }

  /** The candidates can double with each digit, so two short searches are faster than a long one. */
  findShortest(grid: Grid): Meeting {
    const { layers, candidates } = this;
    const start = findCell(grid, "S");
    const goal = findCell(grid, "G");
    this.load(grid);
    this.maxMoves = upperBound(grid, start, goal);
    candidates.add(layers[START], start.row, start.column, 0, NO_CANDIDATE);
    candidates.add(layers[GOAL], goal.row, goal.column, 0, NO_CANDIDATE);
    for (let digit = 1; digit <= 5; digit++) this.findCandidates(layers[digit - 1], digit, goal);
    for (let digit = 9; digit >= 6; digit--) this.findCandidates(layers[digit + 1], digit, start);
    return this.join(layers[5], layers[6]);
  }

  /** Works only for the latest result of `findShortest`. */
  waypointsOf({ before, after }: Meeting): Point[] {
    return this.candidates.trace(before).reverse().concat(this.candidates.trace(after));
  }

  private load(grid: Grid): void {
    this.rows = grid.rows;
    this.columns = grid.columns;
    this.index.load(grid);
    this.candidates.clear();
    this.allLayers.fill(NO_CANDIDATE);
  }

  /** The sources are the previous digit's candidates. Two sweeps bring each of them to every row. */
  private findCandidates(sources: Layer, digit: number, end: Point): void {
    this.sweep(sources, DOWN, digit, end);
    this.sweep(sources, UP, digit, end);
  }

  /**
   * Adds the cells of `digit` in open columns as candidates, starting nearest to their source. Cells
   * behind a candidate are skipped, because a route to them could use the candidate instead.
   * A cell is also skipped if even the direct route from it to `end` exceeds the upper bound.
   */
  private sweep(sources: Layer, step: number, digit: number, end: Point): void {
    const { envelope, index, candidates, rows } = this;
    const { open } = envelope;
    const found = this.layers[digit];
    const words = wordsFor(this.columns);
    for (let row = this.beginSweep(sources, step); row >= 1 && row <= rows; row += step) {
      this.addSourcesOfRow(sources, row, step);
      const maxMoves = this.maxMoves - Math.abs(row - end.row);
      for (let word = 0; word < words; word++) {
        if (open[word] === 0) continue;
        const matches = index.matches(row, digit, word);
        // `bits` is read again each time, because a candidate closes other columns too. The loop
        // ends, because each turn closes `leftmost`: it is the candidate, or lies behind it.
        for (let bits = open[word] & matches; bits !== 0; bits = open[word] & matches) {
          const leftmost = lowestColumn(word, bits);
          const vertex = envelope.lowestVertexAt(leftmost);
          const column =
            leftmost < vertex.column ? index.lastUpTo(row, digit, vertex.column) : leftmost;
          const moves = vertex.cost + row * step + Math.abs(column - vertex.column);
          if (moves + Math.abs(column - end.column) <= maxMoves) {
            candidates.add(found, row, column, moves, vertex.candidate);
          }
          envelope.closeBehind(column, vertex);
        }
      }
    }
  }

  /** Finds the pair of candidates, one from each layer, that gives the shortest route. */
  private join(fromStart: Layer, fromGoal: Layer): Meeting {
    const { envelope, candidates, rows } = this;
    let best = { moves: UNREACHABLE, before: NO_CANDIDATE, after: NO_CANDIDATE };
    for (const step of [DOWN, UP]) {
      for (let row = this.beginSweep(fromStart, step); row >= 1 && row <= rows; row += step) {
        this.addSourcesOfRow(fromStart, row, step);
        for (let next = fromGoal[row]; next !== NO_CANDIDATE; next = candidates.nextInRow(next)) {
          const column = candidates.column(next);
          const before = envelope.lowestVertexAt(column).candidate;
          const moves = candidates.movesVia(before, row, column) + candidates.moves(next);
          if (moves < best.moves) best = { moves, before, after: next };
        }
      }
    }
    return best;
  }

  /** Returns the first row that has a source. */
  private beginSweep(sources: Layer, step: number): number {
    this.envelope.clear(this.columns);
    let row = step === DOWN ? 1 : this.rows;
    while (sources[row] === NO_CANDIDATE) row += step;
    return row;
  }

  private addSourcesOfRow(sources: Layer, row: number, step: number): void {
    const { envelope, candidates } = this;
    for (let next = sources[row]; next !== NO_CANDIDATE; next = candidates.nextInRow(next)) {
      // The row is subtracted from the cost, so that the envelope needs no update for each new row.
      envelope.addSource(next, candidates.column(next), candidates.moves(next) - row * step);
    }
  }
}
