import querystring from "node:querystring";

const INPUT_PREFIX = "in/";
const ANSWER_PREFIX = "out/";
const MAX_KEY_BYTES = 1_024;

/** Event keys are encoded like a web form: `+` is a space, and `%2B` a plus. */
export function decodeKey(eventKey: string): string {
  return querystring.unescape(eventKey.replaceAll("+", " "));
}

/** Returns the reason why this key gets no answer, or undefined if it gets one. */
export function reasonToSkip(key: string): string | undefined {
  if (!key.startsWith(INPUT_PREFIX)) return "outside_in";
  if (key.endsWith("/")) return "folder";
  return Buffer.byteLength(answerKeyOf(key)) > MAX_KEY_BYTES ? "key_too_long" : undefined;
}

export function answerKeyOf(inputKey: string): string {
  return ANSWER_PREFIX + inputKey.slice(INPUT_PREFIX.length);
}
