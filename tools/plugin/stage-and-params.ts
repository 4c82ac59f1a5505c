import type { Options, Serverless } from "./framework.ts";

const MAX_BUCKET_NAME_LENGTH = 63;
const EXAMPLE_ACCOUNT_ID = "123456789012";

/** Describes a stage that would fail late in a deployment, or a parameter that would be ignored. */
export function findStageOrParamError(
  serverless: Serverless,
  { param = [] }: Options,
): string | undefined {
  // `remove` is not checked: a stack that was started with a bad stage must still be removable.
  if (!["package", "deploy"].includes(serverless.processedInput.commands[0])) return undefined;
  const knownParams = Object.keys(serverless.configurationInput.params.default);
  return findStageError(serverless) ?? findParamError(param, knownParams);
}

function findStageError(serverless: Serverless): string | undefined {
  const aws = serverless.getProvider("aws");
  const [stage, region] = [aws.getStage(), aws.getRegion()];
  const bucketName = `${aws.naming.getStackName()}-${EXAMPLE_ACCOUNT_ID}-${region}`;
  const maxLength = MAX_BUCKET_NAME_LENGTH - (bucketName.length - stage.length);
  if (/^[a-z0-9-]+$/.test(stage) && stage.length <= maxLength) return undefined;
  const rule = `use lower-case letters, digits and hyphens, at most ${maxLength} in ${region}`;
  return `The stage ${JSON.stringify(stage)} cannot be part of a bucket name: ${rule}.`;
}

function findParamError(params: string[], known: string[]): string | undefined {
  const unknown = params.map((param) => param.split("=")[0]).find((name) => !known.includes(name));
  if (unknown === undefined) return undefined;
  return `Unknown --param ${JSON.stringify(unknown)}: the parameters are ${known.join(" and ")}.`;
}
