// Tells the S and G of a puzzle from the same letters in ordinary text.

import { lazyPattern } from "../lazy-pattern.ts";

const MARKER = "[SGsg]";
/** Scripts without case are left out: they have no spaces, so "123Sメモ" is a row with a note. */
const LETTER = String.raw`[\p{LC}\ufffd]`;
const OTHER_LETTER = `(?!${MARKER})${LETTER}`;
/** An accent, or the apostrophe in "Today's", or the full stop in "e.g". */
const JOINER = String.raw`(?<=${LETTER})(?:\p{M}|['’.](?=${LETTER}))`;
/** Two letters that are not markers. Matches "Sample", but not the "SxG" in "4SxG5". */
const LONG_WORD = `(?:${MARKER}*(?:${OTHER_LETTER}|${JOINER})){2}(?:${LETTER}|${JOINER})*`;
/** Matches "Go", "is" and "eggs". Beside a digit it would be a typo, as in "1Sx3". */
const SHORT_WORD = `(?<!\\d)(?:${MARKER}${OTHER_LETTER}|${OTHER_LETTER}(?:[SG]|[sg]+))(?!\\d|${LETTER})`;
const WORD = lazyPattern(`(?<!${LETTER})(?:${LONG_WORD}|${SHORT_WORD})`, "g");
/** Matches a backslash and "n", as a program prints a line end. */
const ESCAPED_SPACE = /\\[nrt]/g;
const ANY_MARKER = new RegExp(MARKER);

/** Stands for any word, once `maskWords` has run. */
const MASK = "word";
const ANY_WORD = lazyPattern(String.raw`${MASK}|\p{Lo}`);
/** Matches "1S", "g, 1" and "S -> G". */
const MARKER_BESIDE_CELL = lazyPattern(
  String.raw`${MARKER}[^\p{L}\d]*(?:${MARKER}|\d)|\d[^\p{L}\d]*${MARKER}`,
);

/** What a line has, apart from its words. */
export interface Markers {
  readonly hasStart: boolean;
  readonly hasGoal: boolean;
  /** True if an S or a G stands beside a digit or another marker, or on a line with no word. */
  readonly looksLikeRow: boolean;
}

const NO_MARKERS: Markers = { hasStart: false, hasGoal: false, looksLikeRow: false };

export function markersIn(text: string): Markers {
  if (!ANY_MARKER.test(text)) return NO_MARKERS;
  const masked = maskWords(text);
  if (!ANY_MARKER.test(masked)) return NO_MARKERS;
  const looksLikeRow = MARKER_BESIDE_CELL().test(masked) || !ANY_WORD().test(masked);
  return { hasStart: /S/i.test(masked), hasGoal: /G/i.test(masked), looksLikeRow };
}

export function hasWord(text: string): boolean {
  return ANY_WORD().test(maskWords(text));
}

/** Turns "Is S left of 4SxG5?" into "word S word word 4SxG5?". */
function maskWords(text: string): string {
  return text.replace(ESCAPED_SPACE, " ").replace(WORD(), MASK);
}
