// Causes in what the puzzle is wrapped in: a form, RTF, a JSON string, or a larger object.

import { unsupportedMessage } from "../decode/signatures.ts";
import { unknownKeyError } from "../json/index.ts";
import { JsonScanner } from "../json/scanner.ts";
import { ParseError } from "../parse-error.ts";

/** A boundary, any other headers, and then `Content-Disposition: form-data`. */
const MULTIPART_START = /^\s*--.+\r?\n(?:[\w-]+:.*\r?\n)*?content-disposition: *form-data/i;
/** Matches `"id":`. */
const JSON_KEY = /^"(?:(?!["\\])[ -\uffff]|\\["\\/bfnrt]|\\u[\da-f]{4})*"\s*:/i;

/** Example: a form that was PUT to a presigned URL. Returns a message for any error in it. */
export function storedMultipartForm(text: string): string | undefined {
  if (!MULTIPART_START.test(text.slice(0, 2_000))) return undefined;
  return "found a multipart form, with its boundaries and headers; expected the file itself";
}

/** TextEdit and WordPad save this by default. Returns a message for any error in it. */
export function richText(text: string): string | undefined {
  return text.startsWith("{\\rtf") ? unsupportedMessage("rich text (RTF)") : undefined;
}

/** Example: `"3 4\n1S23\n..."`, quotes included. Returns a message for any error in it. */
export function jsonEncodedTwice(text: string): string | undefined {
  const trimmed = text.trim();
  const isQuotedLine = trimmed.startsWith('"') && trimmed.endsWith('"') && !/[\r\n]/.test(trimmed);
  if (!isQuotedLine || !/\\["nr]/.test(trimmed)) return undefined;
  return "found a JSON string, so the puzzle was encoded twice; expected the object or the text itself";
}

/** Example: `{"grid": ["SG"], "id": 7}`. Points at the comma, or at a key on a later line. */
export function extraJsonKey({ code, span }: ParseError, text: string): ParseError | undefined {
  if (code !== "bad_json" || !span) return undefined;
  const json = new JsonScanner(text, span.offset);
  const hasComma = json.take(",");
  const key = JSON_KEY.test(json.lookAhead(10_000)) ? json.takeString() : undefined;
  if (!key) return undefined;
  const position = /[\r\n]/.test(text.slice(span.offset, key.offset)) ? key : span;
  if (key.text !== "grid") return unknownKeyError(key.text, position);
  const message = 'found a second "grid" key; expected it to be the only key';
  return hasComma ? new ParseError(code, message, position) : undefined;
}
