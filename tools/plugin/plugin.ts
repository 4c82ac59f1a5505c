// The project's Serverless Framework plugin: its commands and hooks.
//
// Code that uses lib/ or handlers/ is imported only when it runs. A syntax error there must not
// stop `remove`, or hide esbuild's message.

import { bundle, bundleAndWatch, bundleOf } from "../build/bundle.ts";
import { shellOption } from "../operate/advice.ts";
import { runInterruptible } from "../operate/interrupt.ts";
import { checkCommandLine } from "./command-line.ts";
import {
  adapt,
  type Framework,
  type Hooks,
  type Options,
  type Serverless,
} from "./framework/index.ts";
import type { Invocation } from "./invoke-local.ts";
import { checkPackage } from "./package-check.ts";
import { checkStageAndParams, commandLineParams } from "./stage-and-params.ts";

const wait = { type: "string", usage: "Seconds to wait for the bucket's answers (default: 60)" };
const local = { type: "boolean", usage: "Use the local stack that npm start runs" };
const inputs = { type: "string", usage: "Folder with the files for the local bucket" };

export class OneNineGrid {
  readonly hooks: Hooks = {};
  readonly commands = {
    smoke: {
      usage: "Send the sample puzzles to a deployed stage, over HTTP and through the bucket",
      lifecycleEvents: ["run"],
      options: { wait },
    },
    replay: {
      usage: "Invoke the batch function again on each event in the failure queue",
      lifecycleEvents: ["run"],
      options: { local },
    },
    invoke: { commands: { local: { options: { inputs } } } },
  };

  constructor(serverless: Serverless, options: Options) {
    const framework = adapt(serverless, options);
    const reportingErrors = (hook: () => unknown) => async (): Promise<void> => {
      try {
        await hook();
      } catch (error) {
        throw framework.userError(await printable((error as Error).message));
      }
    };
    const checkEarly = reportingErrors(() => check(framework, options));
    framework.beforeAnyCall(this, checkEarly);
    for (const [name, hook] of Object.entries(hooksOf(framework, options))) {
      this.hooks[name] = reportingErrors(hook);
    }
  }
}

function check(framework: Framework, options: Options): void {
  checkCommandLine(framework);
  checkStageAndParams(framework, commandLineParams(options));
  framework.allowEmptyParams();
}

function hooksOf(framework: Framework, options: Options): Hooks {
  const serveEdits = (): Promise<void> => bundleAndWatch(() => framework.reloadOffline());
  const bundleFunctions = async (): Promise<void> => {
    await bundle();
    for (const definition of framework.functions()) {
      const file = bundleOf(definition.handler);
      if (file) definition.package = { patterns: [file, `${file}.map`], ...definition.package };
    }
  };
  let invocation: Invocation | undefined;
  return {
    async initialize() {
      // Checked again, so that the command still stops if a new framework skips the early check.
      check(framework, options);
      if (framework.command !== "invoke local") return;
      await bundle();
      invocation = (await import("./invoke-local.ts")).prepareInvocation(framework, options);
    },
    "before:invoke:local:invoke": () => invocation?.before(),
    "after:invoke:local:invoke": () => invocation?.after(),
    finalize: () => invocation?.stop(),
    error: () => invocation?.stop(),

    "before:package:createDeploymentArtifacts": bundleFunctions,
    "before:deploy:function:packageFunction": bundleFunctions,
    "before:deploy:function:deploy"() {
      // The framework fails on a role without a RoleName, and adding one would replace the role.
      framework.getFunction(options.function).role = undefined;
      if (options.param) console.warn("Warning: --param has no effect on deploy function.");
    },
    "before:package:finalize"() {
      framework.saveParams({ ...framework.declaredParams(), ...commandLineParams(options) });
    },
    ...framework.deployHooks((found) =>
      checkPackage(found, framework.deployment(), commandLineParams(options)),
    ),
    // `offline` and `offline start` have separate lifecycles.
    "before:offline:start": serveEdits,
    "before:offline:start:init": serveEdits,

    async "after:remove:remove"() {
      const { stage, region, profile } = framework.deployment();
      const bucket = await framework.bucketName();
      console.log(`The bucket ${bucket} is kept, and blocks the next deployment of ${stage}.`);
      console.log("To delete it, with all its objects:");
      const target = shellOption("region", region) + shellOption("profile", profile);
      console.log(await printable(`  aws s3 rb s3://${bucket} --force${target}`));
    },
    "smoke:run": () =>
      runInterruptible(async (interrupt) => {
        const { smoke } = await import("../operate/smoke/index.ts");
        await smoke(framework.deployment(), interrupt, options.wait);
      }),
    "replay:run": () =>
      runInterruptible(async (interrupt) => {
        if (options.local) return (await import("../local/replay.ts")).replayLocal(interrupt);
        const { replayStage } = await import("../operate/replay.ts");
        const { name } = framework.getFunction("batch");
        await replayStage(framework.deployment(), framework.queueName(), name, interrupt);
      }),
  };
}

/** Escapes the user's text. If lib/ does not compile, it keeps only printable ASCII. */
async function printable(text: string): Promise<string> {
  const messages = await import("../../lib/messages.ts").catch(() => undefined);
  return messages?.printable(text) ?? text.replace(/[^ -~]/g, "?");
}
