// Every use of the internals of the Serverless Framework or of serverless-offline is in this folder.

import type { Deployment } from "../../operate/target.ts";
import { type DeploySteps, deployHooks } from "./deploy.ts";
import type {
  Command,
  Definition,
  Hooks,
  OptionSchemas,
  Options,
  Packaging,
  Params,
  Serverless,
  StoredObject,
  Template,
} from "./internals.ts";
import type { Package } from "./package-folder.ts";
import { profileInUse } from "./profile.ts";
import { limitRequests } from "./request-limit.ts";

export { WORK_FOLDER } from "./package-folder.ts";
export type {
  Definition,
  Hooks,
  OptionSchemas,
  Options,
  Package,
  Packaging,
  Params,
  Serverless,
  StoredObject,
  Template,
};
export type Framework = ReturnType<typeof adapt>;

/** Turns the framework's objects into names, client settings and plain data. */
export function adapt(serverless: Serverless, options: Options) {
  const { service, pluginManager, processedInput: input } = serverless;
  const aws = serverless.getProvider("aws");
  return {
    /** For example "invoke local". */
    command: input.commands.join(" "),
    sharedPackaging: (): Packaging => service.package,
    /** Closed if serverless.yml does not say otherwise. */
    defaultAuthorizationType: (): string => service.custom?.defaultAuthorizationType ?? "AWS_IAM",
    queueName: (): string => service.resources.Resources.FailureQueue.Properties.QueueName,
    reloadOffline: (): Promise<void> => pluginManager.spawn("offline:functionsUpdated"),
    limitOfflineRequests: (): void => limitRequests(serverless),
    /** The framework prints a stack trace for an error of any other class. */
    userError: (message: string): Error => new serverless.classes.Error(message),
    deployHooks: (steps: DeploySteps): Hooks => deployHooks(serverless, options, steps),

    getFunction: (key?: string): Readonly<Definition> => service.getFunction(key),
    /** Copies of the functions, each with the runtime that it has or inherits. */
    functions(): Record<string, Definition> {
      const entries = Object.entries(service.functions).map(([key, one]) => {
        return [key, { ...one, runtime: one.runtime ?? service.provider.runtime }];
      });
      return Object.fromEntries(entries);
    },
    updateFunction(key: string, changes: Partial<Definition>): void {
      Object.assign(service.getFunction(key), changes);
    },
    /** Makes `deploy function` send no role for a function that has its own. */
    keepOwnRole(key: string | undefined): void {
      const definition = service.getFunction(key);
      if (!definition.role) return;
      definition.role = undefined;
      // The framework would now send the provider's role instead.
      service.provider.role = service.provider.iam = undefined;
    },
    /** Removes variables from the `environment` of the provider and of every function. */
    removeFunctionVariables(isRemoved: (name: string) => boolean): void {
      for (const owner of [service.provider, ...Object.values(service.functions)]) {
        const environment = owner.environment ?? {};
        for (const name of Object.keys(environment).filter(isRemoved)) delete environment[name];
      }
    },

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

    /** `remove` has already asked STS for the account, so this makes no second call. */
    accountId: (): Promise<string> => aws.getAccountId(),

    /** Undefined if the name has a variable that is not resolved yet, or that only AWS resolves. */
    bucketName(accountId: string): string | undefined {
      // Before the variables are resolved, `resources` can be a `${file(...)}` or a list.
      const given = service.resources?.Resources?.Bucket?.Properties?.BucketName;
      const text = typeof given === "object" ? given["Fn::Sub"] : given;
      if (typeof text !== "string") return undefined;
      const name = text
        .replace(/\${AWS::AccountId}/g, accountId)
        .replace(/\${AWS::Region}/g, aws.getRegion())
        .replace(/\${AWS::StackName}/g, aws.naming.getStackName());
      return name.includes("${") ? undefined : name;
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
