// Every packaging command writes and deletes the same folder, so one could send the other's code.

import { WORK_FOLDER } from "./framework/index.ts";

/** A running command renews its lock. An older lock was left by a killed or suspended command. */
const STALE_MS = 10_000;

let held: Promise<unknown> | undefined;

/** Takes the lock until this process ends. Throws if another process has it. */
export async function lockWorkFolder(): Promise<void> {
  held ??= takeLock();
  await held;
}

async function takeLock(): Promise<void> {
  // Imported only here, because it adds signal handlers, which `smoke` and `replay` set themselves.
  const { lock } = await import("proper-lockfile");
  try {
    await lock(WORK_FOLDER, { realpath: false, stale: STALE_MS, onCompromised: exitWithoutLock });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
    const found = "Another command is packaging or deploying in this checkout, so nothing was run";
    throw new Error(
      `${found}: wait for it to end, or for ${STALE_MS / 1_000} seconds if it was killed.`,
    );
  }
}

function exitWithoutLock(): never {
  const found = `This command has lost its lock on ${WORK_FOLDER}/, and was stopped`;
  console.error(`${found}: run it again, once no other is packaging or deploying.`);
  process.exit(1);
}
