import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { watchFiles } from "../../../../tools/build/watch-files.ts";
import { temporaryFolder } from "../../../support/folder.ts";

function watchNewFolder() {
  const folder = temporaryFolder();
  const at = (name) => path.join(folder, name);
  writeFileSync(at("a.ts"), "old");
  return { at, nextChange: watchFiles([at("**/*.ts")]) };
}

const CHANGES = {
  "an edit": (at) => writeFileSync(at("a.ts"), "edited"),
  "a deleted file": (at) => rmSync(at("a.ts")),
  "a file in a new folder": (at) => {
    mkdirSync(at("new"));
    writeFileSync(at("new/b.ts"), "");
  },
  "a save by renaming, with the same size": async (at) => {
    // File times are coarse.
    await sleep(50);
    writeFileSync(at("a.tmp"), "new");
    renameSync(at("a.tmp"), at("a.ts"));
  },
};

test.each(Object.entries(CHANGES))("%s is reported, even before the wait", async (_, change) => {
  const { at, nextChange } = watchNewFolder();
  await change(at);
  await expect(nextChange()).resolves.toBeUndefined();
});

test("a change is reported once, and a file that does not match is ignored", async () => {
  const { at, nextChange } = watchNewFolder();
  CHANGES["an edit"](at);
  await nextChange();

  writeFileSync(at("notes.txt"), "");
  const next = nextChange().then(() => "changed");
  expect(await Promise.race([next, sleep(600, "unchanged")])).toBe("unchanged");
  CHANGES["a deleted file"](at);
  expect(await next).toBe("changed");
});
