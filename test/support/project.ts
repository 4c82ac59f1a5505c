import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { temporaryFolder, writeFileIn } from "./folder.ts";

const NOT_COPIED = [".git", ".serverless", "dist", "node_modules", "test"];

/** Makes the text answer start with `prefix`, so that a test can tell which source was bundled. */
export const prefixAnswers = (prefix) => [
  "lib/write/formats.ts",
  /`\w*(?=\$\{fewestMoves)/,
  `\`${prefix}`,
];
/** The plugin's commands import this file too, which must not hide esbuild's message. */
export const SYNTAX_ERROR = ["lib/messages.ts", /^/, "const = ;\n"];
export const SYNTAX_ERROR_MESSAGE = /Expected identifier but found "=".*lib.messages\.ts:1:6/s;

/**
 * A copy of the project that a test may edit. It has no dist/. The shared node_modules is linked
 * one folder up, where Node finds it, and where the framework does not search it for files to pack.
 * Unless `withBatch`, its batch function is empty, because bundling the AWS SDK takes half a second.
 */
export function copyProject({ withModules = true, withBatch = false, whenDone = undefined } = {}) {
  const parent = temporaryFolder(whenDone);
  const cwd = path.join(parent, "project");
  for (const name of readdirSync(".").filter((entry) => !NOT_COPIED.includes(entry))) {
    cpSync(name, path.join(cwd, name), { recursive: true });
  }
  if (withModules) {
    symlinkSync(path.resolve("node_modules"), path.join(parent, "node_modules"), "junction");
  }
  const read = (name) => readFileSync(path.join(cwd, name), "utf8");
  const write = (name, content) => writeFileIn(cwd, name, content);
  if (!withBatch) write("handlers/batch.ts", "export const handler = async () => {};");
  const edit = (name, pattern, replacement) => {
    expect(read(name)).toMatch(pattern);
    write(name, read(name).replace(pattern, replacement));
  };
  const restore = (name) => cpSync(name, path.join(cwd, name));
  return { cwd, read, write, edit, restore };
}
