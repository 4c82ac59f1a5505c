import { FORMAT_NAMES, FORMATS, type FormatName } from "../../lib/write/formats.ts";

const DEFAULT_FORMAT: FormatName = "json";

/** The format that an Accept header prefers, or JSON if it accepts none of them. */
export function negotiate(accept: string): FormatName {
  // Most clients send one of these, and parsing would add 0.3 ms to a cold start.
  if (accept === "" || accept === "*/*") return DEFAULT_FORMAT;
  const ranges = accept.split(",").map((range) => {
    const [type, ...parameters] = range.split(";").map((part) => part.trim().toLowerCase());
    const weight = parameters.find((parameter) => parameter.startsWith("q="))?.slice(2);
    return { type, weight: Number(weight ?? 1) };
  });

  const matches = FORMAT_NAMES.flatMap((format) => {
    const { mediaType } = FORMATS[format];
    // Only the most specific range that matches counts (RFC 9110, 12.5.1).
    for (const [wildcards, type] of [mediaType, mediaType.replace(/\/.*/, "/*"), "*/*"].entries()) {
      const position = ranges.findIndex((range) => range.type === type);
      if (position !== -1) {
        return [{ format, weight: ranges[position].weight, wildcards, position }];
      }
    }
    return [];
  });
  const [best] = matches
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight || a.wildcards - b.wildcards || a.position - b.position);
  return best?.format ?? DEFAULT_FORMAT;
}
