import Negotiator from "negotiator";
import { FORMAT_NAMES, FORMATS, type FormatName } from "../../lib/write/formats.ts";

const DEFAULT_FORMAT: FormatName = "json";
const MEDIA_TYPES = FORMAT_NAMES.map((name) => FORMATS[name].mediaType);
/** Matches "; charset=utf-8". The formats have no variants, so only the weight counts. */
const OTHER_PARAMETER = /;(?!\s*q=)[^;,]*/gi;

/** The format that an Accept header prefers, or JSON if it accepts none of them. */
export function negotiate(accept: string): FormatName {
  const headers = { accept: accept.replace(OTHER_PARAMETER, "") };
  const preferred = new Negotiator({ headers }).mediaType(MEDIA_TYPES);
  return FORMAT_NAMES.find((name) => FORMATS[name].mediaType === preferred) ?? DEFAULT_FORMAT;
}
