import { type InputError, withMessage } from "../../lib/input-error.ts";
import { quote } from "../../lib/messages.ts";
import { CELLS_AND_ZERO, PADDING } from "../../lib/read/index.ts";
import type { Request } from "./request.ts";

/** The refusals that a body on one line gets, and those that a compressed one gets. */
const OF_ONE_LINE = ["single_line", "line_too_long", "empty_input"];
const OF_BINARY = ["unsupported_file", "bad_encoding", "single_line", "missing_size"];
const URL_ENCODED = /^[^\s=]+=\S*%[\dA-F]{2}|^\S*%(?:0A|22)/i;
const FILE_NAME = /^.{1,250}\.[a-z]\w{0,4}$|^[\w.~@]*(?:\/[\w.-]+)+$/i;
/** A size, and the cells that ran on from it. */
const STRIPPED = new RegExp(`\\d[${PADDING}]+\\d(?:[${PADDING}]*[${CELLS_AND_ZERO}]){2}`);

/** Where the way that a body was sent explains its refusal, says how to send it. */
export function withAdvice(error: InputError, request: Request): InputError {
  const message = onEncoding(error, request) ?? onOneLine(error, request);
  return message ? withMessage(error, message) : error;
}

function onEncoding({ code }: InputError, request: Request): string | undefined {
  const { body, sentAs, contentEncoding = "identity" } = request;
  if (OF_BINARY.includes(code) && /gzip|deflate|br|zstd/i.test(contentEncoding)) {
    return `found a body compressed as ${quote(contentEncoding)}; expected it uncompressed`;
  }
  const wasDecoded = sentAs === "text" || sentAs === "field";
  if (code !== "bad_encoding" || !wasDecoded || !body.includes("\ufffd")) return undefined;
  const how = sentAs === "field" ? "as a file" : "with Content-Type: application/octet-stream";
  return `found text corrupted on the way by being read as UTF-8; send other encodings ${how}`;
}

function onOneLine({ code, message }: InputError, { body, sentAs }: Request): string | undefined {
  if (!OF_ONE_LINE.includes(code)) return undefined;
  const start = body.toString("utf8", 0, 6_000).trim();
  if (/[\r\n]/.test(start)) return undefined;
  if (URL_ENCODED.test(start)) {
    return "found a URL-encoded form; expected the file itself as the body, or a multipart form";
  }
  if (FILE_NAME.test(start)) {
    const how = start.startsWith("@") ? "reads a file with --data-binary" : 'needs "@" before it';
    return `found ${quote(start)}, which looks like a file name; expected its content (curl ${how})`;
  }
  if (sentAs === "file" || sentAs === "field") return undefined;
  // With a backslash it is a JSON string, or its line ends were typed as "\n".
  const wasStripped = !start.includes("\\") && STRIPPED.test(start.normalize("NFKC"));
  return wasStripped ? `${message} (curl -d strips line ends: use --data-binary)` : undefined;
}
