import { decodeAs } from "./decode-as.ts";
import {
  encodingOfBom,
  encodingOfBorder,
  encodingOfRows,
  hasLostBytes,
  sampleOf,
  utf16WithoutBom,
} from "./encodings.ts";
import { withoutInvisibles } from "./invisible.ts";

/** Node's Shift_JIS decoder turns the first of these into the second. */
const CTRL_Z = ["\x1a", "\x1c"];

export interface DecodedText {
  /** What the parsers read: the text without invisible characters. */
  readonly text: string;
  /** The text before invisible characters were removed. Error positions refer to this. */
  readonly original: string;
  /** If false, only the ASCII characters are sure to be right. */
  readonly isEncodingKnown: boolean;
}

/**
 * Detects the encoding and decodes the bytes. Never throws: invalid bytes become U+FFFD.
 * If `isTruncated`, the bytes are only the start of a file, and may end inside a character.
 */
export function decode(bytes: Uint8Array, { isTruncated = false } = {}): DecodedText {
  const unicode = encodingOfBom(bytes) ?? utf16WithoutBom(bytes);
  if (unicode) return cleanUp(decodeAs(bytes, unicode));

  const utf8 = decodeIfValid(bytes, "utf-8", isTruncated);
  if (utf8 !== undefined) return cleanUp(utf8, { isAscii: utf8.length === bytes.length });

  const sample = sampleOf(bytes);
  const ofRows = hasLostBytes(bytes) ? "utf-8" : encodingOfRows(sample);
  if (ofRows) return cleanUp(decodeAs(bytes, ofRows));

  const doubleByte = decodeIfValid(bytes, encodingOfBorder(sample) ?? "shift_jis", isTruncated);
  if (doubleByte !== undefined) return cleanUp(doubleByte);

  // The rows are ASCII. The other bytes are in titles and comments, where any code page will do.
  return { ...cleanUp(decodeAs(bytes, "windows-1252")), isEncodingKnown: false };
}

function decodeIfValid(
  bytes: Uint8Array,
  encoding: string,
  isTruncated: boolean,
): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: isTruncated });
  } catch {
    return undefined;
  }
}

function cleanUp(decoded: string, { isAscii = false } = {}): DecodedText {
  const original = withoutFinalCtrlZ(decoded);
  const text = isAscii ? original : withoutInvisibles(original);
  return { text, original, isEncodingKnown: true };
}

/** DOS programs end a file with Ctrl-Z, sometimes several. */
function withoutFinalCtrlZ(text: string): string {
  let end = text.trimEnd().length;
  if (!CTRL_Z.includes(text[end - 1])) return text;
  while (CTRL_Z.includes(text[end - 1])) end--;
  return text.slice(0, end);
}
