// Step 1: index the grid, so that a sweep can test 32 cells for a digit at once.

import type { Grid } from "../grid.ts";
import { bitsUpTo, highestColumn, wordsFor } from "./column-set.ts";

const PLANES = 4;
const LOWEST_BIT_OF_EACH_BYTE = 0x01010101;
const ROWS_PER_CHUNK = 64;
const encoder = new TextEncoder();

/**
 * A digit has four bits. For each row and each of those bits, a "plane" is the set of columns in
 * which that bit is 1. S and G are stored as 0.
 */
export class DigitIndex {
  private readonly planes: Int32Array;
  /** Two views of one chunk of rows. `bytes` starts a byte earlier, so that index 1 is column 1. */
  private readonly fromColumnOne: Uint8Array;
  private readonly bytes: DataView;
  private words = 0;

  constructor(maxRows: number, maxColumns: number) {
    this.planes = new Int32Array(maxRows * wordsFor(maxColumns) * PLANES);
    const buffer = new ArrayBuffer(Math.min(maxRows, ROWS_PER_CHUNK) * (maxColumns + 1) + 4);
    this.fromColumnOne = new Uint8Array(buffer, 1);
    this.bytes = new DataView(buffer);
  }

  load({ rows, columns, cells }: Grid): void {
    const stride = columns + 1;
    this.words = wordsFor(columns);
    for (let row = 0; row < rows; row++) {
      const start = (row % ROWS_PER_CHUNK) * stride;
      if (start === 0) {
        const chunk = cells.slice(row * stride, (row + ROWS_PER_CHUNK) * stride);
        encoder.encodeInto(chunk, this.fromColumnOne);
      }
      for (let word = 0; word < this.words; word++) {
        const length = Math.min(32, stride - word * 32);
        this.indexWord(this.planesAt(row + 1, word), start + word * 32, length);
      }
    }
  }

  /** One word of the set of columns where `row` has `digit`. Bits outside the row are arbitrary. */
  matches(row: number, digit: number, word: number): number {
    const { planes } = this;
    const at = this.planesAt(row, word);
    return (
      (planes[at] ^ onesIfZero(digit)) &
      (planes[at + 1] ^ onesIfZero(digit >> 1)) &
      (planes[at + 2] ^ onesIfZero(digit >> 2)) &
      (planes[at + 3] ^ onesIfZero(digit >> 3))
    );
  }

  /** The last column, up to `column`, in which `row` has `digit`. There must be one. */
  lastUpTo(row: number, digit: number, column: number): number {
    let word = column >> 5;
    let bits = this.matches(row, digit, word) & bitsUpTo(column);
    while (bits === 0) bits = this.matches(row, digit, --word);
    return highestColumn(word, bits);
  }

  private planesAt(row: number, word: number): number {
    return ((row - 1) * this.words + word) * PLANES;
  }

  private indexWord(at: number, start: number, length: number): void {
    const { planes, bytes } = this;
    let ones = 0;
    let twos = 0;
    let fours = 0;
    let eights = 0;
    for (let bit = 0; bit < length; bit += 4) {
      const fourCells = withoutLetters(bytes.getInt32(start + bit, true));
      ones |= gatherLowestBits(fourCells) << bit;
      twos |= gatherLowestBits(fourCells >> 1) << bit;
      fours |= gatherLowestBits(fourCells >> 2) << bit;
      eights |= gatherLowestBits(fourCells >> 3) << bit;
    }
    planes[at] = ones;
    planes[at + 1] = twos;
    planes[at + 2] = fours;
    planes[at + 3] = eights;
  }
}

/** Returns all ones if the lowest bit is 0, and otherwise 0. It avoids a branch. */
function onesIfZero(bits: number): number {
  return (bits & 1) - 1;
}

/** Turns S and G into 0. In ASCII, a digit's low four bits are its value, and letters have bit 6. */
function withoutLetters(fourCells: number): number {
  return fourCells & ~(((fourCells >> 6) & LOWEST_BIT_OF_EACH_BYTE) * 0b1111);
}

/** One multiplication moves bits 0, 8, 16 and 24 to bits 28 to 31, with no carries. */
function gatherLowestBits(fourBytes: number): number {
  return Math.imul(fourBytes & LOWEST_BIT_OF_EACH_BYTE, 0x10204080) >>> 28;
}
