import { InputError } from "../../input-error.ts";

/** U+FFFD in UTF-8. It replaces each invalid byte when a gateway decodes a body as UTF-8. */
export const LOST_BYTE = "\xef\xbf\xbd";

/** The first bytes of kinds of file that people send by mistake. */
const SIGNATURES: readonly (readonly [kind: string, latin1: string, offset?: number])[] = [
  ["a workbook or ZIP archive", "PK\x03\x04"],
  ["an empty ZIP archive", "PK\x05\x06"],
  ["an old-style Office workbook or document", "\xd0\xcf\x11"],
  ["a PDF", "%PDF-"],
  ["a tar archive", "\0ustar", 256],
  ["a gzip archive", "\x1f\x8b"],
  ["a bzip2 archive", "BZh91AY"],
  ["an xz archive", "\xfd7zXZ"],
  ["a Zstandard archive", "\x28\xb5\x2f\xfd"],
  ["a 7z archive", "7z\xbc\xaf"],
  ["a RAR archive", "Rar!\x1a"],
  ["UTF-32 text", "\xff\xfe\0\0"],
  ["UTF-32 text", "\0\0\xfe\xff"],
];

/** The first `length` bytes as a string, with one character for each byte. */
export function bytesAsText(bytes: Uint8Array, length: number): string {
  return bytes.subarray(0, length).reduce((text, byte) => text + String.fromCharCode(byte), "");
}

export function checkSignature(bytes: Uint8Array): void {
  const start = bytesAsText(bytes, 300);
  const hasLostBytes = start.includes(LOST_BYTE);
  for (const [kind, signature, offset] of SIGNATURES) {
    const expected = hasLostBytes ? signature.replace(/[\x80-\xff]/g, LOST_BYTE) : signature;
    if (start.startsWith(expected, offset)) {
      throw new InputError("unsupported_file", unsupportedMessage(kind));
    }
  }
}

export function unsupportedMessage(kind: string): string {
  return `found ${kind}; expected plain text, CSV or JSON`;
}
