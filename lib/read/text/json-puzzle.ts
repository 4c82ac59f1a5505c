// Finds a JSON puzzle in a file that is read as text, where it could be skipped as a title.

import type { InputErrorCode } from "../../input-error.ts";
import { LIMITS } from "../../limits.ts";
import { INLINE_PADDING } from "../characters.ts";
import { withoutInvisibles } from "../decode/invisible.ts";
import { JsonScanner } from "../json/scanner.ts";
import { ExplainedError, type Span } from "../parse-error.ts";
import { normalize } from "../row.ts";
import { looksLikeRow } from "./titles.ts";

/** Matches a whole line such as ", # note". */
const COMMENT = `(?<![^\\r\\n])[${INLINE_PADDING}]*[#＃][^\\r\\n]*`;
/** Matches `"grid"`, also with escapes, or with the quotes of a CSV field or a JSON string. */
const KEY = String.raw`["'](?:grid|(?=[grid]{0,3}\\u)(?:[grid]|\\u[\da-f]{4}){4,20})\\?["']{1,2}`;
/** Matches `"grid\u200b"`, and other escaped keys that KEY misses. A match may be another key. */
const ESCAPED_KEY = String.raw`"[grid]{0,4}\\u[\\\w]{4,${LIMITS.lineLength}}"`;
const COMMENT_OR_KEY = new RegExp(`${COMMENT}|(${KEY})|(${ESCAPED_KEY})`, "gi");
const UNICODE_ESCAPE = /\\u([\da-fA-F]{4})/g;
/** Matches `"1S23`. A refused file may have a line of any length, so this reads only to the limit. */
const QUOTED_ROW = new RegExp(String.raw`\\?["']{1,2}([^"'\r\n]{0,${LIMITS.lineLength}})`, "y");
/** Matches `\u0053`, which may be a cell, and the backslash of an escaped quote. */
const ESCAPED_CELL_OR_QUOTE = /\\(?:u|$)/;
/** Matches `\n` and `\t`. */
const ESCAPED_SPACE = /\\[fnrt]/g;

export function mixedSyntaxError(code: InputErrorCode, span: Span): ExplainedError {
  const found = "found a file that mixes JSON and text puzzles";
  return new ExplainedError(code, `${found}; expected a file with only one of the two`, span);
}

/** Returns the key of the first JSON puzzle outside comments: "grid", with an array of rows. */
export function findJsonPuzzle(text: string): Span | undefined {
  COMMENT_OR_KEY.lastIndex = 0;
  for (let match = COMMENT_OR_KEY.exec(text); match; match = COMMENT_OR_KEY.exec(text)) {
    const [found, key, escapedKey] = match;
    if (!key && !escapedKey) continue;
    if (escapedKey && !decodesToGrid(escapedKey)) {
      // Its closing quote could also be the opening quote of a key.
      COMMENT_OR_KEY.lastIndex--;
      continue;
    }
    const json = new JsonScanner(text, COMMENT_OR_KEY.lastIndex);
    if (json.take(":") && json.take("[") && isRowNext(json, text)) {
      return { text: found, offset: match.index };
    }
    // The scanner has skipped spaces and comments. Reading them again could take quadratic time.
    COMMENT_OR_KEY.lastIndex = json.here().offset;
  }
  return undefined;
}

/** `JsonScanner.takeString` throws on a bad escape, which is too slow for millions of titles. */
function decodesToGrid(key: string): boolean {
  const decoded = key.replace(UNICODE_ESCAPE, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return withoutInvisibles(decoded) === '"grid"';
}

/** False for a title that only describes the syntax, as `{"grid": ["..."]}` does. */
function isRowNext(json: JsonScanner, text: string): boolean {
  const isArrayOfCells = json.take("[");
  if (isArrayOfCells && /\d/.test(json.peek())) return true;
  QUOTED_ROW.lastIndex = json.here().offset;
  const row = QUOTED_ROW.exec(text)?.[1] ?? "";
  if (ESCAPED_CELL_OR_QUOTE.test(row)) return true;
  return looksLikeRow(normalize(row.replace(ESCAPED_SPACE, " ")).content);
}
