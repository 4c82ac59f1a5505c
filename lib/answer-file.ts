import type { Grid } from "./grid.ts";
import { InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import { type InputSyntax, isJson, readPuzzles } from "./read/index.ts";
import { solve } from "./solve/solve.ts";
import { AS_JSON, AS_TEXT } from "./write/formats.ts";
import { PROBLEM_MEDIA_TYPE, problemOf } from "./write/problem.ts";

/** More than a solution's JSON takes, its route aside. */
const SOLUTION_BYTES = 1_000;

/** The one file that answers an input file: text for text, JSON for JSON. */
export interface AnswerFile {
  readonly status: "solved" | "refused";
  readonly mediaType: string;
  readonly body: string | Uint8Array;
  readonly puzzles?: number;
  readonly code?: string;
}

export function answerFile(bytes: Uint8Array): AnswerFile {
  try {
    const { syntax, grids } = readPuzzles(bytes, LIMITS.puzzlesInFile);
    return { status: "solved", ...solutionsTo(grids, syntax), puzzles: grids.length };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return errorFile(error, bytes);
  }
}

/** `head` is the start of the input, which decides between a text and a JSON error. */
export function errorFile(error: InputError, head: Uint8Array): AnswerFile {
  const { code, line, column, message } = error;
  if (isJson(head)) {
    const body = `${JSON.stringify(problemOf(error))}\n`;
    return { status: "refused", mediaType: PROBLEM_MEDIA_TYPE, body, code };
  }
  const place = line === undefined ? "" : `line ${line}, column ${column}: `;
  const body = `error: ${place}${message} [${code}]\n`;
  return { status: "refused", mediaType: AS_TEXT.mediaType, body, code };
}

function solutionsTo(grids: Grid[], syntax: InputSyntax): Pick<AnswerFile, "mediaType" | "body"> {
  if (syntax === "json-array") {
    return { mediaType: AS_JSON.mediaType, body: jsonList(grids, "[\n", ",\n", "\n]\n") };
  }
  if (syntax === "json-objects" && grids.length > 1) {
    return { mediaType: "application/x-ndjson", body: jsonList(grids, "", "\n", "\n") };
  }
  const { mediaType, write } = syntax === "text" ? AS_TEXT : AS_JSON;
  return { mediaType, body: grids.map(write).join("") };
}

/**
 * Routes can make the answer ten times the size of the input, so it is written once, into room for
 * the longest that it could be. Room that is never written to takes no memory.
 */
function jsonList(grids: Grid[], before: string, between: string, after: string): Uint8Array {
  const room = grids.reduce(
    (sum, grid) => sum + SOLUTION_BYTES + 10 * (grid.rows + grid.columns),
    0,
  );
  const body = new Uint8Array(room);
  const encoder = new TextEncoder();
  let length = 0;
  const append = (text: string): void => {
    length += encoder.encodeInto(text, body.subarray(length)).written;
  };
  for (const grid of grids) append((length === 0 ? before : between) + JSON.stringify(solve(grid)));
  append(after);
  return body.subarray(0, length);
}
