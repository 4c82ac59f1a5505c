import { lazyPattern } from "../../lazy-pattern.ts";

/**
 * Zero-width spaces, joiners, direction marks, soft hyphens and similar characters. A long run is
 * matched in parts, because a Unicode pattern uses stack for each character that it repeats.
 */
export const INVISIBLE_RUN = lazyPattern(String.raw`\p{Default_Ignorable_Code_Point}{1,1000}`, "g");
const CHUNK = /.{1,65536}/gsu;

export function withoutInvisibles(text: string): string {
  if (text.search(INVISIBLE_RUN()) === -1) return text;
  // Done in chunks, because one replace() over a large text keeps every fragment in memory.
  return text.replace(CHUNK, (chunk) => chunk.split(INVISIBLE_RUN()).join(""));
}
