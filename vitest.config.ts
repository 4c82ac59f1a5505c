import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import "./tools/build/check-install.cjs";

const common = {
  // macOS may leave a hidden "._NAME.test.ts" beside each test.
  exclude: ["**/.*"],
  setupFiles: ["test/support/seed.ts"],
  // These only end a test that has failed, so they are long enough for a very busy machine.
  expect: { poll: { timeout: 120_000, interval: 100 } },
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

export default defineConfig({
  test: {
    // More workers than cores, because a test often waits for a server or a timeout.
    maxWorkers: availableParallelism() + 1,
    globalSetup: ["test/support/clean-environment.ts"],
    projects: [
      // Unit tests leave no state behind, so their files can share the modules that are loaded.
      { test: { ...common, name: "unit", isolate: false, dir: "test/unit" } },
      {
        test: {
          ...common,
          name: "integration",
          dir: "test/integration",
          globalSetup: ["test/support/build-once.ts"],
        },
      },
    ],
  },
});
