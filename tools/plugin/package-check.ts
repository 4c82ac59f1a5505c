import type { Framework, Hooks, Options } from "./framework.ts";
import { commandLineParams } from "./stage-and-params.ts";

/** `deploy` sends any template that it finds in .serverless/. These hooks stop a wrong one. */
export function packageCheckHooks(framework: Framework, options: Options): Hooks {
  let expectedTemplate: string | undefined;
  return {
    "before:package:finalize"() {
      framework.saveParams({ ...framework.declaredParams(), ...commandLineParams(options) });
    },
    "after:package:finalize": () => (expectedTemplate = framework.template()),
    // `deploy --package` runs this hook in place of the two above.
    "before:aws:common:moveArtifactsToTemp:move"() {
      const packaged = framework.readPackage(options.package);
      const { stage, region, stackName } = framework.deployment();
      checkSame("--stage", packaged.stage, stage);
      checkSame("--region", packaged.region, region);
      checkSame("the stack", packaged.stackName, stackName);
      for (const [name, value] of Object.entries(commandLineParams(options))) {
        checkSame(`--param ${name}`, packaged.params[name]?.toString(), value);
      }
      expectedTemplate = packaged.template;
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
