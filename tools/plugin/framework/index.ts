// Every use of the Serverless Framework's internals is in this folder.

import type { Deployment } from "../../operate/target.ts";
import { deployHooks } from "./deploy.ts";
import type {
  Command,
  Definition,
  Hooks,
  OptionSchemas,
  Options,
  Params,
  Serverless,
} from "./internals.ts";
import type { Package } from "./package-folder.ts";
import { profileInUse } from "./profile.ts";

export type { Hooks, OptionSchemas, Options, Package, Params, Serverless };
export type Framework = ReturnType<typeof adapt>;

/** Turns the framework's objects into names, client settings and plain data. */
export function adapt(serverless: Serverless, options: Options) {
  const { service, pluginManager, processedInput: input } = serverless;
  const aws = serverless.getProvider("aws");
  return {
    /** For example "invoke local". */
    command: input.commands.join(" "),
    functions: (): Definition[] => Object.values(service.functions),
    getFunction: (key?: string): Definition => service.getFunction(key),
    queueName: (): string => service.resources.Resources.FailureQueue.Properties.QueueName,
    reloadOffline: (): Promise<void> => pluginManager.spawn("offline:functionsUpdated"),
    /** The framework prints a stack trace for an error of any other class. */
    userError: (message: string): Error => new serverless.classes.Error(message),
    deployHooks: (checkPackage: (found: Package) => void): Hooks =>
      deployHooks(serverless, options, checkPackage),

    deployment: (): Deployment => ({
      stage: aws.getStage(),
      region: aws.getRegion(),
      profile: profileInUse(aws.getStage(), options["aws-profile"], service.provider.profile),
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
      const { BucketName } = service.resources.Resources.Bucket.Properties;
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
    allowEmptyParams(): void {
      const isEmpty = (arg: string): boolean =>
        arg.endsWith("=") && (options.param ?? []).includes(arg.replace(/^--param=/, ""));
      process.argv = process.argv.map((arg) => (isEmpty(arg) ? `${arg} ` : arg));
    },

    /** `invoke local` reads its event and then loads credentials, with no hook in between. */
    useCredentialsIf(applies: () => boolean, credentials: object): void {
      const real = aws.getAwsSdkV3CredentialsProvider.bind(aws);
      aws.getAwsSdkV3CredentialsProvider = (settings) =>
        applies() ? async () => credentials : real(settings);
    },
  };
}
