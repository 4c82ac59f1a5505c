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
          globalSetup: ["test/support/build.ts"],
        },
      },
    ],
  },
});
