// The project's Serverless Framework plugin: its commands, and the hooks that bundle the source.
//
// Commands are imported only when they run. They use lib/ and handlers/, and a syntax error there
// must not stop `remove`, or hide esbuild's message.

import { bundle, bundleAndWatch } from "../build/bundle.ts";
import type { LocalInvocation } from "../local/invocation.ts";
import { findCommandLineError } from "./command-line.ts";
import type { Command, Options, Serverless } from "./framework.ts";
import { findStageOrParamError } from "./stage-and-params.ts";

export class OneNineGrid {
  readonly commands: Record<string, Command> = {
    smoke: {
      usage: "Send the sample puzzles to a deployed stage, over HTTP and through the bucket",
      lifecycleEvents: ["run"],
      options: {
        wait: { type: "string", usage: "Seconds to wait for the bucket's answers (default: 60)" },
      },
    },
    replay: {
      usage: "Invoke the batch function again on each event in the failure queue",
      lifecycleEvents: ["run"],
      options: { local: { type: "boolean", usage: "Use the local stack that npm start runs" } },
    },
    invoke: {
      commands: {
        local: {
          options: {
            inputs: { type: "string", usage: "Folder with the files for the local bucket" },
          },
        },
      },
    },
  };

  readonly hooks: Record<string, () => unknown> = {
    "before:package:createDeploymentArtifacts": () => this.withoutStackTrace(bundle()),
    "before:deploy:function:packageFunction": () => this.withoutStackTrace(bundle()),
    "before:deploy:function:deploy": () => this.keepDeployedRole(),
    // `offline` and `offline start` have separate lifecycles.
    "before:offline:start": () => this.serveEdits(),
    "before:offline:start:init": () => this.serveEdits(),

    initialize: () => this.prepareLocalInvocation(),
    "before:invoke:local:invoke": () =>
      this.withoutStackTrace(this.localInvocation?.startLocalS3()),
    "after:invoke:local:invoke": () => this.localInvocation?.printAnswers(),
    finalize: () => this.localInvocation?.stopLocalS3(),
    error: () => this.localInvocation?.stopLocalS3(),

    "smoke:run": async () =>
      (await import("../operate/smoke/index.ts")).smoke(this.serverless, this.options),
    "replay:run": async () =>
      (await import("../operate/replay.ts")).replay(this.serverless, this.options),
  };

  private readonly serverless: Serverless;
  private readonly options: Options;
  private localInvocation: LocalInvocation | undefined;

  constructor(serverless: Serverless, options: Options) {
    this.serverless = serverless;
    this.options = options;
  }

  /** Checks the command line. A hook would be too late: the framework's first hook calls AWS. */
  asyncInit(): void {
    const { serverless, options } = this;
    if (serverless.processedInput.isHelpRequest) return;
    const message = findCommandLineError(serverless) ?? findStageOrParamError(serverless, options);
    if (message) throw new serverless.classes.Error(message);
  }

  /** `deploy function` fails on a role without a RoleName, and adding one would replace the role. */
  private keepDeployedRole(): void {
    this.serverless.service.getFunction(String(this.options.function)).role = undefined;
  }

  private serveEdits(): Promise<void> {
    const reload = (): Promise<void> =>
      this.serverless.pluginManager.spawn("offline:functionsUpdated");
    return this.withoutStackTrace(bundleAndWatch(reload));
  }

  /** Runs before `invoke local` starts, because its first step already looks for credentials. */
  private async prepareLocalInvocation(): Promise<void> {
    if (this.serverless.processedInput.commands.join(" ") !== "invoke local") return;
    await this.withoutStackTrace(bundle());
    const { LocalInvocation } = await import("../local/invocation.ts");
    this.localInvocation = new LocalInvocation(this.serverless.getProvider("aws"), this.options);
  }

  /** The framework prints a stack trace for any error that is not of its own class. */
  private async withoutStackTrace(work: Promise<unknown> | undefined): Promise<void> {
    try {
      await work;
    } catch (error) {
      throw new this.serverless.classes.Error((error as Error).message);
    }
  }
}
