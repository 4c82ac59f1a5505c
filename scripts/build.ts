import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { BUNDLE_OPTIONS } from "../plugin/bundle.ts";
import { TSC } from "./build/tsc.ts";

rmSync("dist", { recursive: true, force: true });
const options = { ...BUNDLE_OPTIONS, outdir: "dist" };
await build({ ...options, entryPoints: ["handlers/batch.ts", "handlers/cli.ts"] });
// Short names that are restored on loading: smaller, but too slow for a bundle with the SDK.
await build({
  ...options,
  entryPoints: ["handlers/http.ts"],
  minifyIdentifiers: true,
  keepNames: true,
});
execFileSync(process.execPath, [TSC, "--project", "tsconfig.library.json"], { stdio: "inherit" });
