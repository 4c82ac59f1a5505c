import { globSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 250;

/**
 * Returns a function that waits until a matching file is added, changed or deleted. A change that
 * is made between two calls counts too.
 *
 * This replaces esbuild's watch mode, whose process never exits if its parent is killed while busy.
 */
export function watchFiles(patterns: string[]): () => Promise<void> {
  let seen = snapshot(patterns);
  return async () => {
    const before = seen;
    while (seen === before) {
      await sleep(POLL_MS, undefined, { ref: false });
      seen = snapshot(patterns);
    }
  };
}

function snapshot(patterns: string[]): string {
  const versions = globSync(patterns).map((file) => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return [file, stats?.ctimeMs, stats?.size];
  });
  return JSON.stringify(versions);
}
