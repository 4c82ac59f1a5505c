import COMMANDS from "serverless/lib/cli/commands-schema/aws-service.js";
import { checkCommandLine } from "../../tools/plugin/command-line.ts";
import { inProcess } from "./in-process.ts";

/** A command of the plugin gets only the options that all commands have. */
const schemasOf = (command) => COMMANDS.get(command)?.options ?? COMMANDS.commonOptions;

/** Checks a command line with the framework's real options. Resolves to the error's message. */
export const refusalOf = ([command, ...args], env = {}) =>
  inProcess(env, () => checkCommandLine(args, schemasOf(command))).then(
    () => undefined,
    (error) => error.message,
  );
