// Recognises a puzzle that was saved in the wrong encoding, by the shape of two adjacent lines.

import { CELLS_AND_ZERO, COLOUR_CODE, PADDING, WORD } from "../characters.ts";

const MIN_SIZE_LINE_LENGTH = "1 2".length;
const MIN_MISREAD_LENGTH = "£± £²".length;
/** Rules out most titles quickly. Matches a digit, a lost character, or a byte that soon repeats. */
const MAY_BE_GARBLED = /[\d?]|[^\t -~\x80-\ufffc]|([\x80-\uffff]).{1,20}?\1/;
const CONTROL = /[^\t -~\x80-\uffff]/g;
/** Matches "Пример", and "Ïðèìåð", which is the same word read as Windows-1252. */
const GREEK_OR_CYRILLIC_WORD = /[α-ωа-я]{2}|[À-ÿ]{4}/;
/** Windows-1252's soft hyphen is also valid Shift_JIS, which decodes it as this letter. */
const MISREAD_SOFT_HYPHEN = "ｭ";
const CELLS_OR_QUESTION_MARKS = new RegExp(`^[?${CELLS_AND_ZERO}${PADDING}]+$`);

/** What a misread byte can become. That is never a box-drawing symbol, an ideograph or an emoji. */
const BYTE = "[\x80-\u04ff\u2010-\u22ff\uff61-\uffff]";
/** The bytes of one character: three in UTF-8, or two, of which the second may be ASCII. */
const BYTE_GROUPS = [
  new RegExp(`${BYTE}{3}`, "g"),
  new RegExp(`[à-ï]${BYTE}{2}|(?!\\s)${BYTE}[^\\t-?]`, "g"),
];
/** Matches "1" and "? ?". If the digits were lost, a size line has at least two question marks. */
const DIGIT_OR_TWO_LOST = /\d|\?.*\?/;
const STRAY_BYTES = new RegExp(`${BYTE}{1,3}[@-F]?`, "g");
/** Matches "£ £". It scans the line once for each distinct byte, so limit their number first. */
const REPEATED_BYTE = /([\x80-\uffff]).+\1/;
const SHORT_LINE_LENGTH = 100;
/** Matches a line that repeats a pattern, such as "°º°º°". */
const RULED_LINE = /^(.{1,3})\1+.?$/;

export function isGarbledPuzzle(firstLine: string, secondLine: string): boolean {
  if (!MAY_BE_GARBLED.test(firstLine)) return false;
  const first = firstLine.replace(COLOUR_CODE, "");
  if (WORD.test(first) || GREEK_OR_CYRILLIC_WORD.test(first)) return false;
  const second = secondLine.replace(COLOUR_CODE, "");
  if (WORD.test(second)) return false;
  const canBeSizeLine = first.length >= MIN_SIZE_LINE_LENGTH;
  if (canBeSizeLine && hasLostCells(first) && hasLostCells(second)) return true;

  const above = first.replace(CONTROL, "");
  const below = second.replace(CONTROL, "");
  if (hasStrayBytes(above, below)) return true;
  if (above.length < MIN_MISREAD_LENGTH || RULED_LINE.test(above)) return false;
  // `hasMisreadCells` tests this too, but millions of short titles are ruled out faster here.
  if (above.length < SHORT_LINE_LENGTH && !REPEATED_BYTE.test(above)) return false;
  return BYTE_GROUPS.some((group) => hasMisreadCells(above, below, group));
}

/** Example: "? ?" or "4?567". An encoder writes "?" for a character that it lacks. */
function hasLostCells(line: string): boolean {
  return (
    CELLS_OR_QUESTION_MARKS.test(line.replaceAll(MISREAD_SOFT_HYPHEN, "")) ||
    line.includes("\ufffd") ||
    line.search(CONTROL) !== -1
  );
}

/** Example: "1¡¡2" above "S¡¡G". The same misread space stands between the cells of both lines. */
function hasStrayBytes(above: string, below: string): boolean {
  // Every puzzle has a line of digits directly above the first row with an S or a G.
  if (!DIGIT_OR_TWO_LOST.test(above) || /[SG]/i.test(above) || !/[SG?]/i.test(below)) return false;
  const strays = below.match(STRAY_BYTES);
  if (!strays?.every((stray) => stray === strays[0]) || !above.includes(strays[0])) return false;
  return CELLS_OR_QUESTION_MARKS.test((above + below).replace(STRAY_BYTES, ""));
}

/** Example: "£±¡¡£²" above "£Ó£Ç". All full-width cells have the same first byte, here "£". */
function hasMisreadCells(sizeLine: string, row: string, group: RegExp): boolean {
  if (!CELLS_OR_QUESTION_MARKS.test(sizeLine.replace(group, "?"))) return false;
  // There is one first byte for cells, and at most one for separators.
  const firstBytes = new Set(sizeLine.match(group)?.map((bytes) => bytes[0]));
  if (firstBytes.size > 2 || !firstBytes.has(row.match(group)?.[0][0] ?? "")) return false;
  const hasTwoNumbers = REPEATED_BYTE.test(sizeLine.replace(group, (bytes) => bytes[0]));
  if (!hasTwoNumbers) return false;
  // In the row, at most two other bytes follow each first byte.
  const otherBytes = [...row].map((byte) => (firstBytes.has(byte) ? " " : byte)).join("");
  return !/[\x80-\uffff]{3}/.test(otherBytes);
}
