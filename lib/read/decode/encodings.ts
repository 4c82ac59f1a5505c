// Ways to detect an encoding. Each returns a name for TextDecoder, or undefined.

import {
  CELLS_AND_ZERO,
  COLOUR_CODE,
  DELIMITERS,
  isLineEnd,
  LINE_FEED,
  toFullWidth,
} from "../characters.ts";
import { decodeAs } from "./decode-as.ts";
import { bytesAsText, LOST_BYTE } from "./signatures.ts";

/** How much of a file is examined to detect its encoding and its syntax. */
export const HEAD_BYTES = 65_536;

const DOUBLE_BYTE_ENCODINGS = ["shift_jis", "gb18030", "euc-jp", "euc-kr", "big5"];
/** The encodings in which a row can have non-ASCII characters: full-width or invisible ones. */
const ROW_ENCODINGS = ["utf-8", ...DOUBLE_BYTE_ENCODINGS, "windows-1252"];
/** A repeated box-drawing character, shape, star or full-width sign. Matches "──" and "＊＊". */
const BORDER = /([\u2500-\u2606＊－＝＋])\1/;
const PUNCTUATION = `${DELIMITERS}"`;
/** A size line or any two lines, with one byte for each character. Matches "3 4\n". */
const SINGLE_BYTE_LINES = new RegExp(
  String.raw`\d[ \t${PUNCTUATION}]+\d+[ \t${PUNCTUATION}]*[\r\n]|[^\n]{3}\n.*\n`,
  "s",
);

export function encodingOfBom(bytes: Uint8Array): string | undefined {
  const start = bytesAsText(bytes, 3);
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  return start === "\xef\xbb\xbf" ? "utf-8" : undefined;
}

/** Only UTF-16 text has zero bytes. A zero after a line end or `{` means little-endian. */
export function utf16WithoutBom(bytes: Uint8Array): string | undefined {
  const firstZero = bytes.subarray(0, HEAD_BYTES).indexOf(0);
  if (firstZero === -1 || hasLostBytes(bytes)) return undefined;
  // A puzzle in another encoding comes first. Decoded as UTF-16, it would be skipped as a title.
  if (SINGLE_BYTE_LINES.test(bytesAsText(bytes, firstZero))) return undefined;

  const isLineEndOrBrace = (byte: number): boolean => isLineEnd(byte) || byte === 0x7b;
  for (let at = 0; at < bytes.length; at += 2) {
    if (bytes[at + 1] === 0 && isLineEndOrBrace(bytes[at])) return "utf-16le";
    if (bytes[at] === 0 && isLineEndOrBrace(bytes[at + 1])) return "utf-16be";
  }
  return undefined;
}

/** Tries each encoding. The one with the earliest non-ASCII row wins. */
export function encodingOfRows(sample: Uint8Array): string | undefined {
  const nonAsciiRow = nonAsciiRowPattern();
  const matches = ROW_ENCODINGS.flatMap((encoding) => {
    const text = decodeAs(sample, encoding).replace(COLOUR_CODE, "");
    const offset = text.search(nonAsciiRow);
    return offset === -1 ? [] : [{ encoding, line: text.slice(0, offset).split(/[\r\n]/).length }];
  });
  return matches.sort((a, b) => a.line - b.line)[0]?.encoding;
}

/**
 * Returns the first encoding in which the sample has a border, such as "────" around a title.
 * In the wrong encoding, that border would look like a row of garbled cells.
 */
export function encodingOfBorder(sample: Uint8Array): string | undefined {
  return DOUBLE_BYTE_ENCODINGS.find((encoding) => BORDER.test(decodeAs(sample, encoding)));
}

/** The bytes to try an encoding on, from the first non-ASCII line. */
export function sampleOf(bytes: Uint8Array): Uint8Array {
  const firstNonAscii = bytes.findIndex((byte) => byte > 0x7f);
  const start = bytes.lastIndexOf(LINE_FEED, firstNonAscii) + 1;
  return bytes.subarray(start, start + HEAD_BYTES);
}

/** Matches a line of cells with a non-ASCII character in it, such as "１,Ｓ,２". */
function nonAsciiRowPattern(): RegExp {
  const cells = CELLS_AND_ZERO + toFullWidth(CELLS_AND_ZERO);
  const spaces = String.raw`\t\p{Zs}\u2800`;
  // An encoder writes "?" for an invisible character that it lacks.
  const invisibles = String.raw`\p{DI}\p{M}?`;
  const allowed = cells + PUNCTUATION + toFullWidth(PUNCTUATION) + spaces + invisibles;
  return new RegExp(`^(?=.*\\P{ASCII})(?=.*[${cells}])[${allowed}]+$`, "mu");
}

/** True if the file was already decoded as UTF-8 once, by mistake, and saved again. */
export function hasLostBytes(bytes: Uint8Array): boolean {
  return bytesAsText(bytes, HEAD_BYTES).includes(LOST_BYTE);
}
