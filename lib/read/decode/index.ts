import { lazyPattern } from "../../lazy-pattern.ts";
import { badEncoding, isLineEnd, type Source, withoutInvisibles } from "./invisible.ts";
import { checkSignature, LOST_BYTE, startOf, unsupported } from "./signatures.ts";

/** How much of a file it takes to tell UTF-16 from the rest, and JSON from text. */
export const HEAD_BYTES = 65_536;

/** The encodings that can give a row bytes beyond ASCII: full-width cells, or invisible ones. */
const ENCODINGS_OF_ROWS = [
  "utf-8",
  "shift_jis",
  "gb18030",
  "euc-jp",
  "euc-kr",
  "big5",
  "windows-1252",
];
const NON_ASCII_ROW = lazyPattern(
  String.raw`^(?=.*\P{ASCII})(?=.*[\dSGsg０-９ＳＧｓｇ])[\dSGsg０-９ＳＧｓｇ,;"?，；＂\t\p{Zs}\p{DI}\p{M}\u2800]+$`,
  "m",
);
/** A size line, or any two lines, in single bytes. */
const LINES_OF_BYTES = /\d[ \t,;"]+\d+[ \t,;"]*[\r\n]|[^\n]{3}\n.*\n/s;
const REPLACEMENT = /\ufffd/;
const BEYOND_ASCII = /[^\s!-~]/;
/** Node's Shift_JIS decoder gives the second for the first. */
const CTRL_Z = ["\x1a", "\x1c"];

/** Turns a file into text, or refuses it if it is none. */
export function decode(bytes: Uint8Array): Source {
  checkSignature(bytes);
  const source = decodeLeniently(bytes);
  if (!source.text.includes("\0")) return source;
  if (hasLostBytes(bytes)) throw badEncoding(source, source.text.search(source.unreadable));
  throw unsupported("binary data, or UTF-16 joined to other text");
}

export function decodeLeniently(bytes: Uint8Array): Source {
  const marked = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (marked) return sourceOf(new TextDecoder(marked).decode(bytes));
  const utf8 = decodeStrictly(bytes, "utf-8");
  if (utf8 !== undefined) return sourceOf(utf8, utf8.length === bytes.length);

  const ofRows = hasLostBytes(bytes) ? "utf-8" : encodingOfRows(bytes);
  const known = ofRows ? new TextDecoder(ofRows).decode(bytes) : decodeStrictly(bytes, "shift_jis");
  if (known !== undefined) return sourceOf(known);
  // No row needs these bytes, and which letters a title or a comment holds does not matter.
  return { ...sourceOf(new TextDecoder("windows-1252").decode(bytes)), unreadable: BEYOND_ASCII };
}

function sourceOf(decoded: string, isAscii = false): Source {
  let end = decoded.trimEnd().length;
  if (!CTRL_Z.includes(decoded[end - 1])) end = decoded.length;
  while (CTRL_Z.includes(decoded[end - 1])) end--;
  const original = decoded.slice(0, end);
  const text = isAscii ? original : withoutInvisibles(original);
  return { text, original, unreadable: REPLACEMENT };
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The encoding in which a line beyond ASCII first reads as cells, if one soon does. */
function encodingOfRows(bytes: Uint8Array): string | undefined {
  const firstBeyondAscii = bytes.findIndex((byte) => byte > 0x7f);
  const start = bytes.lastIndexOf(0x0a, firstBeyondAscii) + 1;
  const found = ENCODINGS_OF_ROWS.flatMap((encoding) => {
    const text = new TextDecoder(encoding).decode(bytes.subarray(start, start + HEAD_BYTES));
    const offset = text.search(NON_ASCII_ROW());
    return offset === -1 ? [] : [{ encoding, line: text.slice(0, offset).split(/[\r\n]/).length }];
  });
  return found.sort((a, b) => a.line - b.line)[0]?.encoding;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startOf(bytes, 2) === "\xff\xfe") return "utf-16le";
  if (startOf(bytes, 2) === "\xfe\xff") return "utf-16be";
  return startOf(bytes, 3) === "\xef\xbb\xbf" ? "utf-8" : undefined;
}

/** Only UTF-16 has zero bytes. The side they take beside a line end or `{` gives the byte order. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const isLandmark = (byte: number): boolean => isLineEnd(byte) || byte === 0x7b;
  const firstZero = bytes.subarray(0, HEAD_BYTES).indexOf(0);
  if (firstZero === -1 || hasLostBytes(bytes)) return undefined;
  // Read as UTF-16, a puzzle in another encoding before it would be one long title.
  if (LINES_OF_BYTES.test(startOf(bytes, firstZero))) return undefined;
  for (let at = 0; at < bytes.length; at += 2) {
    if (bytes[at + 1] === 0 && isLandmark(bytes[at])) return "utf-16le";
    if (bytes[at] === 0 && isLandmark(bytes[at + 1])) return "utf-16be";
  }
  return undefined;
}

function hasLostBytes(bytes: Uint8Array): boolean {
  return startOf(bytes, HEAD_BYTES).includes(LOST_BYTE);
}
