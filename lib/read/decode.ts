import { getBOMEncoding, isomorphicDecode, legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "../input-error.ts";
import { lazyPattern } from "../lazy-pattern.ts";
import { CELLS } from "./characters.ts";

const CTRL_Z = "\x1a";
/**
 * Zero-width spaces, joiners, direction marks, soft hyphens and Ctrl-Z. A long run is matched in
 * parts, because a Unicode pattern uses stack for each character that it repeats.
 */
export const INVISIBLE_RUN = lazyPattern(String.raw`[\p{DI}${CTRL_Z}]{1,1000}`, "g");
const CHUNK = /.{1,65536}/gsu;

const GAP = String.raw`[ \t,;"]`;
/** Matches "3 4\n1", "\n1S23\n" and `"grid"`: a size line, a row or JSON, in an 8-bit encoding. */
const EIGHT_BIT_PUZZLE = new RegExp(
  [
    String.raw`[1-9]0{0,3}${GAP}+0*[1-9]\d{0,3}${GAP}*[\r\n][^\0]`,
    String.raw`[\r\n](?:${GAP}*[${CELLS}]){3}[${CELLS} \t,;"]*[\r\n]`,
    '"grid"',
  ].join("|"),
);
/** A UTF-16 line feed that is read one byte off, or in the other byte order. Unicode leaves it unassigned. */
const SHIFTED_LINE_FEED = "\u0a00";

interface DecodedText {
  /** What the parsers read: the text without invisible characters. */
  readonly text: string;
  /** The text before they were removed. Error positions refer to this. */
  readonly original: string;
}

/** Decodes UTF-16 if the bytes start with its mark, and otherwise UTF-8. A bad byte becomes U+FFFD. */
export function decode(bytes: Uint8Array): DecodedText {
  const original = legacyHookDecode(bytes);
  // Every other invisible character takes several bytes.
  const isAllVisible = original.length === bytes.length && !original.includes(CTRL_Z);
  return { original, text: isAllVisible ? original : withoutInvisibles(original) };
}

export function withoutInvisibles(text: string): string {
  if (text.search(INVISIBLE_RUN()) === -1) return text;
  // Done in chunks, because one replace() over a large text keeps every fragment in memory.
  return text.replace(CHUNK, (chunk) => chunk.split(INVISIBLE_RUN()).join(""));
}

/** Throws for a file that is not plain text in one encoding. */
export function checkIsText(text: string, bytes: Uint8Array): void {
  if (text.startsWith("{\\rtf")) {
    throw new InputError("unsupported_file", "found rich text (RTF); save the file as plain text");
  }
  if (text.includes("\0")) {
    const found = "binary data, such as a workbook, an archive, or UTF-16 with no byte-order mark";
    throw new InputError("unsupported_file", `found ${found}; expected text, CSV or JSON in UTF-8`);
  }
  // Decoded as UTF-16, a part in another encoding looks like Chinese text, and would be skipped.
  const isUtf16 = getBOMEncoding(bytes)?.startsWith("utf-16");
  if (!isUtf16) return;
  if (text.includes(SHIFTED_LINE_FEED) || EIGHT_BIT_PUZZLE.test(isomorphicDecode(bytes))) {
    const found = "a UTF-16 file with a part in another encoding";
    throw new InputError("bad_encoding", `found ${found}; save each part as UTF-8, and join them`);
  }
}
