import type { Framework, Hooks, Options } from "./framework.ts";
import { typedParams } from "./stage-and-params.ts";

/** `deploy` sends any template that it finds in .serverless/. These hooks stop a wrong one. */
export function packageCheckHooks(framework: Framework, options: Options): Hooks {
  let expectedTemplate: string | undefined;
  return {
    "before:package:finalize"() {
      framework.saveInPackage({ ...framework.declaredParams(), ...typedParams(options) });
    },
    "after:package:finalize": () => (expectedTemplate = framework.template()),
    // `deploy --package` runs this in place of the two above.
    "before:aws:common:moveArtifactsToTemp:move"() {
      const made = framework.readPackage(options.package);
      const { stage, region, stackName } = framework.deployment();
      checkSame("--stage", made.stage, stage);
      checkSame("--region", made.region, region);
      checkSame("the stack", made.stackName, stackName);
      for (const [name, value] of Object.entries(typedParams(options))) {
        checkSame(`--param ${name}`, made.params[name]?.toString(), value);
      }
      expectedTemplate = made.template;
    },
    // The framework's own hook has loaded .serverless/ by now, and nothing on AWS has changed.
    "before:deploy:deploy"() {
      if (framework.template() === expectedTemplate) return;
      const found = "Another command has replaced .serverless/, so nothing was deployed";
      throw new Error(`${found}: give each deployment a checkout of its own.`);
    },
  };
}

function checkSame(name: string, packaged: string | undefined, wanted: string): void {
  if (packaged === wanted) return;
  const found = `For ${name}, the package has ${JSON.stringify(packaged) ?? "no record"}`;
  const advice = "so nothing was deployed: package again, with the options of the deployment";
  throw new Error(`${found} and this command has ${JSON.stringify(wanted)}, ${advice}.`);
}
