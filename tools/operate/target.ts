import { STS } from "@aws-sdk/client-sts";
import { printable } from "../../lib/messages.ts";
import type { AwsProvider, ClientConfig } from "../plugin/framework.ts";
import { describeCause } from "./advice.ts";

const CONNECTION_TIMEOUT_MS = 5_000;
const ACCOUNT_TIMEOUT_MS = 5_000;

/** The framework's region, credentials and proxy, with our timeouts in place of its two minutes. */
export async function clientConfigOf(
  aws: AwsProvider,
  socketTimeoutMs = 10_000,
): Promise<ClientConfig> {
  const config = await aws.getAwsSdkV3Config();
  config.requestHandler.updateHttpClientConfig("connectionTimeout", CONNECTION_TIMEOUT_MS);
  config.requestHandler.updateHttpClientConfig("socketTimeout", socketTimeoutMs);
  return config;
}

/** The stack or queue that a command acts on. It is printed first, and again with each failure. */
export class Target {
  private description: string;

  /** For example "Stack one-nine-grid-dev in us-east-1". */
  constructor(description: string) {
    this.description = description;
    console.log(printable(description));
  }

  /** Loads the credentials, and prints the account that they belong to. */
  async printAccount(aws: AwsProvider): Promise<void> {
    const sts = new STS(await clientConfigOf(aws));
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
