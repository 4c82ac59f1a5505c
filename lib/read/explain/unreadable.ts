import { WORD } from "../characters.ts";
import type { DecodedText } from "../decode/index.ts";
import { ParseError, type Span } from "../parse-error.ts";
import { rowsIn } from "../text/rows-in-line.ts";
import { missingSizeError } from "../text/size-line.ts";
import { HASH_IF_TITLE } from "./notes.ts";

export const UNREADABLE_MESSAGE = "found text that cannot be read; expected UTF-8";

const REPLACEMENT_CHARACTER = /\ufffd/;
const NON_ASCII = /[^\s!-~]/;

/**
 * A missing size line, below a title with numbers. The error is at the row, but the title decides
 * its code: if the title cannot be read, it may be a garbled size line.
 */
export class BelowTitleError extends ParseError {
  readonly title: Span;

  constructor(row: Span, title: Span) {
    super("missing_size", missingSizeError(row).message, row);
    this.title = title;
  }
}

/** Example: a row with a byte that is not valid in the file's encoding. */
export function unreadableBytes(error: ParseError, input: DecodedText): ParseError | undefined {
  const span = error instanceof BelowTitleError ? error.title : error.span;
  // A line with a word in it is a misplaced title, whatever its other bytes are.
  if (!span || WORD.test(span.text)) return undefined;
  const index = span.text.search(input.isEncodingKnown ? REPLACEMENT_CHARACTER : NON_ASCII);
  if (index === -1) return undefined;
  const advice = error.code === "missing_size" ? titleAdvice(span) : "";
  return new ParseError("bad_encoding", UNREADABLE_MESSAGE + advice, span, index);
}

function titleAdvice(line: Span): string {
  const hasCells = rowsIn(line.text).size > 0;
  return hasCells ? HASH_IF_TITLE : ', or "#" before a title';
}
