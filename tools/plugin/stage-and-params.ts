import type { Framework, Options, Params } from "./framework/index.ts";

const MAX_BUCKET_NAME_LENGTH = 63;
const EXAMPLE_ACCOUNT_ID = "123456789012";

/** The `--param` options, read as the framework reads them: the last value of a name wins. */
export function commandLineParams({ param = [] }: Options): Params {
  const pairs = param.map((pair) => pair.split("="));
  return Object.fromEntries(pairs.map(([name, ...value]) => [name, value.join("=").trimEnd()]));
}

/** Throws for a stage that would fail late in a deployment, or a parameter that would be ignored. */
export function checkStageAndParams(framework: Framework, params: Params): void {
  const { stage, region, stackName } = framework.deployment();
  // `remove` is not checked: a stack that was started with a bad stage must still be removable.
  const isDeploying = /^(package|deploy)/.test(framework.command);
  const known = Object.keys(framework.declaredParams());
  const defaults = framework.declaredParams("default");
  for (const [name, value] of Object.entries(params)) {
    const param = `--param ${JSON.stringify(name)}`;
    if (isDeploying && !known.includes(name)) {
      throw new Error(`Unknown ${param}: the parameters of ${stage} are ${known.join(" and ")}.`);
    }
    if (value === "" && defaults[name] !== "") {
      throw new Error(`${param} is empty, so nothing was run: give it a value, or leave it out.`);
    }
  }

  const bucketName = `${stackName}-${EXAMPLE_ACCOUNT_ID}-${region}`;
  const maxLength = MAX_BUCKET_NAME_LENGTH - (bucketName.length - stage.length);
  if (!isDeploying || (/^[a-z0-9-]+$/.test(stage) && stage.length <= maxLength)) return;
  const rule = `use lower-case letters, digits and hyphens, at most ${maxLength} in ${region}`;
  throw new Error(`The stage ${JSON.stringify(stage)} cannot be part of a bucket name: ${rule}.`);
}
