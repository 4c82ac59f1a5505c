import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, onTestFinished } from "vitest";

/** A new folder, which is deleted when the test ends, or by another hook such as `afterAll`. */
export function temporaryFolder(whenDone = onTestFinished) {
  const folder = mkdtempSync(path.join(tmpdir(), "one-nine-grid-"));
  whenDone(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Also creates the file's folder. */
export function writeFileIn(folder, name, content = "") {
  mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  writeFileSync(path.join(folder, name), content);
}

/** Runs the rest of the test file in `folder`. */
export function workIn(folder) {
  const previous = process.cwd();
  process.chdir(folder);
  afterAll(() => process.chdir(previous));
}

/** Runs the rest of the test file in a new folder that has these empty files. */
export function workInFolderWith(...files) {
  workIn(temporaryFolder(afterAll));
  for (const file of files) writeFileIn(".", file);
}
