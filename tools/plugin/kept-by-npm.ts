// npm 10 and 11 keep any option that comes before `--`, and leave it in the environment:
// `npm run remove --stage=prod` runs `serverless remove` with npm_config_stage=prod.

import type { OptionSchemas } from "./framework/index.ts";

/** npm sets `prefix` for every command, and `--force` does not change the target. */
const LEFT_TO_NPM = ["prefix", "force"];
/** `--profile` is the AWS CLI's spelling, and npm takes `-c` for its own `--call`. */
const OTHER_NAMES: Record<string, string> = { "aws-profile": "profile", config: "call" };
/** Under npx, these are its own settings. */
const NPX_SETTINGS = ["package", "call"];

/** Returns the names of the options that the user typed and that did not reach the command. */
export function findKeptOptions(
  schemas: OptionSchemas,
  received: { name: string; value?: string }[],
): string[] {
  if (!process.env.npm_command) return [];
  const ignored = [...LEFT_TO_NPM, ...(process.env.npm_command === "exec" ? NPX_SETTINGS : [])];
  return Object.keys(schemas).filter((name) => {
    const keys = [name, schemas[name].shortcut, OTHER_NAMES[name]];
    const values = keys.flatMap((key) => (key && !ignored.includes(key) ? npmValues(key) : []));
    // A script may pass an option on, as in `serverless deploy --stage $npm_config_stage`.
    const passedOn = received
      .filter((one) => one.name === name)
      .map((one) => one.value?.trimEnd() ?? "true");
    // npm stores `--no-conceal` as "", which only repeats the default.
    if (schemas[name].type === "boolean") passedOn.push("");
    return values.some((value) => !passedOn.includes(value));
  });
}

/** npm joins the values of a repeated option with a blank line. */
function npmValues(key: string): string[] {
  return process.env[`npm_config_${key.replaceAll("-", "_").toLowerCase()}`]?.split("\n\n") ?? [];
}
