import { lazyPattern } from "./lazy-pattern.ts";

const LONGEST_QUOTE = 24;
const UNPRINTABLE = lazyPattern(String.raw`[\p{C}\p{Zl}\p{Zp}]`, "g");

/** A short piece of the user's text, safe to print. */
export function quote(text: string): string {
  const piece = printable(text.slice(0, LONGEST_QUOTE).replace(/["\\]/g, "\\$&"));
  return text.length > LONGEST_QUOTE ? `"${piece}"...` : `"${piece}"`;
}

/** Spells out the characters that a terminal or a log viewer would act on or hide. */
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
  const grouped = String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${grouped} ${noun}${amount === 1 ? "" : "s"}`;
}
