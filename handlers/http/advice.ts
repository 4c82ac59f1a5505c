import type { InputError, InputErrorCode } from "../../lib/input-error.ts";
import { type Problem, problemOf } from "../../lib/write/problem.ts";

const SEND_FILE = "send the file itself, as curl --data-binary @FILE does";
const SEND_BYTES =
  "send the body uncompressed, and any encoding but UTF-8 as application/octet-stream";

/** For the errors that the way of sending can cause. For example, `curl -d` strips line ends. */
const ADVICE: Partial<Record<InputErrorCode, string>> = {
  empty_input: SEND_FILE,
  single_line: SEND_FILE,
  line_too_long: SEND_FILE,
  unsupported_file: SEND_BYTES,
  bad_encoding: SEND_BYTES,
  too_many_puzzles: "upload a file of several puzzles to the bucket, under in/",
};

export function problemWithAdvice(error: InputError): Problem {
  const details = problemOf(error);
  const advice = ADVICE[error.code];
  return advice ? { ...details, detail: `${details.detail}. Over HTTP, ${advice}` } : details;
}
