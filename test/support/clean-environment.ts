import { isInheritedSetting } from "../../tools/local/settings.ts";

/** Runs before any worker starts, so that no test, and no process that it starts, gets these. */
export function setup() {
  for (const name of Object.keys(process.env).filter(isInheritedSetting)) delete process.env[name];
}
