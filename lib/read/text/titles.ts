import { lazyPattern } from "../../lazy-pattern.ts";
import { fieldsOf } from "../row.ts";
import { type Line, type Lines, WORD } from "./lines.ts";

const ONLY_CELLS = lazyPattern(String.raw`^[\dSGsg\s,;"\p{Cc}\p{Cf}\p{M}\u2800]*$`);
const NO_LETTER_OR_A_CELL = lazyPattern(String.raw`[SGsg]|[^\p{L}\p{Co}\ufffd]`, "g");
/** What a row gets by a slip of the finger. An ideograph is a word, however it came about. */
const ONE_SLIP = lazyPattern(String.raw`^[^\p{sc=Han}\p{Co}]?$`);
/** Bytes lost on the way, the escapes of ISO-2022 or a terminal, or `?` for each wide cell. */
const DAMAGE = lazyPattern(String.raw`[\ufffd\p{Cc}](?<![\t\x80-\x9f])|^[?\dSGsg\s,;]*$`);
/** Read one byte at a time: a wide space or comma, or (1) any other character. Or (2) a letter. */
const MISREAD = lazyPattern(
  String.raw`[¡｡\x81Â].|[âã][^À-ÿ]{2}|(ï[^À-ÿ]{2}|[\x80-\x9f¡-ſ‚｡-ﾟ].?)|([^\P{L}SGsg])`,
  "g",
);

/** Where a run of titles ends, and the line to blame if that is no size line. */
interface Titles {
  readonly below: Line | undefined;
  readonly suspect: Line;
}

/** Skips titles from `first` on. Nothing that could have been a puzzle is skipped. */
export function skipTitles(first: Line, lines: Lines): Titles {
  let last: Line | undefined;
  let corrupted: Line | undefined;
  for (let line: Line | undefined = first; line; line = lines.next()) {
    const { content } = fieldsOf(line);
    if (isRowLike(content)) {
      const meantAsSize = last && (last === corrupted || /\d\D+\d/.test(fieldsOf(last).content));
      return { below: line, suspect: last && meantAsSize ? last : line };
    }
    // Such a line may be a title or a row. A puzzle has two lines at least, so one is safe.
    if (isCorrupted(content)) {
      const message = "found two lines of corrupted text; expected a size line, or titles in UTF-8";
      if (corrupted) throw corrupted.refusal("bad_encoding", message);
      corrupted = line;
    }
    last = line;
  }
  return { below: undefined, suspect: first };
}

/** Wider than a valid row, so that "4507", "1S2x" or "1|S|2" is not lost as a title. */
function isRowLike(content: string): boolean {
  if (!/[\dSG]/i.test(content)) return false;
  if (ONLY_CELLS().test(content)) return true;
  const hasMarkerAndDigit = /[SG]/i.test(content) && /\d/.test(content);
  return hasMarkerAndDigit && ONE_SLIP().test(content.replace(NO_LETTER_OR_A_CELL(), ""));
}

/** In every encoding the full-width cells share their first byte, as the letters of words do not. */
function isCorrupted(content: string): boolean {
  if (WORD.test(content)) return false;
  if (DAMAGE().test(content)) return true;
  let firstByte: string | undefined;
  let isMisread = false;
  const misread = MISREAD();
  misread.lastIndex = 0;
  for (let match = misread.exec(content); match; match = misread.exec(content)) {
    const [, character, letter] = match;
    firstByte ??= character?.[0];
    if (letter || (character && character[0] !== firstByte)) return false;
    isMisread = true;
  }
  const isRuledLine = /^(.)\1*$/.test(content);
  return isMisread && !isRuledLine;
}
