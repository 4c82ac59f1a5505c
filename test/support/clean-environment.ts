import { isExcludedSetting } from "../../tools/local/settings.ts";

/** Removes the user's settings before any worker starts, so no test or child process gets them. */
export function setup() {
  for (const name of Object.keys(process.env).filter(isExcludedSetting)) delete process.env[name];
}
