import { mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { buildDist } from "../../tools/build/dist.ts";

/** Builds dist/, and makes the commands that the tests start quicker to load. */
export async function setup() {
  await buildDist();
  const cache = mkdtempDisposableSync(path.join(tmpdir(), "compile-cache-"));
  process.env.NODE_COMPILE_CACHE = cache.path;
  return cache.remove;
}
