// Finds the likeliest cause of a failure. The input is already refused when this code runs, so
// nothing in this folder can change which files are accepted.
//
// Each cause is a function that returns a better error or message, or undefined if it does not apply.

import { InputError } from "../../input-error.ts";
import { hasLostBytes } from "../decode/encodings.ts";
import type { DecodedText } from "../decode/index.ts";
import { unsupportedMessage } from "../decode/signatures.ts";
import { ExplainedError, ParseError } from "../parse-error.ts";
import type { TextParser } from "../text/index.ts";
import { extraJsonKey, jsonEncodedTwice, richText, storedMultipartForm } from "./containers.ts";
import { spreadsheetErrorRow } from "./error-values.ts";
import { jsonInText, textBelowJson } from "./mixed-syntax.ts";
import { noteOnRow, notesOnPuzzle } from "./notes.ts";
import { rowSavedAsNumber } from "./numbers.ts";
import { positionOf } from "./position.ts";
import { explainRowError, swappedSize } from "./rows.ts";
import { explainMissingSizeLine, lineBelowPuzzle } from "./size-lines.ts";
import { numberAsTitle } from "./titles.ts";
import { UNREADABLE_MESSAGE, unreadableBytes } from "./unreadable.ts";

type Step = (error: ParseError) => ParseError | undefined;
/** Unlike a step, a hint gets the parser's own error, and cannot change the code. */
type Hint = (failure: ParseError, parser: TextParser) => ParseError | undefined;

/** The first that applies is used. `notesOnPuzzle` is first, as later advice could drop a puzzle. */
const HINTS: Hint[] = [notesOnPuzzle, noteOnRow, numberAsTitle, swappedSize];

export function explainJson(failure: ParseError, input: DecodedText): InputError {
  const error = applyStep(failure, () => extraJsonKey(failure, input.text));
  const cause = unreadableBytes(error, input) ?? textBelowJson(error, input.text);
  return toInputError(cause ?? error, input);
}

export function explainText(
  thrown: ParseError,
  input: DecodedText,
  parser: TextParser,
): InputError {
  if (thrown instanceof ExplainedError) return toInputError(thrown, input);
  const failure = applyStep(thrown, (error) => lineBelowPuzzle(error, parser.lines));
  // Each step gets the error of the step before it, so a later cause takes priority.
  const steps: Step[] = [
    (error) => explainRowError(error, parser) ?? explainMissingSizeLine(error, parser),
    (error) => rowSavedAsNumber(error, parser),
    () => spreadsheetErrorRow(parser),
    (error) => unreadableBytes(error, input),
    (error) => withHint(error, failure, parser),
    (error) => jsonInText(error, input.text),
  ];
  return toInputError(steps.reduce(applyStep, failure), input);
}

/** Explains a zero byte in the decoded text. */
export function explainBinary(input: DecodedText, bytes: Uint8Array): InputError {
  // UTF-16 that a gateway decoded as UTF-8 keeps its zero bytes, and loses its byte-order mark.
  const lostByte = { text: "\ufffd", offset: input.text.indexOf("\ufffd") };
  const kind = "binary data, or UTF-16 joined to other text";
  const error = hasLostBytes(bytes)
    ? new ParseError("bad_encoding", UNREADABLE_MESSAGE, lostByte)
    : new ParseError("unsupported_file", unsupportedMessage(kind));
  return toInputError(error, input);
}

function applyStep(error: ParseError, step: Step): ParseError {
  try {
    return step(error) ?? error;
  } catch (thrown) {
    // A step that reads further can find a worse error, such as a line that is too long.
    if (thrown instanceof ParseError) return thrown;
    throw thrown;
  }
}

function withHint(error: ParseError, failure: ParseError, parser: TextParser): ParseError {
  // This error keeps its message, and its line may be too long to scan again.
  if (error.code === "line_too_long") return error;
  for (const hint of HINTS) {
    try {
      const cause = hint(failure, parser);
      if (!cause) continue;
      const { span, index } = cause.span?.offset === error.span?.offset ? error : cause;
      return new ParseError(error.code, cause.message, span, index);
    } catch (thrown) {
      // A hint that finds another error, such as a bad cell further down, does not apply.
      if (!(thrown instanceof ParseError)) throw thrown;
    }
  }
  return error;
}

function toInputError(error: ParseError, input: DecodedText): InputError {
  const { text } = input;
  const message =
    storedMultipartForm(text) ?? richText(text) ?? jsonEncodedTwice(text) ?? error.message;
  return new InputError(error.code, message, positionOf(error, input));
}
