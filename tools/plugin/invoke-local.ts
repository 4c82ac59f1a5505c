import path from "node:path";
import { usesAws } from "../build/bundle.ts";
import { namesLocalBucket, printAnswers, serveInputs } from "../local/invocation.ts";
import { CREDENTIALS } from "../local/settings.ts";
import type { Storage } from "../local/storage.ts";
import type { Framework, Hooks, Options } from "./framework.ts";

/** The steps around `invoke local`. `options.data` has the event once the framework has read it. */
export function prepareInvocation(framework: Framework, options: Options): Hooks {
  const needsAws = usesAws(framework.getFunction(options.function).handler);
  const folder = options.inputs ?? (options.path ? path.dirname(options.path) : "events");
  let storage: Storage | undefined;
  process.setSourceMapsEnabled(true);
  // Loading real credentials can call AWS, so it is skipped if the function cannot need them.
  framework.useCredentialsIf(() => !needsAws || namesLocalBucket(options.data), CREDENTIALS);
  return {
    async before() {
      if (!needsAws || !namesLocalBucket(options.data)) return;
      storage = await serveInputs(options.data, folder);
    },
    // If the function failed, the framework has printed its error and set the exit code.
    after: () => storage && !process.exitCode && printAnswers(options.data, storage),
    stop: () => storage?.stop(),
  };
}
