// The characters that have a meaning in the input. Patterns put these strings between [ and ].

export const CELLS = "1-9SGsg";
/** Unlike with spaces, two of these together mean an empty cell, as in "1,,2". */
export const DELIMITERS = ",;";
export const SEPARATORS = `\\s${DELIMITERS}`;
/** Separators and quotes, which is all that a spreadsheet writes for an empty row. */
export const PADDING = `${SEPARATORS}"，；＂`;

const FULL_WIDTH = /[！-～]/g;
const FULL_WIDTH_SHIFT = "！".charCodeAt(0) - "!".charCodeAt(0);

export function isCommentMark(character: string): boolean {
  return character === "#" || character === "＃";
}

export function isLineEnd(character: string): boolean {
  return character === "\n" || character === "\r";
}

/** Turns "１Ｓ" into "1S". The length stays the same. */
export function toHalfWidth(text: string): string {
  // `replace` with a function is slow even if nothing matches.
  if (text.search(FULL_WIDTH) === -1) return text;
  return text.replace(FULL_WIDTH, (wide) =>
    String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_SHIFT),
  );
}
