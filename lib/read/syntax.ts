import type { Source } from "./decode/invisible.ts";
import { JsonScanner } from "./json/scanner.ts";

export type Form = "text" | "json-objects" | "json-array";

/** Such as "[Sample 1]", with more below it. */
const BRACKETED_TITLE = /^[[{][^"[\]{}\r\n]+[\]}].*[\r\n]\s*\S/;

export function formOf(source: Source): Form {
  const start = new JsonScanner(source).ahead(1_000);
  if (BRACKETED_TITLE.test(start)) return "text";
  if (start.startsWith("{")) return "json-objects";
  return start.startsWith("[") ? "json-array" : "text";
}

/** A puzzle that was encoded twice, which neither reader takes. */
export function isJsonString(source: Source): boolean {
  const text = source.text.trim();
  return text.startsWith('"') && text.endsWith('"') && /\\["nr]/.test(text) && !/[\r\n]/.test(text);
}
