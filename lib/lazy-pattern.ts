/**
 * Creates a pattern on first use. Use it only for patterns with Unicode properties (`\p{...}`):
 * Node parses a regular expression when its file loads, and these add over 1 ms to a cold start.
 */
export function lazyPattern(source: string, flags = ""): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, `${flags}u`));
}
