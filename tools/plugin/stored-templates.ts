import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { S3 } from "@aws-sdk/client-s3";
import { parse } from "yaml";
import { adviceFor } from "../operate/advice.ts";
import type { Deployment } from "../operate/target.ts";
import type { StoredObject, Template } from "./framework/index.ts";

/** A stage with no stack, or whose stack has no template yet, gets a template with no resources. */
export async function readLiveTemplate(aws: Deployment): Promise<Template> {
  const cloudFormation = new CloudFormation(await aws.clientConfig());
  try {
    const { TemplateBody = "" } = await cloudFormation.getTemplate({ StackName: aws.stackName });
    // A template that was edited by hand may be YAML. This parser reads JSON too.
    return { Resources: {}, ...parse(TemplateBody, { logLevel: "error" }) };
  } catch (error) {
    if ((error as Error).name === "ValidationError") return { Resources: {} };
    throw readError("the live template", error, "cloudformation:GetTemplate");
  }
}

export async function readUploadedTemplate(
  aws: Deployment,
  object: StoredObject,
): Promise<Template> {
  try {
    const { Body } = await new S3(await aws.clientConfig()).getObject(object);
    return JSON.parse((await Body?.transformToString()) ?? "");
  } catch (error) {
    throw readError("that version's template", error, `s3:GetObject on ${object.Bucket}/*`);
  }
}

function readError(what: string, cause: unknown, permission: string): Error {
  const advice = adviceFor(cause as Error, permission);
  return new Error(`Cannot read ${what}, so nothing was changed. ${advice}`);
}
