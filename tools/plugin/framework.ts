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
  resources: { Resources: Record<string, { Properties: Properties }> };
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

type Properties = { QueueName: string; BucketName: { "Fn::Sub"?: string } };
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

export type Framework = ReturnType<typeof adapt>;

/** Turns the framework's objects into names, client settings and plain data. */
export function adapt(serverless: Serverless) {
  const { service, pluginManager, processedInput: input } = serverless;
  const aws = serverless.getProvider("aws");
  const propertiesOf = (id: string): Properties => service.resources.Resources[id].Properties;
  return {
    /** For example "invoke local". */
    command: input.commands.join(" "),
    functions: (): Definition[] => Object.values(service.functions),
    getFunction: (key?: string): Definition => service.getFunction(key),
    queueName: (): string => propertiesOf("FailureQueue").QueueName,
    reloadOffline: (): Promise<void> => pluginManager.spawn("offline:functionsUpdated"),
    /** The framework prints a stack trace for an error of any other class. */
    userError: (message: string): Error => new serverless.classes.Error(message),
    /** The template that was last compiled or loaded. `deploy` sends this one. */
    template: (): string => JSON.stringify(service.provider.compiledCloudFormationTemplate),

    deployment: (): Deployment => ({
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
    }),

    /** `remove` has already asked STS for the account, so this needs no other call. */
    async bucketName(): Promise<string> {
      const { BucketName } = propertiesOf("Bucket");
      return String(BucketName["Fn::Sub"] ?? BucketName)
        .replace(/\${AWS::AccountId}/g, await aws.getAccountId())
        .replace(/\${AWS::Region}/g, aws.getRegion());
    },

    /** The parameters that serverless.yml declares for a stage, with their values there. */
    declaredParams(stage = aws.getStage()): Params {
      const { params } = serverless.configurationInput;
      return { ...params?.default, ...params?.[stage] };
    },

    /** Records the parameters in the package that is being made. */
    saveParams(params: Params): void {
      service.packagedParams = params;
    },

    readPackage(folder = service.package.path): Package {
      const file = `${folder}/serverless-state.json`;
      if (!existsSync(file)) throw new Error(`Found no ${file}: run package --package first.`);
      const state = serverless.utils.readFileSync(file);
      const { service: name, provider, packagedParams: params = {} } = state.service;
      // Only this path has the stage: "serverless/SERVICE/STAGE/TIME".
      const [stage] = state.package.artifactDirectoryName.split("/").slice(-2);
      const { region, stackName = `${name}-${stage}` } = provider;
      const template = JSON.stringify(provider.compiledCloudFormationTemplate);
      return { stage, region, stackName, params, template };
    },

    /** Runs `check` before the first hook, which already calls AWS. Help is not checked. */
    beforeAnyCall(plugin: object, check: () => Promise<void>): void {
      if (!input.isHelpRequest) Object.assign(plugin, { asyncInit: check });
    },

    /** The arguments after the command, and its options; undefined for an unknown command. */
    commandLine(): { args: string[]; schemas: OptionSchemas } | undefined {
      const words = input.commands;
      let command: Command = pluginManager;
      let at = 0;
      while (Object.hasOwn(command.commands, words[at])) command = command.commands[words[at++]];
      // `deploy --function http` is short for `deploy function --function http`.
      const own = { ...command.commands.function?.options, ...command.options };
      const schemas = { ...input.commandsSchema.commonOptions, ...own };
      if (!schemas.stage) throw new Error("The framework has changed: it lists no --stage option.");
      return at === 0 ? undefined : { args: process.argv.slice(2 + at), schemas };
    },

    /** The framework refuses `--param name=`, so this appends a space, which it then trims. */
    allowEmptyParams(params: string[] = []): void {
      const isEmpty = (arg: string): boolean =>
        arg.endsWith("=") && params.includes(arg.replace(/^--param=/, ""));
      process.argv = process.argv.map((arg) => (isEmpty(arg) ? `${arg} ` : arg));
    },

    /** `invoke local` reads its event and then loads credentials, with no hook in between. */
    useCredentialsIf(applies: () => boolean, credentials: object): void {
      const real = aws.getAwsSdkV3CredentialsProvider.bind(aws);
      aws.getAwsSdkV3CredentialsProvider = (options) =>
        applies() ? async () => credentials : real(options);
    },
  };
}
