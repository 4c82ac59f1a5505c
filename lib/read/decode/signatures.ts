import { InputError } from "../../input-error.ts";

/** What is left of a byte once a file that is not UTF-8 has been read as such, as by a gateway. */
export const LOST_BYTE = "\xef\xbf\xbd";

/** The bytes that give away files sent by mistake. */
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

/** A file's first bytes, one character each. */
export function startOf(bytes: Uint8Array, length: number): string {
  return bytes.subarray(0, length).reduce((text, byte) => text + String.fromCharCode(byte), "");
}

export function checkSignature(bytes: Uint8Array): void {
  const start = startOf(bytes, 300);
  const isCorrupted = start.includes(LOST_BYTE);
  for (const [kind, signature, offset] of SIGNATURES) {
    const asSent = isCorrupted ? signature.replace(/[\x80-\xff]/g, LOST_BYTE) : signature;
    if (start.startsWith(asSent, offset)) throw unsupported(kind);
  }
}

export function unsupported(kind: string): InputError {
  return new InputError("unsupported_file", `found ${kind}; expected plain text, CSV or JSON`);
}
