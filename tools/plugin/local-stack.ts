// The local stack starts the framework with its own AWS settings, and with its endpoint in
// ONE_NINE_GRID_ENDPOINT. These steps undo what .env and serverless.yml then add.

import type { Framework } from "./framework/index.ts";

/** With `useDotenv`, the framework loads .env before it loads any plugin. */
export async function restoreLocalEnvironment(): Promise<void> {
  const endpoint = process.env.ONE_NINE_GRID_ENDPOINT;
  if (endpoint) (await import("../local/settings.ts")).useLocalEnvironment(endpoint);
}

export async function restoreLocalFunctions(framework: Framework): Promise<void> {
  if (!process.env.ONE_NINE_GRID_ENDPOINT) return;
  const { BATCH_FUNCTION, isExcludedSetting } = await import("../local/settings.ts");
  framework.removeFunctionVariables(isExcludedSetting);
  // The local trigger invokes this name, whatever name the deployed function has.
  framework.updateFunction("batch", { name: BATCH_FUNCTION });
}
