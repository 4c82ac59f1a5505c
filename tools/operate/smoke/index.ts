import { once } from "node:events";
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { S3 } from "@aws-sdk/client-s3";
import { SignatureV4 } from "@smithy/signature-v4";
import { printable } from "../../../lib/messages.ts";
import { adviceFor, shellOption } from "../advice.ts";
import { catchInterrupt } from "../interrupt.ts";
import { type Deployment, Target } from "../target.ts";
import { checkBucket } from "./bucket.ts";
import { checkRoute, postTo, ROUTE_TIMEOUT_MS, reportUnsignedAccess } from "./route.ts";

/** Sends the samples to a deployed stage, over HTTP and through the bucket. */
export async function smoke(aws: Deployment, wait = "60"): Promise<void> {
  const target = new Target(`Stack ${aws.stackName} in ${aws.region}`);
  const interrupt = catchInterrupt();
  try {
    if (!/^[1-9]\d{0,3}$/.test(wait)) throw new Error("--wait takes seconds, from 1 to 9999.");
    // Before the upload there is nothing to clean up, so Ctrl-C does not wait for these steps.
    const bucket = await Promise.race([
      checkStackAndRoute(aws, target),
      once(interrupt, "abort").then(() => Promise.reject(interrupt.reason)),
    ]);
    await checkBucket(new S3(await aws.clientConfig()), bucket, Number(wait) * 1_000, target.fail);
    if (!process.exitCode) console.log(`Stage ${aws.stage} works.`);
  } catch (error) {
    target.fail(error as Error);
  }
  // An abandoned call would keep the process alive.
  if (interrupt.aborted) process.exit(1);
}

/** Returns the bucket's name. A broken route is only reported, as the bucket may still work. */
async function checkStackAndRoute(aws: Deployment, target: Target): Promise<string> {
  await target.printAccount(aws);
  const cloudFormation = new CloudFormation(await aws.clientConfig());
  const { SolveUrl, BucketName } = await readOutputs(cloudFormation, aws);

  const { credentials, region, sha256 } = cloudFormation.config;
  const signer = new SignatureV4({ service: "execute-api", credentials, region, sha256 });
  // Unlike `fetch`, the SDK's HTTP client uses the deployment's proxy and certificates.
  const { requestHandler } = await aws.clientConfig(ROUTE_TIMEOUT_MS);
  await checkRoute(postTo(SolveUrl, requestHandler, signer))
    .then(() => reportUnsignedAccess(postTo(SolveUrl, requestHandler)))
    .catch(target.fail);
  return BucketName;
}

async function readOutputs(
  cloudFormation: CloudFormation,
  { stackName: StackName, stage, region, profile }: Deployment,
): Promise<Record<string, string>> {
  const deploy = `npx serverless deploy --stage ${stage} --region ${region}${shellOption("aws-profile", profile)}`;
  const { Stacks = [] } = await cloudFormation.describeStacks({ StackName }).catch((error) => {
    const notFound = `Found no such stack: check the account, --stage and --region, or run ${deploy}`;
    const isMissing = error.name === "ValidationError";
    throw new Error(isMissing ? notFound : adviceFor(error, "cloudformation:DescribeStacks"));
  });

  const [{ StackStatus, Outputs = [] }] = Stacks;
  const outputs = Object.fromEntries(Outputs.map((entry) => [entry.OutputKey, entry.OutputValue]));
  console.log(`Status ${StackStatus}`);
  for (const [key, value] of Object.entries(outputs)) console.log(printable(`  ${key}: ${value}`));
  if (outputs.SolveUrl && outputs.BucketName) return outputs;
  throw new Error(`The stack has no SolveUrl and BucketName, so it is unfinished: run ${deploy}`);
}
