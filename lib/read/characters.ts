// The characters that have a meaning in the input. Patterns put these strings between [ and ].

export const CELLS = "1-9SGsg";
/** Unlike with spaces, two of these together mean an empty cell, as in "1,,2". */
export const DELIMITERS = ",;";
export const SEPARATORS = `\\s${DELIMITERS}`;
/** Separators and quotes, which is all that a spreadsheet writes for an empty row. */
export const PADDING = `${SEPARATORS}"，；＂`;

const FULL_WIDTH = /[！-～]/;
const FULL_WIDTH_SHIFT = "！".charCodeAt(0) - "!".charCodeAt(0);

export function isCommentMark(character: string): boolean {
  return character === "#" || character === "＃";
}

export function isLineEnd(character: string): boolean {
  return character === "\n" || character === "\r";
}

/** Turns "１Ｓ" into "1S". The length stays the same. */
export function toHalfWidth(text: string): string {
  if (!FULL_WIDTH.test(text)) return text;
  // A loop is several times as fast as `replace` with a function.
  let narrow = "";
  for (let at = 0; at < text.length; at++) {
    const isWide = text[at] >= "！" && text[at] <= "～";
    narrow += isWide ? String.fromCharCode(text.charCodeAt(at) - FULL_WIDTH_SHIFT) : text[at];
  }
  return narrow;
}
