import type { BuildOptions } from "esbuild";

export const BUNDLE_OPTIONS: BuildOptions = {
  bundle: true,
  // Names are kept, so that a logged stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  platform: "node",
  // The installed command has to run on Node 20.
  target: "node20",
  // `serverless invoke local` cannot find a handler in an .mjs file.
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  // The AWS SDK's ES modules can be pruned, which makes the bundle smaller and quicker to load.
  mainFields: ["module", "main"],
};
