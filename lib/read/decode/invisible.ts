import { InputError, type Place } from "../../input-error.ts";
import { lazyPattern } from "../../lazy-pattern.ts";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
/** Zero-width spaces, joiners, direction marks, soft hyphens and their like. */
const INVISIBLE = lazyPattern(String.raw`\p{Default_Ignorable_Code_Point}+`, "g");

/** A decoded file. */
export interface Source {
  /** What the readers see: no invisible characters. */
  readonly text: string;
  /** With them, as a refusal's place counts them. */
  readonly original: string;
  /** Matches a character that stands for bytes which could not be read. */
  readonly unreadable: RegExp;
}

export function withoutInvisibles(text: string): string {
  if (text.search(INVISIBLE()) === -1) return text;
  // In pieces that are joined at once: a plain replacement holds on to every fragment.
  return text.replace(/.{1,65536}/gsu, (piece) => piece.split(INVISIBLE()).join(""));
}

/** Lines are counted only here, so input that is accepted never pays for it. */
export function placeOf({ original }: Source, offset: number): Place {
  let end = offset;
  for (const run of original.matchAll(INVISIBLE())) {
    if (run.index > end) break;
    end += run[0].length;
  }
  let line = 1;
  let column = 1;
  for (let at = 0; at < end; at++) {
    const code = original.charCodeAt(at);
    if (code === CARRIAGE_RETURN && original.charCodeAt(at + 1) === LINE_FEED) continue;
    if (isLineEnd(code)) {
      line++;
      column = 1;
    } else if (code < 0xdc00 || code > 0xdfff) {
      // The second half of a surrogate pair is no character of its own.
      column++;
    }
  }
  return { line, column };
}

export function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

export function badEncoding(source: Source, offset: number): InputError {
  const message = 'found text that cannot be read; expected UTF-8, or "#" before a title';
  return new InputError("bad_encoding", message, placeOf(source, offset));
}
