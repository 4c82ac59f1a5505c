import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, type OutputFile } from "esbuild";
import { watchFiles } from "./watch-files.ts";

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
  write: false,
} satisfies BuildOptions;

const SOURCES = ["handlers/**/*.ts", "lib/**/*.ts"];

/**
 * Bundles each handler into dist/, and returns true if a bundle changed. If the source does not
 * compile, esbuild prints the errors, and dist/ stays as it is.
 */
export async function bundle(): Promise<boolean> {
  const { outputFiles } = await build(HANDLERS).catch((cause) => {
    throw new Error(cause.errors ? "The source does not compile." : cause.message, { cause });
  });
  return writeChangedFiles(outputFiles);
}

/** Bundles now, and then in the background after each edit. */
export async function bundleAndWatch(onChange: () => Promise<void>): Promise<void> {
  const nextEdit = watchFiles(SOURCES);
  await bundle();
  void rebuildAfterEach(nextEdit, onChange);
}

async function rebuildAfterEach(
  nextEdit: () => Promise<void>,
  onChange: () => Promise<void>,
): Promise<never> {
  for (;;) {
    await nextEdit();
    try {
      if (!(await bundle())) continue;
      await onChange();
      console.error("Rebuilt after an edit.");
    } catch (error) {
      console.error(`${(error as Error).message} The last good build is still served.`);
    }
  }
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
