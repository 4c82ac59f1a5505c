import type { Deployment } from "../operate/target.ts";
import type { Package, Params } from "./framework/index.ts";

/** Throws if the package was made for another stack, or with another value of a typed parameter. */
export function checkPackage(found: Package, wanted: Deployment, typed: Params): void {
  checkSame("--stage", found.stage, wanted.stage);
  checkSame("--region", found.region, wanted.region);
  checkSame("the stack", found.stackName, wanted.stackName);
  for (const [name, value] of Object.entries(typed)) {
    checkSame(`--param ${name}`, found.params[name]?.toString(), value);
  }
}

function checkSame(name: string, packaged: string | undefined, wanted: string): void {
  if (packaged === wanted) return;
  const found = `For ${name}, the package has ${JSON.stringify(packaged) ?? "no record"}`;
  const advice = "so nothing was deployed: package again, with the options of the deployment";
  throw new Error(`${found} and this command has ${JSON.stringify(wanted)}, ${advice}.`);
}
