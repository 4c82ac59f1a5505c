import {
  BUCKET_NAME_CHARACTERS,
  isBucketName,
  MAX_BUCKET_NAME_LENGTH,
} from "../local/bucket-name.ts";
import type { Options, Params } from "./framework/index.ts";

/** The `--param` options, read as the framework reads them: the last value of a name wins. */
export function commandLineParams({ param = [] }: Options): Params {
  const pairs = param.map((pair) => pair.split("="));
  return Object.fromEntries(pairs.map(([name, ...value]) => [name, value.join("=").trimEnd()]));
}

/** Throws for a parameter that the framework would ignore. */
export function checkParamNames(typed: Params, declared: Params, stage: string): void {
  const known = Object.keys(declared);
  const unknown = Object.keys(typed).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const found = `Unknown --param ${JSON.stringify(unknown)}`;
  const advice = "A new one is declared under params: in serverless.yml";
  throw new Error(`${found}: the parameters of ${stage} are ${known.join(" and ")}. ${advice}.`);
}

/** A parameter may be empty only if its default is. */
export function checkParamValues(typed: Params, defaults: Params): void {
  for (const [name, value] of Object.entries(typed)) {
    if (value !== "" || defaults[name] === "") continue;
    const found = `--param ${JSON.stringify(name)} is empty`;
    throw new Error(`${found}, so nothing was run: give it a value, or leave it out.`);
  }
}

/** Throws for a name that S3 would refuse late in a deployment, and says if the stage causes it. */
export function checkBucketName(name: string, stage: string, region: string): void {
  if (isBucketName(name)) return;
  if (isBucketName(name.replace(stage, "a"))) {
    const maxLength = MAX_BUCKET_NAME_LENGTH - (name.length - stage.length);
    const rule = `use ${BUCKET_NAME_CHARACTERS}, at most ${maxLength} in ${region}`;
    throw new Error(`The stage ${JSON.stringify(stage)} cannot be part of a bucket name: ${rule}.`);
  }
  const found = `With the stage ${JSON.stringify(stage)}, the bucket name is ${JSON.stringify(name)}`;
  const rule = `use ${BUCKET_NAME_CHARACTERS}, at most ${MAX_BUCKET_NAME_LENGTH} in all`;
  throw new Error(`${found}: change service or custom.bucketName in serverless.yml, and ${rule}.`);
}
