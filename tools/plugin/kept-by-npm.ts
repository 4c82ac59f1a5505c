// npm keeps any option that comes before `--`, and leaves it in the environment:
//
//   npm run remove --stage=prod    npm_config_stage=prod
//   npm run remove --stage prod    npm_config_stage=true, and the stray argument "prod"
//   npm run remove -s prod         npm_config_loglevel=silent, and the stray argument "prod"

import { spawnSync } from "node:child_process";
import type { OptionSchemas } from "./framework.ts";

/** An option by its long name. A flag has no value. */
export interface TypedOption {
  readonly name: string;
  readonly value?: string;
}

/** What npm stores for an option that was typed without `=`. */
const NO_VALUE = "true";
/** What npm puts between the values of a repeated option. */
const VALUE_SEPARATOR = "\n\n";

/** Options that npm takes for one of its own settings, and the setting that each one changes. */
const NPM_SETTINGS: readonly { option: string; setting: string; value?: string }[] = [
  { option: "stage", setting: "loglevel", value: "silent" }, // -s
  { option: "function", setting: "force", value: "true" }, // -f
  { option: "package", setting: "parseable", value: "true" }, // -p
  { option: "config", setting: "call" }, // -c
  { option: "package", setting: "package" },
  { option: "force", setting: "force", value: "true" },
  { option: "verbose", setting: "loglevel", value: "verbose" },
];

/** npm always sets this, to its own install folder. `offline` has an option of the same name. */
const ALWAYS_SET = "prefix";

/** The environment does not keep the options' order, so these find their values by form. */
const VALUE_PATTERNS: Record<string, RegExp> = {
  region: /^[a-z]{2}(-[a-z]+)+-\d+$/, // eu-west-1
  param: /=/,
  wait: /^\d+$/,
};

/** Returns the options that the user typed and that did not reach the command. */
export function findKeptOptions(
  schemas: OptionSchemas,
  received: TypedOption[],
  strays: string[],
): TypedOption[] {
  if (!process.env.npm_command) return [];
  const unknownToNpm = readUnknownOptions(schemas);
  const hasUnclaimedStray = strays.length > unknownToNpm.filter(lacksValue).length;
  const kept = [...unknownToNpm, ...readNpmSettings(schemas, hasUnclaimedStray)].map((option) =>
    schemas[option.name].type === "boolean" ? { name: option.name } : option,
  );
  // A script may pass an option on, as in `serverless deploy --stage $npm_config_stage`.
  return withValues(kept, strays).filter(
    ({ name, value }) => !received.some((other) => other.name === name && other.value === value),
  );
}

function readUnknownOptions(schemas: OptionSchemas): TypedOption[] {
  return Object.entries(schemas).flatMap(([name, { shortcut, type }]) =>
    // `--profile` is the AWS CLI's name for the option.
    [name, shortcut, name === "aws-profile" && "profile"]
      .filter((key) => typeof key === "string")
      .filter((key) => key !== ALWAYS_SET && !NPM_SETTINGS.some(({ setting }) => setting === key))
      .flatMap((key) => npmConfig(key)?.split(VALUE_SEPARATOR) ?? [])
      // npm stores `--no-conceal` as "", which only repeats the default.
      .filter((value) => type !== "boolean" || value !== "")
      .map((value) => ({ name, value: type === "boolean" ? undefined : value })),
  );
}

function readNpmSettings(schemas: OptionSchemas, hasUnclaimedStray: boolean): TypedOption[] {
  // npx passes on every option after the command's name, so its settings are meant for npx.
  if (process.env.npm_command === "exec") return [];
  const found = new Map<string, TypedOption>();
  for (const { option, setting, value } of NPM_SETTINGS) {
    const actual = npmConfig(setting);
    if (!actual || !schemas[option] || found.has(setting)) continue;
    if (value !== undefined && actual !== value) continue;
    // Without a stray argument, `-s` is npm's --silent and `-f` is --force.
    const needsStray = value !== undefined && schemas[option].type !== "boolean";
    if ((needsStray && !hasUnclaimedStray) || isInNpmrc(setting, actual)) continue;
    found.set(setting, { name: option, value: needsStray ? NO_VALUE : actual });
  }
  return [...found.values()];
}

/** Gives each option its stray argument, or a placeholder such as STAGE if that is ambiguous. */
function withValues(options: TypedOption[], strays: string[]): TypedOption[] {
  const unused = [...strays];
  const matched = options.map((option) => {
    const index = unused.findIndex((stray) => VALUE_PATTERNS[option.name]?.test(stray));
    return lacksValue(option) && index !== -1
      ? { name: option.name, value: unused.splice(index, 1)[0] }
      : option;
  });
  const isUnambiguous = unused.length === 1 && matched.filter(lacksValue).length === 1;
  return matched.map((option) => {
    if (lacksValue(option) && isUnambiguous) return { name: option.name, value: unused[0] };
    const isUnknown = lacksValue(option) || option.value === "";
    return isUnknown ? { name: option.name, value: option.name.toUpperCase() } : option;
  });
}

function lacksValue({ value }: TypedOption): boolean {
  return value === NO_VALUE;
}

function npmConfig(key: string): string | undefined {
  return process.env[`npm_config_${key.replaceAll("-", "_").toLowerCase()}`];
}

/** A setting from an .npmrc file is in the environment too, but the user did not type it. */
function isInNpmrc(setting: string, value: string): boolean {
  const env = { ...process.env, [`npm_config_${setting}`]: undefined };
  const args = [String(process.env.npm_execpath), "config", "get", setting];
  return spawnSync(process.execPath, args, { env, encoding: "utf8" }).stdout.trim() === value;
}
