// To a spreadsheet, a row of digits alone is a number. It saves the number, not the row's text.

import { quote } from "../../messages.ts";
import { ParseError } from "../parse-error.ts";
import { normalize } from "../row.ts";
import type { TextParser } from "../text/index.ts";

/** A spreadsheet rounds a longer number, and writes zeros for the rest of it. */
const SIGNIFICANT_DIGITS = 15;

/** Matches "1.23457E+12", "1,2e12" and "1E+13", but not the typo "4E67". */
const WITH_EXPONENT = /^\d+(?:[.,]\d+(?:E\+?|×10\^)|E\+)\d+$/i;
/** Matches "1,234,567", "12,34,567" and "1'234". One plain space, as in "4 567", is a typo. */
const IN_GROUPS = /^\d{1,3}([,.'’\u00a0\u202f]| (?=\d+ ))(?:\d{2,3}\1)*\d{3}$/;
/** Matches the ".00" in "4567.00". */
const ZERO_FRACTION = /[.,]00?$/;

/** Example: the row "1234567891234" was saved as "1.23457E+12". */
export function rowSavedAsNumber(error: ParseError, parser: TextParser): ParseError | undefined {
  const { code, span: row, index } = error;
  const columns = parser.lastSizeLine?.columns;
  // With one column, the row is a single cell, and the message already quotes all of it.
  if (code !== "bad_cell" || !row || !columns || columns === 1) return undefined;
  const { content } = normalize(row.text);
  if (!WITH_EXPONENT.test(content) && !isWrittenInFull(content, columns)) return undefined;
  const cause = "a spreadsheet has probably turned this row into a number";
  const advice = "format the column as text, and enter the row again";
  return new ParseError(code, `found ${quote(content)}; ${cause}: ${advice}`, row, index);
}

/** True if `number` is what a row of `columns` digits becomes without an exponent. */
function isWrittenInFull(number: string, columns: number): boolean {
  const integer = number.replace(ZERO_FRACTION, "");
  const digits = IN_GROUPS.test(integer) ? integer.replace(/\D/g, "") : integer;
  const [, kept, zeros] = /^([1-9]+)(0*)$/.exec(digits) ?? [];
  if (!kept) return false;
  if (!zeros) return digits.length === columns;
  // Rounding up a row of nines adds a digit.
  const fitsRow = digits.length === columns || (kept === "1" && zeros.length === columns);
  return fitsRow && columns > SIGNIFICANT_DIGITS && kept.length <= SIGNIFICANT_DIGITS;
}
