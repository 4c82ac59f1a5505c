import type { Grid } from "./grid.ts";
import { InputError } from "./input-error.ts";
import { LIMITS } from "./limits.ts";
import { type InputSyntax, isJson, readPuzzles } from "./read/index.ts";
import { solve } from "./solve/solve.ts";
import { FORMATS } from "./write/formats.ts";
import { PROBLEM_MEDIA_TYPE, problemOf } from "./write/problem.ts";
import { Utf8Buffer } from "./write/utf8-buffer.ts";

/** A generous estimate of a solution's JSON, without its route. */
const SOLUTION_BYTES = 1_000;

/** The output for one batch input. Text input gets a text answer, and JSON input gets JSON. */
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
  const position = line === undefined ? "" : `line ${line}, column ${column}: `;
  const body = `error: ${position}${message} [${code}]\n`;
  return { status: "refused", mediaType: FORMATS.text.mediaType, body, code };
}

function solutionsTo(grids: Grid[], syntax: InputSyntax): Pick<AnswerFile, "mediaType" | "body"> {
  if (syntax === "json-array") {
    return { mediaType: FORMATS.json.mediaType, body: jsonList(grids, "[\n", ",\n", "\n]\n") };
  }
  if (syntax === "json-objects" && grids.length > 1) {
    return { mediaType: "application/x-ndjson", body: jsonList(grids, "", "\n", "\n") };
  }
  const { mediaType, write } = syntax === "text" ? FORMATS.text : FORMATS.json;
  return { mediaType, body: grids.map(write).join("") };
}

/** Routes can make the answer ten times as large as the input. */
function jsonList(grids: Grid[], before: string, between: string, after: string): Uint8Array {
  // A route has ten legs, and no leg is longer than the grid's height plus its width.
  const capacity = grids.reduce(
    (sum, { rows, columns }) => sum + SOLUTION_BYTES + 10 * (rows + columns),
    0,
  );
  const body = new Utf8Buffer(capacity);
  for (const [index, grid] of grids.entries()) {
    body.append((index === 0 ? before : between) + JSON.stringify(solve(grid)));
  }
  body.append(after);
  return body.bytes();
}
