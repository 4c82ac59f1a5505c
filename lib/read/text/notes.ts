// A note or a label is text that shares a line with a size or a row.

import { lazyPattern } from "../../lazy-pattern.ts";
import { quote } from "../../messages.ts";
import { NON_CELL, toHalfWidth } from "../characters.ts";
import { ExplainedError, type Span } from "../parse-error.ts";
import { missingSizeError } from "./size-line.ts";

const HASH_OR_OTHER_LETTER = lazyPattern(String.raw`#|(?![sg])\p{L}`, "i");
/** Matches "SG // top" and "SG #1", but not one bad cell, as in "S G x" or "4 5 6.0". */
const MORE_THAN_A_BAD_CELL = new RegExp(String.raw`${NON_CELL}.*${NON_CELL}|\s${NON_CELL}\S`);

/** True for "SG // top". False for a mistyped size or row, such as "(3, 4)", "3 4 5" or "S G x". */
export function hasWords(line: Span): boolean {
  const text = toHalfWidth(line.text);
  return HASH_OR_OTHER_LETTER().test(text) && MORE_THAN_A_BAD_CELL.test(text);
}

export function notesMessage(line: Span): string {
  const advice = 'delete the note or label, or move it to a new line that starts with "#"';
  return `found ${quote(line.text.trim())}; expected only a size or a row: ${advice}`;
}

/** The error for a title that is really a size line, such as "Size: 3 4" or "(3, 4)". */
export function sizeInTitleError(title: Span): ExplainedError {
  const message = hasWords(title) ? notesMessage(title) : missingSizeError(title).message;
  return new ExplainedError("missing_size", message, title);
}
