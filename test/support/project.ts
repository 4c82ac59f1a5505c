import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import path from "node:path";
import { afterAll, expect } from "vitest";
import { parseDocument } from "yaml";
import { isExcludedSetting, SERVICE } from "../../tools/local/settings.ts";
import { temporaryFolder, workIn, writeFileIn } from "./folder.ts";

const ROOT = process.cwd();
/** Only these are copied for a test of the tools, because an owner may add files such as .env. */
const SOURCE = [
  "events",
  "handlers",
  "lib",
  "tools",
  ".npmrc",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "vitest.config.ts",
];
const NOT_COPIED = [".git", ".serverless", ".serverless.lock", "dist", "node_modules", "test"];
/** Matches ".env" and ".env.prod". */
const ENV_FILE = /^\.env(\.|$)/;
/** Matches "export AWS_PROFILE=ops". */
const ASSIGNMENT = /^ *(?:export +)?(\w+) *=.*/gm;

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
 * A copy of the source that a test may edit, with the tests' own serverless.yml and no dist/.
 * Unless `withBatch`, its batch function is empty, because bundling the AWS SDK takes half a second.
 */
export function copyProject({ withBatch = false, ...options } = {}) {
  const project = copyOf(SOURCE, options);
  if (!withBatch) project.write("handlers/batch.ts", "export const handler = async () => {};");
  project.write("serverless.yml", readFileSync(path.join(ROOT, "test/support/serverless.yml")));
  project.configure({ service: SERVICE });
  return project;
}

/** Runs the rest of the test file, and every command that it starts, in such a copy. */
export function workInProjectCopy(options) {
  workIn(copyProject({ ...options, whenDone: afterAll }).cwd);
}

/** A copy of the checkout as it is, with the owner's serverless.yml and whatever that needs. */
export function copyCheckout(options) {
  const names = readdirSync(ROOT).filter((name) => !NOT_COPIED.includes(name));
  const checkout = copyOf(names, options);
  const isEnvFile = (name) => ENV_FILE.test(name) && statSync(path.join(ROOT, name)).isFile();
  const withoutSetting = (line, name) => (isExcludedSetting(name) ? "" : line);
  // The framework would load the owner's AWS and proxy settings from these files.
  for (const file of names.filter(isEnvFile)) {
    checkout.write(file, checkout.read(file).replace(ASSIGNMENT, withoutSetting));
  }
  return checkout;
}

function copyOf(names, { withModules = true, whenDone = undefined } = {}) {
  const parent = temporaryFolder(whenDone);
  const cwd = path.join(parent, "project");
  const copyOriginal = (name) =>
    cpSync(path.join(ROOT, name), path.join(cwd, name), { recursive: true });
  for (const name of names) copyOriginal(name);
  // One folder up, Node finds the link, and the framework does not search it for files to pack.
  if (withModules) {
    symlinkSync(path.join(ROOT, "node_modules"), path.join(parent, "node_modules"), "junction");
  }

  const read = (name) => readFileSync(path.join(cwd, name), "utf8");
  const write = (name, content) => writeFileIn(cwd, name, content);
  const edit = (name, pattern, replacement) => {
    expect(read(name)).toMatch(pattern);
    write(name, read(name).replace(pattern, replacement));
  };
  /** Sets keys of serverless.yml, as in { "provider.profile": "ops" }, and saves it as `name`. */
  const configure = (settings, name = "serverless.yml") => {
    const document = parseDocument(read("serverless.yml"));
    for (const [key, value] of Object.entries(settings)) document.setIn(key.split("."), value);
    write(name, String(document));
  };
  return { cwd, read, write, edit, restore: copyOriginal, configure };
}
