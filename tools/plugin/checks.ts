import { checkCommandLine } from "./command-line.ts";
import type { Framework, Options } from "./framework/index.ts";
import {
  checkBucketName,
  checkParamNames,
  checkParamValues,
  commandLineParams,
} from "./stage-and-params.ts";

const EXAMPLE_ACCOUNT_ID = "123456789012";

/** Throws for a command that would not do what was typed. It calls no AWS service. */
export function checkCommand(framework: Framework, options: Options): void {
  const commandLine = framework.commandLine();
  // The framework reports an unknown command itself.
  if (commandLine) checkCommandLine(commandLine.args, commandLine.schemas);
  const typed = commandLineParams(options);
  checkParamValues(typed, framework.declaredParams("default"));

  // `remove` is not checked further: a stack that was started with a bad stage must be removable.
  if (!/^(package|deploy)/.test(framework.command)) return;
  const { stage, region } = framework.deployment();
  checkParamNames(typed, framework.declaredParams(), stage);
  const bucketName = framework.bucketName(EXAMPLE_ACCOUNT_ID);
  if (bucketName) checkBucketName(bucketName, stage, region);
}
