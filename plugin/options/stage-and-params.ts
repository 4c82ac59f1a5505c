import { quote } from "../../lib/messages.ts";
import { namesOf } from "../aws/invoke-function.ts";

const LONGEST_BUCKET_NAME = 63;
const ACCOUNT_ID = "123456789012";

/** The little of the framework that is used here. */
interface Framework {
  readonly classes: { Error: new (message: string) => Error };
  readonly processedInput: { commands: string[]; options: { param?: string[] } };
  readonly configurationInput: { params: { default: object } };
  getProvider(name: "aws"): { getStage(): string; getRegion(): string };
}

/** A plugin that stops `package` and `deploy` on options that would fail late, or be ignored. */
export default class CheckOptions {
  // Not in a hook: the framework's own first hook already calls AWS.
  constructor(framework: Framework) {
    const { commands, options } = framework.processedInput;
    // A stack that a bad stage once began must still be removable.
    if (!["package", "deploy"].includes(commands[0])) return;
    const aws = framework.getProvider("aws");
    const known = Object.keys(framework.configurationInput.params.default);
    const fault =
      stageFault(aws.getStage(), aws.getRegion()) ?? paramFault(options.param ?? [], known);
    if (fault) throw new framework.classes.Error(fault);
  }
}

function stageFault(stage: string, region: string): string | undefined {
  const room = LONGEST_BUCKET_NAME - `${namesOf("").stack}-${ACCOUNT_ID}-${region}`.length;
  if (/^[a-z0-9-]+$/.test(stage) && stage.length <= room) return undefined;
  const rule = `use lower-case letters, digits and hyphens, at most ${room} in ${region}`;
  return `The stage ${quote(stage)} cannot be part of a bucket name: ${rule}.`;
}

function paramFault(params: string[], known: string[]): string | undefined {
  const unknown = params.map((param) => param.split("=")[0]).find((name) => !known.includes(name));
  if (unknown === undefined) return undefined;
  return `Unknown --param ${quote(unknown)}: the parameters are ${known.join(" and ")}.`;
}
