import type { S3Client } from "@aws-sdk/client-s3";
import { STS } from "@aws-sdk/client-sts";
import { printable } from "../../lib/messages.ts";
import { describeCause } from "./advice.ts";

const ACCOUNT_TIMEOUT_MS = 5_000;

/** The region, credentials and HTTP client for one AWS client. */
export type ClientConfig = Pick<S3Client["config"], "credentials" | "requestHandler" | "region">;

/** A deployed stage: its names, and access to its account. */
export interface Deployment {
  readonly stage: string;
  readonly region: string;
  readonly profile?: string;
  readonly stackName: string;
  clientConfig(socketTimeoutMs?: number): Promise<ClientConfig>;
}

/** The stack or queue that a command acts on. It is printed first, and again with each failure. */
export class Target {
  private description: string;

  /** For example "Stack walks-dev in us-east-1". */
  constructor(description: string) {
    this.description = description;
    console.log(printable(description));
  }

  /** Loads the credentials, and prints the account that they belong to. */
  async printAccount(deployment: Deployment): Promise<void> {
    const sts = new STS(await deployment.clientConfig());
    await sts.config.credentials().catch((error) => {
      const advice = "set AWS_PROFILE or access keys, pass --aws-profile, or run aws sso login";
      throw new Error(`Found no AWS credentials: ${advice} (${describeCause(error)}).`);
    });
    // The command can work without STS. If the credentials are bad, its next call reports that.
    const abortSignal = AbortSignal.timeout(ACCOUNT_TIMEOUT_MS);
    const identity = await sts.getCallerIdentity({}, { abortSignal }).catch(() => undefined);
    if (!identity) return;
    this.description += `, account ${identity.Account}`;
    console.log(printable(`Account ${identity.Account}`));
  }

  /** Prints the failure in one line and sets the exit code. The command may continue. */
  readonly fail = ({ message }: Error): void => {
    console.error(printable(`${this.description}: ${message}`));
    process.exitCode = 1;
  };
}
