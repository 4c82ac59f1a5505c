import { shellOption } from "../operate/advice.ts";
import type { Deployment } from "../operate/target.ts";

/** The lines that `remove` prints about the bucket, with a placeholder if its name is unknown. */
export function describeKeptBucket(deployment: Deployment, bucket = "BUCKET"): string[] {
  const { stage, region, profile } = deployment;
  const target = shellOption("region", region) + shellOption("profile", profile);
  return [
    `The bucket ${bucket} is kept, and blocks the next deployment of ${stage}.`,
    "To delete it, with all its objects:",
    `  aws s3 rb s3://${bucket} --force${target}`,
  ];
}
