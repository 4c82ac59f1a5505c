import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";
import { bundle } from "./bundle.ts";

/** The compiler's script, for Node to run. On Windows, `tsc` is a shim that needs a shell. */
export const TSC = path.resolve("node_modules/typescript/bin/tsc");

/** Writes the three bundles and the library to dist/. */
export async function buildDist(): Promise<void> {
  await bundle();
  rmSync("dist/lib", { recursive: true, force: true });
  execFileSync(process.execPath, [TSC, "--project", "tsconfig.library.json"], { stdio: "inherit" });
}
