import path from "node:path";
import { type Bundles, bundleOf } from "../build/bundle.ts";
import { namesLocalBucket, printAnswers, serveInputs } from "../local/invocation.ts";
import { CREDENTIALS, checkServiceName } from "../local/settings.ts";
import type { Storage } from "../local/storage.ts";
import type { Framework, Options } from "./framework/index.ts";

/** The steps around `invoke local`. */
export interface Invocation {
  before(): Promise<void>;
  after(): Promise<void>;
  stop(): Promise<void>;
}

/** `options.data` has the event only once the framework has read it, which is after this call. */
export function prepareInvocation(
  framework: Framework,
  options: Options,
  { withoutAwsLibrary }: Bundles,
): Invocation {
  const file = bundleOf(framework.getFunction(options.function).handler);
  // Code that is not bundled here may use anything.
  const needsAws = !file || !withoutAwsLibrary.includes(file);
  if (needsAws) checkServiceName();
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
    async after() {
      // If the function failed, the framework has printed its error and set the exit code.
      if (storage && !process.exitCode) await printAnswers(options.data, storage);
    },
    stop: async () => storage?.stop(),
  };
}
