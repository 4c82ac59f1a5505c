// The project's Serverless Framework plugin: its commands and hooks.
//
// Code that uses lib/ or handlers/ is imported only when it runs. A syntax error there must not
// stop `remove`, or hide esbuild's message.

import { runInterruptible } from "../operate/interrupt.ts";
import { checkCommand } from "./checks.ts";
import {
  adapt,
  type Framework,
  type Hooks,
  type Options,
  type Serverless,
} from "./framework/index.ts";
import { bundleFunctions, serveEdits } from "./function-code.ts";
import type { Invocation } from "./invoke-local.ts";
import { describeKeptBucket } from "./kept-bucket.ts";
import { checkDeployment, checkRollback } from "./live-check.ts";
import { restoreLocalEnvironment, restoreLocalFunctions } from "./local-stack.ts";
import { checkPackage } from "./package-check.ts";
import { authorizeRoutes, checkRoutesAuthorized, warnOfOpenRoutes } from "./routes.ts";
import { commandLineParams } from "./stage-and-params.ts";
import { lockWorkFolder } from "./work-lock.ts";

const PACKAGING_COMMANDS = ["package", "deploy", "deploy function"];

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
    const prepareEarly = reportingErrors(framework, () => prepare(framework, options));
    framework.beforeAnyCall(this, prepareEarly);
    for (const [name, hook] of Object.entries(hooksOf(framework, options))) {
      this.hooks[name] = reportingErrors(framework, hook);
    }
  }
}

/** Makes the framework print a step's error as one line, without a stack trace. */
function reportingErrors<Args extends unknown[]>(
  framework: Framework,
  step: (...args: Args) => unknown,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    try {
      await step(...args);
    } catch (error) {
      throw framework.userError(await printable((error as Error).message));
    }
  };
}

async function prepare(framework: Framework, options: Options): Promise<void> {
  await restoreLocalEnvironment();
  checkCommand(framework, options);
  framework.allowEmptyParams();
  if (PACKAGING_COMMANDS.includes(framework.command)) await lockWorkFolder();
}

function hooksOf(framework: Framework, options: Options): Hooks {
  let invocation: Invocation | undefined;
  return {
    async initialize() {
      // Repeated, because the variables in serverless.yml are resolved only now.
      await prepare(framework, options);
      await restoreLocalFunctions(framework);
      if (framework.command !== "invoke local") return;
      const bundles = await bundleFunctions(framework);
      const { prepareInvocation } = await import("./invoke-local.ts");
      invocation = prepareInvocation(framework, options, bundles);
    },
    "before:invoke:local:invoke": () => invocation?.before(),
    "after:invoke:local:invoke": () => invocation?.after(),
    finalize: () => invocation?.stop(),
    error: () => invocation?.stop(),

    // `offline` and `offline start` have separate lifecycles.
    "before:offline:start": () => serveEdits(framework),
    "before:offline:start:init": () => serveEdits(framework),
    // Plain `offline` has no hook that runs once its server has started.
    "after:offline:start:init": () => framework.limitOfflineRequests(),

    ...packageAndDeployHooks(framework, options),
    ...operatingHooks(framework, options),
  };
}

function packageAndDeployHooks(framework: Framework, options: Options): Hooks {
  const typed = commandLineParams(options);
  return {
    "before:package:createDeploymentArtifacts": () => bundleFunctions(framework),
    "before:package:compileEvents"() {
      warnOfOpenRoutes(framework.functions(), framework.defaultAuthorizationType());
    },
    "before:package:finalize"() {
      framework.saveParams({ ...framework.declaredParams(), ...typed });
    },
    ...framework.deployHooks({
      // Other commands can package too, as `invoke local --docker` does.
      beforePackage: lockWorkFolder,
      finishTemplate: (template) => authorizeRoutes(template, framework.defaultAuthorizationType()),
      checkTemplate: checkRoutesAuthorized,
      checkPackage: (found) => checkPackage(found, framework.deployment(), typed),
      async beforeDeploy(next) {
        const { readLiveTemplate } = await import("./stored-templates.ts");
        checkDeployment(await readLiveTemplate(framework.deployment()), next, typed);
      },
      beforeRollback: reportingErrors(framework, async (upload) => {
        const { readLiveTemplate, readUploadedTemplate } = await import("./stored-templates.ts");
        const aws = framework.deployment();
        checkRollback(await readLiveTemplate(aws), await readUploadedTemplate(aws, upload), typed);
      }),
    }),

    "before:deploy:function:packageFunction": () => bundleFunctions(framework),
    "before:deploy:function:deploy"() {
      // The framework fails on a role without a RoleName, and adding one would replace the role.
      framework.keepOwnRole(options.function);
      if (options.param) console.warn("Warning: --param has no effect on deploy function.");
    },
  };
}

function operatingHooks(framework: Framework, options: Options): Hooks {
  return {
    async "after:remove:remove"() {
      const bucket = framework.bucketName(await framework.accountId());
      for (const line of describeKeptBucket(framework.deployment(), bucket)) {
        console.log(await printable(line));
      }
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
