import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { S3 } from "@aws-sdk/client-s3";
import { SignatureV4 } from "@smithy/signature-v4";
import { printable } from "../../../lib/messages.ts";
import { adviceFor, shellOption } from "../advice.ts";
import { unlessInterrupted } from "../interrupt.ts";
import { type Deployment, Target } from "../target.ts";
import { checkBucket } from "./bucket.ts";
import { checkRoute, postTo, ROUTE_TIMEOUT_MS, reportUnsignedAccess } from "./route.ts";

const NO_ANSWER_ADVICE =
  "a new bucket's trigger can take five minutes to start, so run smoke again. " +
  "If the stage is older than that, see the batch function's log";

/** Sends the samples to a deployed stage, over HTTP and through the bucket. */
export async function smoke(aws: Deployment, interrupt: AbortSignal, wait = "60"): Promise<void> {
  const target = new Target(`Stack ${aws.stackName} in ${aws.region}`);
  try {
    if (!/^[1-9]\d{0,3}$/.test(wait)) throw new Error("--wait takes seconds, from 1 to 9999.");
    const { SolveUrl, BucketName } = await unlessInterrupted(readOutputs(aws, target), interrupt);
    await unlessInterrupted(checkDeployedRoute(aws, SolveUrl), interrupt).catch((error) => {
      interrupt.throwIfAborted();
      // A broken route is only reported, as the bucket may still work.
      target.fail(error);
    });
    const s3 = new S3(await aws.clientConfig());
    const answerWait = { ms: Number(wait) * 1_000, advice: NO_ANSWER_ADVICE };
    await checkBucket(s3, BucketName, answerWait, target.fail, interrupt);
    if (!process.exitCode) console.log(`Stage ${aws.stage} works.`);
  } catch (error) {
    target.fail(error as Error);
  }
}

async function checkDeployedRoute(aws: Deployment, url: string): Promise<void> {
  // Any client resolves the credentials and the hash function that the signer needs.
  const { credentials, region, sha256 } = new CloudFormation(await aws.clientConfig()).config;
  const signer = new SignatureV4({ service: "execute-api", credentials, region, sha256 });
  // Unlike `fetch`, the SDK's HTTP client uses the deployment's proxy and certificates.
  const { requestHandler } = await aws.clientConfig(ROUTE_TIMEOUT_MS);
  await checkRoute(postTo(url, requestHandler, signer));
  await reportUnsignedAccess(postTo(url, requestHandler));
}

/** Prints the account, and the stack's status and outputs. */
async function readOutputs(aws: Deployment, target: Target): Promise<Record<string, string>> {
  await target.printAccount(aws);
  const cloudFormation = new CloudFormation(await aws.clientConfig());
  const { stackName: StackName, stage, region, profile } = aws;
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
