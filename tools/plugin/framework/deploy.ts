import type { Hooks, Options, Serverless, StoredObject, Template } from "./internals.ts";
import {
  addPrebuiltZips,
  type Package,
  readPackage,
  unambiguousPath,
  useZipsIn,
  WORK_FOLDER,
} from "./package-folder.ts";

export interface DeploySteps {
  /** Runs before the work folder is emptied. */
  beforePackage(): Promise<void>;
  /** Gets the template once it has the `resources` of serverless.yml, and may change it. */
  finishTemplate(template: Template): void;
  /** Gets the template as it was saved. Unlike the step above, this runs in a public hook. */
  checkTemplate(template: Template): void;
  /** Gets the package of a `deploy --package`, before anything is changed. */
  checkPackage(found: Package): void;
  /** Gets the template of any `deploy`, before anything on AWS is changed. */
  beforeDeploy(template: Template): Promise<void>;
  /** Gets the uploaded template that `rollback` has chosen, before the stack is changed. */
  beforeRollback(template: StoredObject): Promise<void>;
}

/** Hooks that correct `package`, `deploy` and `rollback`, so that the stack becomes what was described. */
export function deployHooks(serverless: Serverless, options: Options, steps: DeploySteps): Hooks {
  const { service } = serverless;
  let folder = WORK_FOLDER;
  const resolveFolder = (): void => {
    const given = options.package ?? service.package.path;
    if (given) options.package = folder = unambiguousPath(given);
  };
  return {
    // `package` and a plain `deploy` run these three hooks.
    async "before:package:cleanup"() {
      await steps.beforePackage();
      resolveFolder();
    },
    "before:aws:package:finalize:saveServiceState"() {
      steps.finishTemplate(service.provider.compiledCloudFormationTemplate);
      addPrebuiltZips(service);
    },
    "after:package:finalize"() {
      steps.checkTemplate(service.provider.compiledCloudFormationTemplate);
    },

    // `deploy --package` runs these two instead.
    "before:aws:common:moveArtifactsToTemp:move"() {
      resolveFolder();
      steps.checkPackage(readPackage(serverless, folder));
    },
    "after:aws:common:moveArtifactsToTemp:move": () => useZipsIn(serverless, folder),

    // The framework's own hook has loaded the work folder by now, and nothing on AWS has changed.
    async "before:deploy:deploy"() {
      await steps.beforeDeploy(service.provider.compiledCloudFormationTemplate);
      // Without this, the framework skips if its newest upload is the same, which may not be live.
      options.force = true;
      keepLiveUpload(serverless);
    },
    "before:deploy:finalize"() {
      // If either is set, the framework takes the work folder for a copy, and deletes it.
      if (folder === WORK_FOLDER) options.package = service.package.path = undefined;
    },

    "before:rollback:initialize": () => interceptRollback(serverless, steps.beforeRollback),
  };
}

/** `rollback` has no hook between choosing its upload and updating the stack. */
function interceptRollback(serverless: Serverless, check: DeploySteps["beforeRollback"]): void {
  const rollback = serverless.pluginManager.plugins.find((plugin) => "setStackToUpdate" in plugin);
  if (!rollback) throw new Error("The framework has changed: no plugin rolls back.");
  const updateStack = rollback.updateStack.bind(rollback);
  rollback.updateStack = async () => {
    const file = serverless.getProvider("aws").naming.getCompiledTemplateS3Suffix();
    const Key = `${serverless.service.package.artifactDirectoryName}/${file}`;
    await check({ Bucket: rollback.bucketName, Key });
    return updateStack();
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
