// Types for the parts of the Serverless Framework that the plugin uses. It ships none for plugins.

import type { S3Client } from "@aws-sdk/client-s3";
import type { AwsCredentialIdentityProvider } from "@smithy/types";

export interface Serverless {
  readonly classes: { Error: new (message: string) => Error };
  readonly processedInput: {
    /** The words before the first option, such as ["invoke", "local"]. */
    readonly commands: string[];
    readonly isHelpRequest: boolean;
    readonly commandsSchema: { readonly commonOptions: OptionSchemas };
  };
  readonly configurationInput: { params: { default: object } };
  readonly pluginManager: {
    readonly commands: Record<string, Command>;
    spawn(command: string): Promise<void>;
  };
  readonly service: {
    readonly resources: { Resources: { FailureQueue: { Properties: { QueueName: string } } } };
    getFunction(key: string): { name: string; role?: string };
  };
  getProvider(name: "aws"): AwsProvider;
}

export interface AwsProvider {
  readonly naming: { getStackName(): string };
  getStage(): string;
  getRegion(): string;
  /** The region, credentials and proxy that `deploy` uses. Each call makes a new request handler. */
  getAwsSdkV3Config(): Promise<ClientConfig>;
  getAwsSdkV3CredentialsProvider(options?: object): AwsCredentialIdentityProvider;
}

export interface ClientConfig {
  readonly region: string;
  readonly credentials: AwsCredentialIdentityProvider;
  readonly requestHandler: RequestHandler & {
    updateHttpClientConfig(key: "connectionTimeout" | "socketTimeout", milliseconds: number): void;
  };
}

/** The AWS SDK's HTTP client. */
export type RequestHandler = S3Client["config"]["requestHandler"];

export interface Command {
  readonly usage?: string;
  readonly lifecycleEvents?: string[];
  readonly options?: OptionSchemas;
  readonly commands?: Record<string, Command>;
}

export type OptionSchemas = Record<string, OptionSchema>;

export interface OptionSchema {
  readonly type: "string" | "boolean" | "multiple";
  readonly shortcut?: string;
  readonly usage?: string;
}

/** The parsed command line. */
export interface Options {
  readonly "aws-profile"?: string;
  readonly param?: string[];
  readonly wait?: string;
  readonly local?: boolean;
  readonly function?: string;
  readonly path?: string;
  readonly inputs?: string;
  /** `invoke local` stores the parsed event here, from a file, an option or stdin. */
  readonly data?: unknown;
}
