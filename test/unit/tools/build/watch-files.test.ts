import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { watchFiles } from "../../../../tools/build/watch-files.ts";
import { temporaryFolder } from "../../../support/folder.ts";

function watchNewFolder() {
  const folder = temporaryFolder();
  const at = (name) => path.join(folder, name);
  writeFileSync(at("a.ts"), "old");
  const listener = vi.fn();
  watchFiles([at("**/*.ts")], listener);
  const calls = expect.poll(() => listener.mock.calls.length);
  return { at, listener, calls };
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

test.each(Object.entries(CHANGES))("%s is reported", async (_, change) => {
  const { at, calls } = watchNewFolder();
  await change(at);
  await calls.toBe(1);
});

test("a change is reported once, and a file that does not match is ignored", async () => {
  const { at, listener, calls } = watchNewFolder();
  CHANGES["an edit"](at);
  await calls.toBe(1);
  writeFileSync(at("notes.txt"), "");
  await sleep(600);
  expect(listener).toHaveBeenCalledOnce();
});

test("a change that is made while the listener runs is reported after it", async () => {
  const { at, listener, calls } = watchNewFolder();
  listener.mockImplementationOnce(() => CHANGES["a deleted file"](at));
  CHANGES["an edit"](at);
  await calls.toBe(2);
});
