import { parseArgs } from "node:util";
import type { Command, OptionSchemas, Serverless } from "./framework.ts";
import { findKeptOptions, type TypedOption } from "./kept-by-npm.ts";

/**
 * Describes a part of the command line that the framework would ignore: an option that npm kept
 * for itself, or a stray argument, such as "prod" in `remove --verbose prod`.
 */
export function findCommandLineError(serverless: Serverless): string | undefined {
  const { words, command } = findCommand(serverless);
  // The framework reports an unknown command itself.
  if (words.length === 0) return undefined;

  const schemas = { ...serverless.processedInput.commandsSchema.commonOptions, ...command.options };
  // `deploy --function http` is short for `deploy function --function http`.
  const allSchemas = { ...command.commands?.function?.options, ...schemas };
  const { received, strays } = splitArguments(process.argv.slice(2 + words.length), allSchemas);

  const kept = findKeptOptions(allSchemas, received, strays);
  if (kept.length > 0) {
    const names = [...new Set(kept.map(({ name }) => `--${name}`))];
    const others = received.filter(({ name }) => name === "param" || !names.includes(`--${name}`));
    const line = ["npx serverless", ...words, ...[...kept, ...others].map(formatOption)].join(" ");
    return `npm kept ${names.join(" and ")} for itself, so nothing was run. Type this instead:\n  ${line}`;
  }
  if (strays.length > 0) {
    const advice = `npx serverless ${words.join(" ")} --help lists the options`;
    return `Unexpected argument ${JSON.stringify(strays[0])}, so nothing was run: ${advice}.`;
  }
  return undefined;
}

/** Finds the longest known command that the typed words start with. */
function findCommand(serverless: Serverless): { words: string[]; command: Command } {
  const words: string[] = [];
  let command: Command = { commands: serverless.pluginManager.commands };
  for (const word of serverless.processedInput.commands) {
    if (!command.commands || !Object.hasOwn(command.commands, word)) break;
    command = command.commands[word];
    words.push(word);
  }
  return { words, command };
}

function splitArguments(
  args: string[],
  schemas: OptionSchemas,
): { received: TypedOption[]; strays: string[] } {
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
  // The word after an unknown option may be its value. The framework reports that option itself.
  const hasUnknownOption = received.some(({ name }) => !(name.replace(/^no-/, "") in schemas));
  return { received, strays: hasUnknownOption ? [] : positionals };
}

function formatOption({ name, value }: TypedOption): string {
  if (value === undefined) return `--${name}`;
  const isSafeInShell = /^[\w@%+=:,./-]+$/.test(value);
  return `--${name} ${isSafeInShell ? value : `'${value.replaceAll("'", "'\\''")}'`}`;
}
