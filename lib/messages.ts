import { lazyPattern } from "./lazy-pattern.ts";

const MAX_QUOTE_LENGTH = 24;
const UNPRINTABLE = lazyPattern(String.raw`[\p{C}\p{Zl}\p{Zp}]`, "g");

/** Quotes the start of the user's text, so that it is short and safe to print. */
export function quote(text: string): string {
  const escaped = text.slice(0, MAX_QUOTE_LENGTH).replace(/["\\]/g, "\\$&");
  const start = printable(escaped.replaceAll("\t", "\\t"));
  return text.length > MAX_QUOTE_LENGTH ? `"${start}"...` : `"${start}"`;
}

/** Escapes the characters that a terminal or a log viewer would act on or hide. */
export function printable(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text.replace(UNPRINTABLE(), (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

/** For example "1 row" or "5,000 rows". */
export function count(amount: number, noun: string): string {
  // `toLocaleString` would double the cold start of a refused request, as it loads locale data.
  const grouped = String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${grouped} ${noun}${amount === 1 ? "" : "s"}`;
}
