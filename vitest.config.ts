import path from "node:path";
import { defineConfig } from "vitest/config";
import "./tools/build/check-install.cjs";

const common = { setupFiles: ["test/support/seed.ts"], testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    projects: [
      { test: { ...common, name: "unit", dir: "test/unit" } },
      {
        test: {
          ...common,
          name: "integration",
          dir: "test/integration",
          // Most of a command's start is spent on compiling the framework.
          env: { NODE_COMPILE_CACHE: path.resolve("node_modules/.cache/node") },
          globalSetup: ["test/support/build.ts"],
        },
      },
    ],
  },
});
