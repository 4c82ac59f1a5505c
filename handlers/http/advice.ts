import { type InputError, withMessage } from "../../lib/input-error.ts";
import { quote } from "../../lib/messages.ts";
import { CELLS_AND_ZERO, PADDING } from "../../lib/read/index.ts";
import type { Request } from "./request.ts";

/** The error codes that a body on one line can get, and those that a compressed body can get. */
const ONE_LINE_CODES = ["single_line", "line_too_long", "empty_input"];
const BINARY_CODES = ["unsupported_file", "bad_encoding", "single_line", "missing_size"];
/** Matches "grid=3+4%0A1S23" and "3+4%0A1S23". */
const PERCENT_ENCODED = /^[^\s=]+=\S*%[\dA-F]{2}|^\S*%(?:0A|22)/i;
/** Matches "grid=1S23&grid=4567", a form in which nothing needed an escape. */
const PLAIN_FORM = /^\w+=[\w+&=-]+$/;
/** Matches "sample 1.txt" and "in/01". */
const FILE_NAME = /^.{1,250}\.[a-z]\w{0,4}$|^[\w.~@]*(?:\/[\w.-]+)+$/i;
/** Matches "3 41S23", a size line that has lost its line end. */
const SIZE_THEN_CELLS = new RegExp(`\\d[${PADDING}]+\\d(?:[${PADDING}]*[${CELLS_AND_ZERO}]){2}`);

/** If the error comes from how the body was sent, adds advice on how to send it. */
export function withAdvice(error: InputError, request: Request): InputError {
  const message = encodingAdvice(error, request) ?? oneLineAdvice(error, request);
  return message ? withMessage(error, message) : error;
}

function encodingAdvice({ code }: InputError, request: Request): string | undefined {
  const { body, sentAs, contentEncoding = "identity" } = request;
  if (BINARY_CODES.includes(code) && /gzip|deflate|br|zstd/i.test(contentEncoding)) {
    return `found a body compressed as ${quote(contentEncoding)}; expected it uncompressed`;
  }
  const wasDecoded = sentAs === "text" || sentAs === "field";
  if (code !== "bad_encoding" || !wasDecoded || !body.includes("\ufffd")) return undefined;
  const how = sentAs === "field" ? "as a file" : "with Content-Type: application/octet-stream";
  return `found text that was garbled by being decoded as UTF-8; send other encodings ${how}`;
}

function oneLineAdvice(
  { code, message }: InputError,
  { body, sentAs }: Request,
): string | undefined {
  if (!ONE_LINE_CODES.includes(code)) return undefined;
  const start = body.toString("utf8", 0, 6_000).trim();
  if (/[\r\n]/.test(start)) return undefined;
  if (PERCENT_ENCODED.test(start) || PLAIN_FORM.test(start)) {
    return "found a URL-encoded form; expected the file itself as the body, or a multipart form";
  }
  if (FILE_NAME.test(start)) {
    const how = start.startsWith("@") ? "reads a file with --data-binary" : 'needs "@" before it';
    return `found ${quote(start)}, which looks like a file name; expected its content (curl ${how})`;
  }
  if (sentAs === "file" || sentAs === "field") return undefined;
  // A body with a backslash is a JSON string, or has its line ends typed as "\n".
  const wasStripped = !start.includes("\\") && SIZE_THEN_CELLS.test(start.normalize("NFKC"));
  return wasStripped ? `${message} (curl -d strips line ends: use --data-binary)` : undefined;
}
