// Every use of the Serverless Framework's internals is in this file. It ships no types for them.

import { existsSync } from "node:fs";
import type { ClientConfig, Deployment } from "../operate/target.ts";

export interface Serverless {
  classes: { Error: new (message: string) => Error };
  processedInput: {
    commands: string[];
    isHelpRequest: boolean;
    commandsSchema: { commonOptions: OptionSchemas };
  };
  configurationInput: { params?: Record<string, Params> };
  pluginManager: Command & { spawn(command: string): Promise<void> };
  service: Service & { package: { path?: string } };
  utils: { readFileSync(file: string): State };
  getProvider(name: "aws"): AwsProvider;
}

type State = { service: Service; package: { artifactDirectoryName: string } };

interface Service {
  service: string;
  provider: { region: string; stackName?: string; compiledCloudFormationTemplate: object };
  /** Our own addition, which the framework saves in a package with the rest. */
  packagedParams?: Params;
  functions: Record<string, Definition>;
  getFunction(key?: string): Definition;
  resources: { Resources: Record<string, { Properties: Record<string, unknown> }> };
}

interface AwsProvider {
  naming: { getStackName(): string };
  getStage(): string;
  getRegion(): string;
  getProfile(): string | undefined;
  getAccountId(): Promise<string>;
  getAwsSdkV3Config(): Promise<ClientConfig & { requestHandler: HttpHandler }>;
  getAwsSdkV3CredentialsProvider(options?: object): () => Promise<object>;
}

type HttpHandler = { updateHttpClientConfig(key: string, milliseconds: number): void };
type Command = { commands: Record<string, Command>; options?: OptionSchemas };
type Definition = { name: string; handler?: string; role?: string; package?: object };
export type OptionSchemas = Record<string, { type: string; shortcut?: string }>;
export type Params = Record<string, string>;
export type Hooks = Record<string, () => unknown>;
type Package = Omit<Deployment, "clientConfig"> & { params: Params; template: string };

/** The parsed command line. `invoke local` stores its event in `data`, wherever it came from. */
export type Options = { param?: string[]; local?: boolean; data?: unknown } & Partial<
  Record<"function" | "package" | "path" | "inputs" | "wait", string>
>;

/** Turns the framework's objects into names, client settings and plain data. */
export class Framework {
  private readonly serverless: Serverless;
  private readonly aws: AwsProvider;

  constructor(serverless: Serverless) {
    this.serverless = serverless;
    this.aws = serverless.getProvider("aws");
  }

  /** For example "invoke local". */
  get command(): string {
    return this.serverless.processedInput.commands.join(" ");
  }

  get functions(): Definition[] {
    return Object.values(this.serverless.service.functions);
  }

  getFunction(key: string | undefined): Definition {
    return this.serverless.service.getFunction(key);
  }

  get deployment(): Deployment {
    const { aws } = this;
    return {
      stage: aws.getStage(),
      region: aws.getRegion(),
      profile: aws.getProfile(),
      stackName: aws.naming.getStackName(),
      // The credentials and proxy that `deploy` uses, with our timeouts in place of two minutes.
      async clientConfig(socketTimeoutMs = 10_000) {
        const config = await aws.getAwsSdkV3Config();
        config.requestHandler.updateHttpClientConfig("connectionTimeout", 5_000);
        config.requestHandler.updateHttpClientConfig("socketTimeout", socketTimeoutMs);
        return config;
      },
    };
  }

  /** The parameters that serverless.yml declares for a stage, with their values there. */
  declaredParams(stage: string): Params {
    const { params } = this.serverless.configurationInput;
    return { ...params?.default, ...params?.[stage] };
  }

  /** The name of a resource in serverless.yml, with any placeholders of its `!Sub`. */
  nameOf(resource: string, property: string): string {
    const name = this.serverless.service.resources.Resources[resource].Properties[property];
    return Object(name)["Fn::Sub"] ?? name;
  }

  /** `remove` has already asked STS for the account, which needs no permission. */
  async bucketName(): Promise<string> {
    const account = await this.aws.getAccountId();
    const name = this.nameOf("Bucket", "BucketName").replace(/\${AWS::AccountId}/g, account);
    return name.replace(/\${AWS::Region}/g, this.aws.getRegion());
  }

  /** The template that was last compiled or loaded. `deploy` sends this one. */
  get template(): string {
    return JSON.stringify(this.serverless.service.provider.compiledCloudFormationTemplate);
  }

  saveInPackage(params: Params): void {
    this.serverless.service.packagedParams = params;
  }

  readPackage(folder = this.serverless.service.package.path): Package {
    const file = `${folder}/serverless-state.json`;
    if (!existsSync(file)) throw new Error(`Found no ${file}: run package --package first.`);
    const state = this.serverless.utils.readFileSync(file);
    const { service, provider, packagedParams: params = {} } = state.service;
    // Only this name has the stage: "serverless/SERVICE/STAGE/TIME".
    const [stage] = state.package.artifactDirectoryName.split("/").slice(-2);
    const { region, stackName = `${service}-${stage}` } = provider;
    const template = JSON.stringify(provider.compiledCloudFormationTemplate);
    return { stage, region, stackName, params, template };
  }

  /** Runs `check` before the first hook, which already calls AWS. Help is not checked. */
  beforeAnyCall(plugin: object, check: () => Promise<void>): void {
    if (!this.serverless.processedInput.isHelpRequest) Object.assign(plugin, { asyncInit: check });
  }

  /** The arguments after the command, and its options. Returns undefined for an unknown command. */
  commandLine(): { args: string[]; schemas: OptionSchemas } | undefined {
    const { commands: words, commandsSchema } = this.serverless.processedInput;
    let command: Command = this.serverless.pluginManager;
    let at = 0;
    while (Object.hasOwn(command.commands, words[at])) command = command.commands[words[at++]];
    // `deploy --function http` is short for `deploy function --function http`.
    const own = { ...command.commands.function?.options, ...command.options };
    const schemas = { ...commandsSchema.commonOptions, ...own };
    if (!schemas.stage) throw new Error("The framework has changed: it lists no --stage option.");
    return at === 0 ? undefined : { args: process.argv.slice(2 + at), schemas };
  }

  /** The framework refuses `--param name=`. It parses argv again, and trims a trailing space. */
  allowEmptyParams(params: string[] = []): void {
    const isEmpty = (arg: string): boolean =>
      arg.endsWith("=") && params.includes(arg.replace(/^--param=/, ""));
    process.argv = process.argv.map((arg) => (isEmpty(arg) ? `${arg} ` : arg));
  }

  /** `invoke local` reads its event and then loads credentials, with no hook in between. */
  overrideCredentials(override: () => object | undefined): void {
    const real = this.aws.getAwsSdkV3CredentialsProvider.bind(this.aws);
    this.aws.getAwsSdkV3CredentialsProvider = (options) => {
      const credentials = override();
      return credentials ? async () => credentials : real(options);
    };
  }

  reloadOffline(): Promise<void> {
    return this.serverless.pluginManager.spawn("offline:functionsUpdated");
  }

  /** The framework prints a stack trace for an error of any other class. */
  userError(message: string): Error {
    return new this.serverless.classes.Error(message);
  }
}
