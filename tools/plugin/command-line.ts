import { parseArgs } from "node:util";
import type { OptionSchemas } from "./framework/index.ts";
import { findKeptOptions } from "./kept-by-npm.ts";

/** These choose neither the target nor what is sent. */
const MAY_BE_EMPTY = ["debug", "filter", "prefix"];
const NPM_ADVICE = "With npm, put options after --, or use npx serverless";

/**
 * Throws for a part of the command line that the framework would ignore: an option that npm kept,
 * a stray argument, as in `remove --verbose prod`, or an empty value, as in `remove --region=`.
 */
export function checkCommandLine(args: string[], schemas: OptionSchemas): void {
  const options = Object.fromEntries(
    Object.entries(schemas).map(([name, { type, shortcut }]) => [
      name,
      { type: type === "boolean" ? type : "string", ...(shortcut && { short: shortcut }) } as const,
    ]),
  );
  // The framework reads `-s=prod` as `-s prod`.
  const spaced = args.flatMap((arg) => /^(-\w)=(.*)/s.exec(arg)?.slice(1) ?? arg);
  const { tokens, positionals } = parseArgs({ args: spaced, options, strict: false, tokens: true });
  const received = tokens.filter((token) => token.kind === "option");

  const kept = findKeptOptions(schemas, received).join(" and --");
  if (kept) throw new Error(`npm kept --${kept} for itself, so nothing was run. ${NPM_ADVICE}.`);
  // The word after an unknown option may be its value. The framework reports that option itself.
  const areAllKnown = received.every(({ name }) => name.replace(/^no-/, "") in schemas);
  if (positionals.length > 0 && (areAllKnown || positionals.includes(""))) {
    const found = `Unexpected argument ${JSON.stringify(positionals[0])}, so nothing was run`;
    throw new Error(`${found}. ${NPM_ADVICE}; --help lists the options.`);
  }
  for (const { name, value } of received) {
    if (value?.trim() !== "" || MAY_BE_EMPTY.includes(name)) continue;
    throw new Error(`--${name} is empty, so nothing was run: give it a value, or leave it out.`);
  }
}
