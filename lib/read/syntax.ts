import { HEAD_BYTES } from "./decode/encodings.ts";
import { decode } from "./decode/index.ts";
import { JsonScanner } from "./json/scanner.ts";

export type InputSyntax = "text" | "json-objects" | "json-array";

/** Matches "[Sample 1]" with another line below it. */
const BRACKETED_TITLE = /^[[{][^"[\]{}\r\n]+[\]}].*[\r\n]\s*\S/;

/** The input is JSON if it starts with `{` or `[`, after any spaces and comments. */
export function syntaxOf(text: string): InputSyntax {
  const start = new JsonScanner(text).lookAhead(1_000);
  if (!/^[[{]/.test(start) || BRACKETED_TITLE.test(start)) return "text";
  return start.startsWith("{") ? "json-objects" : "json-array";
}

/** Looks only at the first bytes and never throws, so it also works for a refused file. */
export function isJson(head: Uint8Array): boolean {
  const { text } = decode(head.subarray(0, HEAD_BYTES), { isTruncated: head.length >= HEAD_BYTES });
  return syntaxOf(text) !== "text";
}
