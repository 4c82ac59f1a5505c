import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, context, type OutputFile, type Plugin } from "esbuild";

export const BUNDLE_OPTIONS = {
  bundle: true,
  // Identifiers are not minified, so that a stack trace has the source's function names.
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: true,
  // A stack trace needs only file names and lines, and a smaller map loads faster.
  sourcesContent: false,
  platform: "node",
  // The installed command has to run on Node 20.
  target: "node20",
  // `serverless invoke local` cannot find a handler in an .mjs file.
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  // The AWS SDK's ES modules can be tree-shaken, which makes the bundle smaller and faster to load.
  mainFields: ["module", "main"],
} satisfies BuildOptions;

const HANDLERS = {
  ...BUNDLE_OPTIONS,
  entryPoints: ["handlers/http.ts", "handlers/batch.ts", "handlers/cli.ts"],
  outdir: "dist",
  // esbuild would delete the last good bundles when a rebuild fails.
  write: false,
} satisfies BuildOptions;

/** Bundles each handler into dist/. If the source does not compile, esbuild prints the errors. */
export async function bundle(): Promise<void> {
  const { outputFiles } = await build(HANDLERS).catch((cause) => {
    throw new Error(cause.errors ? "The source does not compile." : cause.message, { cause });
  });
  writeChangedFiles(outputFiles);
}

/** Bundles now and after each edit. An edit that does not compile leaves dist/ as it is. */
export async function bundleAndWatch(onChange: () => Promise<void>): Promise<void> {
  await bundle();
  const writeAfterRebuild: Plugin = {
    name: "write-after-rebuild",
    setup: ({ onEnd }) =>
      onEnd(async ({ errors, outputFiles = [] }) => {
        if (errors.length > 0) {
          console.error("The source does not compile. The last good build is still served.");
        } else if (writeChangedFiles(outputFiles)) {
          await onChange();
          console.error("Rebuilt after an edit.");
        }
      }),
  };
  await (await context({ ...HANDLERS, plugins: [writeAfterRebuild] })).watch();
}

/** Returns true if any file changed. */
function writeChangedFiles(files: OutputFile[]): boolean {
  const changed = files.filter(
    ({ path, contents }) => !existsSync(path) || !readFileSync(path).equals(contents),
  );
  mkdirSync(HANDLERS.outdir, { recursive: true });
  for (const { path, contents, text } of changed) {
    // Renaming is atomic, so a running local stack never loads half a file.
    const temporaryPath = `${path}.${process.pid}`;
    writeFileSync(temporaryPath, contents, { mode: text.startsWith("#!") ? 0o777 : 0o666 });
    renameSync(temporaryPath, path);
  }
  return changed.length > 0;
}
