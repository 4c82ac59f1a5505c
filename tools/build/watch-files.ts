import { globSync, statSync } from "node:fs";

const POLL_MS = 250;

/**
 * Calls `listener` after a matching file is added, changed or deleted, one call at a time.
 * This replaces esbuild's watch mode, whose process never exits if its parent is killed while busy.
 */
export function watchFiles(patterns: string[], listener: () => unknown): void {
  const versionOf = (file: string): string => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return `${file} ${stats?.ctimeMs} ${stats?.size}`;
  };
  const poll = async (before?: string): Promise<void> => {
    const now = globSync(patterns).map(versionOf).join("\n");
    if (before !== undefined && now !== before) await listener();
    setTimeout(poll, POLL_MS, now).unref();
  };
  void poll();
}
