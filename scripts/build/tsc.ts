import { fileURLToPath } from "node:url";

/** The compiler's script, for Node to run. On Windows `tsc` is a shim that only a shell can start. */
export const TSC = fileURLToPath(
  new URL("bin/tsc", import.meta.resolve("typescript/package.json")),
);
