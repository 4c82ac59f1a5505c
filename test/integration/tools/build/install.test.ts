import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { localEnvironment, UNUSED_ENDPOINT } from "../../../../tools/local/settings.ts";
import { shell } from "../../../support/command.ts";
import { copyProject } from "../../../support/project.ts";

const env = localEnvironment(UNUSED_ENDPOINT);
const REMEDY = "npm ci --ignore-scripts=false --include=dev";
/** Matches esbuild, and tools' own files such as ".package-lock.json" and ".vite-temp". */
const NOT_LINKED = /^(esbuild|\..*-.*)$/;

function expectOneLine({ status, stderr }, words) {
  // npm 12 adds lines of its own.
  const lines = stderr.split("\n").filter((line) => !/^npm (warn|notice) /.test(line));
  expect([status, lines]).toEqual([1, [expect.stringContaining(words), ""]]);
  expect(stderr).toContain(REMEDY);
}

test.each([
  ["NODE_ENV=production", "", { NODE_ENV: "production" }],
  ["--omit=dev", "--omit=dev", {}],
])("npm ci with %s installs Node and esbuild", async (_, option, changes) => {
  const { cwd } = copyProject({ withModules: false });
  const line = `npm ci --dry-run --ignore-scripts --offline ${option}`;
  const { stdout } = await shell(line, { cwd, env: { ...env, ...changes } });
  expect(stdout).toMatch(/^add node \d/m);
  expect(stdout).toMatch(/^add esbuild \d/m);
});

const forNode99 = copyProject({ whenDone: afterAll });
forNode99.edit("package.json", /"node": "\^\d+/, '"node": "^99');

const withoutEsbuild = copyProject({ withModules: false, whenDone: afterAll });
const modules = path.join(withoutEsbuild.cwd, "node_modules");
mkdirSync(modules);
for (const name of readdirSync("node_modules").filter((one) => !NOT_LINKED.test(one))) {
  symlinkSync(path.resolve("node_modules", name), path.join(modules, name), "junction");
}

describe.each([
  "npx serverless package",
  "npm run --silent prepare",
  "npm start --silent",
  "npm run --silent invoke:batch",
  "npm test --silent",
])("%s says in one line what to do", (line) => {
  test("on a Node that is too old", async () => {
    expectOneLine(await shell(line, { cwd: forNode99.cwd, env }), "Node 99");
  });

  test("without esbuild", async () => {
    expectOneLine(await shell(line, { cwd: withoutEsbuild.cwd, env }), "esbuild");
  });
});
