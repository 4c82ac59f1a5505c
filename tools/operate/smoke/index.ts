import { once } from "node:events";
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { S3 } from "@aws-sdk/client-s3";
import { SignatureV4 } from "@smithy/signature-v4";
import { printable } from "../../../lib/messages.ts";
import type { AwsProvider, Options, Serverless } from "../../plugin/framework.ts";
import { adviceFor } from "../advice.ts";
import { onStopSignal } from "../interrupt.ts";
import { clientConfigOf, Target } from "../target.ts";
import { checkBucket } from "./bucket.ts";
import { checkRoute, ROUTE_TIMEOUT_MS, reportUnsignedAccess } from "./route.ts";

/** Sends the samples to a deployed stage, over HTTP and through the bucket. */
export async function smoke(serverless: Serverless, options: Options): Promise<void> {
  const aws = serverless.getProvider("aws");
  const target = new Target(`Stack ${aws.naming.getStackName()} in ${aws.getRegion()}`);
  const interrupt = catchInterrupt();
  try {
    const waitMs = parseWait(options);
    // Before the upload there is nothing to clean up, so Ctrl-C does not wait for these steps.
    const bucket = await Promise.race([
      checkStackAndRoute(aws, target, options),
      once(interrupt, "abort").then(() => Promise.reject(interrupt.reason)),
    ]);
    const s3 = new S3(await clientConfigOf(aws));
    await checkBucket(s3, bucket, { waitMs, interrupt, onCleanUpError: target.fail });
    if (!process.exitCode) console.log(`Stage ${aws.getStage()} works.`);
  } catch (error) {
    target.fail(error as Error);
  }
  // An abandoned call would keep the process alive.
  if (interrupt.aborted) process.exit(1);
}

/** Returns a signal that aborts on Ctrl-C. An immediate exit would leave the samples behind. */
function catchInterrupt(): AbortSignal {
  const controller = new AbortController();
  onStopSignal(() => controller.abort(new Error("Interrupted.")));
  return controller.signal;
}

function parseWait({ wait = "60" }: Options): number {
  if (!/^[1-9]\d{0,3}$/.test(wait)) throw new Error("--wait takes seconds, from 1 to 9999.");
  return Number(wait) * 1_000;
}

/** Returns the bucket's name. A broken route is only reported, as the bucket may still work. */
async function checkStackAndRoute(
  aws: AwsProvider,
  target: Target,
  options: Options,
): Promise<string> {
  await target.printAccount(aws);
  const cloudFormation = new CloudFormation(await clientConfigOf(aws));
  const { SolveUrl, BucketName } = await readOutputs(cloudFormation, aws, options);

  const { credentials, region, sha256 } = cloudFormation.config;
  const signer = new SignatureV4({ service: "execute-api", credentials, region, sha256 });
  // Unlike `fetch`, the SDK's HTTP client uses the framework's proxy and certificates.
  const { requestHandler } = await clientConfigOf(aws, ROUTE_TIMEOUT_MS);
  await checkRoute(SolveUrl, requestHandler, signer)
    .then(() => reportUnsignedAccess(SolveUrl, requestHandler))
    .catch(target.fail);
  return BucketName;
}

async function readOutputs(
  cloudFormation: CloudFormation,
  aws: AwsProvider,
  { "aws-profile": profile }: Options,
): Promise<Record<string, string>> {
  const StackName = aws.naming.getStackName();
  const profileOption = profile ? ` --aws-profile ${profile}` : "";
  const deploy = `npx serverless deploy --stage ${aws.getStage()} --region ${aws.getRegion()}${profileOption}`;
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
