// The characters that have a meaning in the input. Patterns put these strings between [ and ].

import { MARKERS, WAYPOINT_CELLS } from "../grid.ts";

const FULL_WIDTH = /[！-～]/g;
const FULL_WIDTH_SHIFT = "！".charCodeAt(0) - "!".charCodeAt(0);

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** The cells as a grid stores them. */
export const CELLS = WAYPOINT_CELLS.join("");
export const CELLS_IN_ANY_CASE = CELLS + CELLS.toLowerCase();
export const MARKER = new RegExp(`[${MARKERS.join("")}]`, "i");
/** What size lines and rows are made of. */
export const CELLS_AND_ZERO = `${CELLS_IN_ANY_CASE}0`;

/** Unlike with spaces, two of these together mean an empty cell, as in "1,,2". */
export const DELIMITERS = ",;";
export const SEPARATORS = `\\s${DELIMITERS}`;
const DELIMITERS_AND_QUOTES = `${DELIMITERS}"${toFullWidth(`${DELIMITERS}"`)}`;
/** Separators and quotes, which is all that a spreadsheet writes for an empty row. */
export const PADDING = `\\s${DELIMITERS_AND_QUOTES}`;
/** Padding without the line ends. */
export const INLINE_PADDING = ` \t\v\f\xa0\u1680\u2000-\u200a\u202f\u205f\u3000${DELIMITERS_AND_QUOTES}`;

// These two are whole patterns, not for use between [ and ].
/** A character that no size line or row has. */
export const NON_CELL = `[^${CELLS_AND_ZERO}${PADDING}]`;
/** What stands between two fields. Matches ", " and the `","` of quoted cells. */
export const FIELD_GAP = `(?:[\\s"]*[${DELIMITERS}][\\s"]*|[\\s"]+)`;

/** Two letters that are not cells, such as "No". A row has none, however it was garbled. */
export const WORD = new RegExp(`(?:(?![${CELLS}])[a-z]){2}`, "i");

const ESCAPE = "\x1b";
/** Matches ESC [1m, which turns on bold text in a terminal. */
export const COLOUR_CODE = new RegExp(
  String.raw`${ESCAPE}(?:\[[\d;]*[mK]|\(B(?=${ESCAPE}\[))`,
  "g",
);

export function isCommentMark(character: string): boolean {
  return character === "#" || character === "＃";
}

export function isLineEnd(charCode: number): boolean {
  return charCode === LINE_FEED || charCode === CARRIAGE_RETURN;
}

/** Turns "１Ｓ" into "1S". The length stays the same. */
export function toHalfWidth(text: string): string {
  // `replace` with a function is slow even if nothing matches.
  if (text.search(FULL_WIDTH) === -1) return text;
  return text.replace(FULL_WIDTH, (wide) =>
    String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT),
  );
}

export function toFullWidth(ascii: string): string {
  return String.fromCharCode(...[...ascii].map((one) => one.charCodeAt(0) + FULL_WIDTH_SHIFT));
}
