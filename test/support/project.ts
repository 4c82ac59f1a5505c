import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { temporaryFolder } from "./folder.ts";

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

/** A copy of the project that a test may edit. It has no dist/, and shares node_modules. */
export function copyProject({ withModules = true, whenDone = undefined } = {}) {
  const cwd = temporaryFolder(whenDone);
  for (const name of readdirSync(".").filter((entry) => !NOT_COPIED.includes(entry))) {
    cpSync(name, path.join(cwd, name), { recursive: true });
  }
  if (withModules) {
    symlinkSync(path.resolve("node_modules"), path.join(cwd, "node_modules"), "junction");
  }
  const edit = (name, pattern, replacement) => {
    const before = readFileSync(path.join(cwd, name), "utf8");
    expect(before).toMatch(pattern);
    writeFileSync(path.join(cwd, name), before.replace(pattern, replacement));
  };
  const restore = (name) => cpSync(name, path.join(cwd, name));
  return { cwd, edit, restore };
}
