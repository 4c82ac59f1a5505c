import { existsSync, globSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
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

/** Matches "node_modules/@aws-sdk/client-s3/index.js" and "node_modules/aws4/aws4.js". */
const AWS_LIBRARY = /node_modules\/(@aws-sdk|aws-sdk|aws4)\//;

/** The files that a bundle can import. An editor's backup, such as "http.ts~", does not match. */
const SOURCE_FILES = "{handlers,lib}/**/*.{ts,mts,cts,js,mjs,cjs,json,txt}";

export interface Bundles {
  /** The bundles that import no AWS client or signer, such as "dist/http.cjs". */
  readonly withoutAwsLibrary: string[];
}

/**
 * Bundles each handlers/NAME.ts into dist/NAME.cjs. If the source does not compile, esbuild prints
 * the errors, and dist/ stays as it is.
 */
export async function bundle(): Promise<Bundles> {
  const { outputFiles, metafile } = await build({
    ...BUNDLE_OPTIONS,
    // Unlike esbuild's own glob, this skips hidden files, such as the "._http.ts" that macOS leaves.
    entryPoints: globSync("handlers/*.ts"),
    outdir: "dist",
    write: false,
    metafile: true,
  }).catch((cause) => {
    throw new Error(cause.errors ? "The source does not compile." : cause.message, { cause });
  });
  const changed = outputFiles.filter(
    ({ path, contents }) => !existsSync(path) || !readFileSync(path).equals(contents),
  );
  mkdirSync("dist", { recursive: true });
  for (const { path, contents, text } of changed) {
    // Renaming is atomic, so a running local stack never loads half a file.
    const temporaryPath = `${path}.${process.pid}`;
    writeFileSync(temporaryPath, contents, { mode: text.startsWith("#!") ? 0o777 : 0o666 });
    renameSync(temporaryPath, path);
  }
  const withoutAwsLibrary = Object.entries(metafile.outputs)
    .filter(([, { inputs }]) => !Object.keys(inputs).some((input) => AWS_LIBRARY.test(input)))
    .map(([file]) => file);
  return { withoutAwsLibrary };
}

/** Bundles now, and then in the background after each edit. */
export async function bundleAndWatch(onChange: () => Promise<void>): Promise<void> {
  const firstBuild = bundle();
  watchFiles([SOURCE_FILES], async () => {
    try {
      await firstBuild;
      await bundle();
      // Reload even if dist/ was up to date: another command may have bundled the edit first.
      await onChange();
      console.error("Rebuilt after an edit.");
    } catch (error) {
      console.error(`${(error as Error).message} The last good build is still served.`);
    }
  });
  await firstBuild;
}

/** Turns "dist/http.handler" into "dist/http.cjs". Undefined if no such bundle is built. */
export function bundleOf(handler = ""): string | undefined {
  const name = /^dist\/([^./]+)\.\w+$/.exec(handler)?.[1];
  return name && existsSync(`handlers/${name}.ts`) ? `dist/${name}.cjs` : undefined;
}
