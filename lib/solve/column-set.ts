// Used by steps 1 and 3: sets of columns, stored as bits. Column c is bit c % 32 of word c / 32.
// JavaScript's shifts already take their count modulo 32.

/** The number of words for a set. It includes column 0 and the column after the last. */
export function wordsFor(columns: number): number {
  return ((columns + 1) >> 5) + 1;
}

export function add(set: Int32Array, column: number): void {
  set[column >> 5] |= 1 << column;
}

export function remove(set: Int32Array, column: number): void {
  set[column >> 5] &= ~(1 << column);
}

/** The range includes both `first` and `last`. */
export function addRange(set: Int32Array, first: number, last: number): void {
  let word = first >> 5;
  let mask = bitsFrom(first);
  for (; word < last >> 5; mask = -1) set[word++] |= mask;
  set[word] |= mask & bitsUpTo(last);
}

export function removeRange(set: Int32Array, first: number, last: number): void {
  let word = first >> 5;
  let mask = bitsFrom(first);
  for (; word < last >> 5; mask = -1) set[word++] &= ~mask;
  set[word] &= ~(mask & bitsUpTo(last));
}

/** The highest column in the set that is not above `column`. There must be one. */
export function atOrBefore(set: Int32Array, column: number): number {
  let word = column >> 5;
  let bits = set[word] & bitsUpTo(column);
  while (bits === 0) bits = set[--word];
  return highestColumn(word, bits);
}

export function highestColumn(word: number, bits: number): number {
  return (word << 5) + 31 - Math.clz32(bits);
}

export function lowestColumn(word: number, bits: number): number {
  return highestColumn(word, bits & -bits);
}

export function bitsUpTo(column: number): number {
  return ~(-2 << column);
}

function bitsFrom(column: number): number {
  return -1 << column;
}
