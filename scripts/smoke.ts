import { parseArgs } from "node:util";
import { CloudFormation } from "@aws-sdk/client-cloudformation";
import { S3 } from "@aws-sdk/client-s3";
import { SignatureV4 } from "@smithy/signature-v4";
import { printable } from "../lib/messages.ts";
import { adviceOn } from "../plugin/aws/advice.ts";
import { namesOf, STAGE_OPTIONS } from "../plugin/aws/invoke-function.ts";
import { checkBucket } from "../plugin/smoke/bucket.ts";
import { checkRoute, reportAccess, type Sign } from "../plugin/smoke/route.ts";
import { fail, run } from "./launch/run.ts";

const requestHandler = { connectionTimeout: 5_000, socketTimeout: 10_000 };
const interruption = new AbortController();

async function smoke(): Promise<void> {
  const options = { ...STAGE_OPTIONS, wait: { type: "string", default: "60" } } as const;
  const { stage, region, wait } = parseArgs({ options }).values;
  if (!/^[1-9]\d{0,3}$/.test(wait)) throw new Error("--wait takes seconds, from 1 to 9999.");

  const cloudFormation = new CloudFormation({ region, requestHandler });
  const { SolveUrl, BucketName } = await readOutputs(cloudFormation, stage, region);
  // One way in may be broken and the other sound, so both are always tried.
  await checkRoute(SolveUrl, signerOf(cloudFormation))
    .then(() => reportAccess(SolveUrl))
    .catch(fail);
  interruption.signal.throwIfAborted();
  const timeUp = AbortSignal.timeout(Number(wait) * 1_000);
  const patience = AbortSignal.any([timeUp, interruption.signal]);
  await checkBucket(new S3({ region, requestHandler }), BucketName, patience);
  if (!process.exitCode) console.log(`Stage ${stage} works.`);
}

async function readOutputs(
  cloudFormation: CloudFormation,
  stage: string,
  region: string,
): Promise<Record<string, string>> {
  const StackName = namesOf(stage).stack;
  const deploy = `npm run deploy -- --stage ${stage} --region ${region}`;
  const { Stacks = [] } = await cloudFormation.describeStacks({ StackName }).catch((error) => {
    if (error.name !== "ValidationError") {
      throw new Error(adviceOn(error, `cloudformation:DescribeStacks on ${StackName}`));
    }
    const advice = `check the account, --stage and --region, or run ${deploy}`;
    throw new Error(`Found no stack ${StackName} in ${region}: ${advice}`);
  });

  const [{ StackStatus, Outputs = [] }] = Stacks;
  const outputs = Object.fromEntries(Outputs.map((entry) => [entry.OutputKey, entry.OutputValue]));
  console.log(`Stack ${StackName} in ${region}, ${StackStatus}`);
  for (const [key, value] of Object.entries(outputs)) console.log(printable(`  ${key}: ${value}`));
  if (outputs.SolveUrl && outputs.BucketName) return outputs;
  throw new Error(`The stack has no SolveUrl and BucketName, so it is unfinished: run ${deploy}`);
}

/** Signs with the credentials that the client found. */
function signerOf({ config: { credentials, region, sha256 } }: CloudFormation): Sign {
  const signer = new SignatureV4({ service: "execute-api", credentials, region, sha256 });
  return async ({ protocol, host, hostname, pathname, searchParams }, body) => {
    const place = { protocol, hostname, path: pathname, query: Object.fromEntries(searchParams) };
    return (await signer.sign({ ...place, method: "POST", headers: { host }, body })).headers;
  };
}

// An exit on Ctrl-C would leave the samples in the bucket.
await run(smoke, () => interruption.abort(new Error("Interrupted.")));
