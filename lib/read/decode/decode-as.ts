/** Decodes the bytes in the given encoding. Invalid bytes become U+FFFD. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  // Without `stream`, Node 20.20 decodes Windows-1252 as Latin-1.
  return new TextDecoder(encoding).decode(bytes, { stream: encoding === "windows-1252" });
}
