import type { Hooks, Options, Serverless, Template } from "./internals.ts";
import {
  addPrebuiltZips,
  type Package,
  readPackage,
  unambiguousPath,
  useZipsIn,
  WORK_FOLDER,
} from "./package-folder.ts";

export interface DeploySteps {
  /** Gets the template once it has the `resources` of serverless.yml, and may change it. */
  finishTemplate(template: Template): void;
  /** Gets the template as it was saved. Unlike the step above, this runs in a public hook. */
  checkTemplate(template: Template): void;
  /** Gets the package of a `deploy --package`, before anything is changed. */
  checkPackage(found: Package): void;
}

/** Hooks that correct `package` and `deploy`, so that the stack becomes what was described. */
export function deployHooks(serverless: Serverless, options: Options, steps: DeploySteps): Hooks {
  const { service } = serverless;
  const template = (): string => JSON.stringify(service.provider.compiledCloudFormationTemplate);
  let folder = WORK_FOLDER;
  let expectedTemplate: string | undefined;
  const resolveFolder = (): void => {
    const given = options.package ?? service.package.path;
    if (given) options.package = folder = unambiguousPath(given);
  };
  return {
    // `package` and a plain `deploy` run these three hooks.
    "before:package:cleanup": resolveFolder,
    "before:aws:package:finalize:saveServiceState"() {
      steps.finishTemplate(service.provider.compiledCloudFormationTemplate);
      addPrebuiltZips(service);
    },
    "after:package:finalize"() {
      steps.checkTemplate(service.provider.compiledCloudFormationTemplate);
      expectedTemplate = template();
    },

    // `deploy --package` runs these two instead.
    "before:aws:common:moveArtifactsToTemp:move"() {
      resolveFolder();
      const found = readPackage(serverless, folder);
      steps.checkPackage(found);
      expectedTemplate = found.template;
    },
    "after:aws:common:moveArtifactsToTemp:move": () => useZipsIn(serverless, folder),

    // The framework's own hook has loaded the work folder by now, and nothing on AWS has changed.
    "before:deploy:deploy"() {
      if (template() !== expectedTemplate) {
        const found = `Another command has replaced ${WORK_FOLDER}/, so nothing was deployed`;
        throw new Error(`${found}: give each deployment a checkout of its own.`);
      }
      // Without this, the framework skips if its newest upload is the same, which may not be live.
      options.force = true;
      keepLiveUpload(serverless);
    },
    "before:deploy:finalize"() {
      // If either is set, the framework takes the work folder for a copy, and deletes it.
      if (folder === WORK_FOLDER) options.package = service.package.path = undefined;
    },
  };
}

/**
 * The framework deletes its own upload if the stack did not change, or if five uploads are newer.
 * Both can happen with a package, and the live template then names zips that no longer exist.
 */
function keepLiveUpload({ service, pluginManager }: Serverless): void {
  const cleaner = pluginManager.plugins.find((plugin) => "cleanupS3Bucket" in plugin);
  if (!cleaner) throw new Error("The framework has changed: no plugin cleans up its uploads.");
  const remove = cleaner.removeObjects.bind(cleaner);
  const live = `${service.package.artifactDirectoryName}/`;
  cleaner.removeObjects = (objects) => remove(objects.filter(({ Key }) => !Key.startsWith(live)));
}
