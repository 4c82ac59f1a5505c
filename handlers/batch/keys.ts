import querystring from "node:querystring";

const INPUTS = "in/";
const ANSWERS = "out/";
const LONGEST_KEY_BYTES = 1_024;

/** Event keys are encoded like a web form: `+` is a space, and `%2B` a plus. */
export function decodeKey(eventKey: string): string {
  return querystring.unescape(eventKey.replaceAll("+", " "));
}

/** Why this key gets no answer, or nothing if it gets one. */
export function reasonToSkip(key: string): string | undefined {
  if (!key.startsWith(INPUTS)) return "outside_in";
  if (key.endsWith("/")) return "folder";
  return Buffer.byteLength(answerKeyOf(key)) > LONGEST_KEY_BYTES ? "key_too_long" : undefined;
}

export function answerKeyOf(inputKey: string): string {
  return ANSWERS + inputKey.slice(INPUTS.length);
}
