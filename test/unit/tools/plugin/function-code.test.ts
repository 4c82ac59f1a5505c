import { expect, test } from "vitest";
import { packagingOf } from "../../../../tools/plugin/function-code.ts";
import { workInFolderWith } from "../../../support/folder.ts";

workInFolderWith(
  "handlers/ping.ts",
  "handlers/ping.v2.ts",
  "handlers/admin/ping.ts",
  "dist/deleted.cjs",
  "dist/own/job.js",
  "jobs/job.mjs",
  "jobs/report.py",
);

const SHARED = { patterns: ["!**", "note.txt"] };
const functionWith = (handler, ...patterns) => ({ handler, package: { patterns } });

test("a function's own patterns add to its bundle, and cannot remove it", () => {
  expect(packagingOf("ping", functionWith("dist/ping.handler", "a", "!dist/**"), SHARED)).toEqual({
    individually: true,
    patterns: ["dist/ping.cjs.map", "a", "!dist/**", "dist/ping.cjs"],
  });
});

test.each([
  functionWith("dist/admin/ping.handler"),
  functionWith("handlers/ping.handler"),
  functionWith("handlers/ping.handler", "handlers/**"),
  functionWith("dist/ping.v2.handler"),
  functionWith("dist/deleted.handler", "dist/**"),
  functionWith("jobs/job.handler"),
  functionWith("jobs/job.handler", "jobs/**", "!**/*.mjs"),
  functionWith("jobs/missing.handler", "jobs/**"),
  { handler: "jobs/report.main", runtime: "python3.13" },
])("%j is refused, with the function's name and the rule", (definition) => {
  expect(() => packagingOf("added", definition, SHARED)).toThrow(/added.*handlers\/NAME\.ts/);
});

test.each([
  [functionWith("jobs/job.handler", "jobs/job.mjs"), SHARED],
  [functionWith("./jobs/job.handler", "./jobs/**"), SHARED],
  [functionWith("dist/own/job.handler", "dist/own/**"), SHARED],
  [functionWith("jobs/job.handler"), { patterns: ["!**", "jobs/*"] }],
  [functionWith("jobs/job.handler"), {}],
  [{ ...functionWith("jobs.report.main", "jobs/*.py"), runtime: "python3.13" }, SHARED],
])("%j brings its own code", (definition, shared) => {
  const packaging = { ...definition.package, individually: true };
  expect(packagingOf("added", definition, shared)).toEqual(packaging);
});

test.each([
  [{ handler: "dist/a.handler", package: { artifact: "a.zip" } }, SHARED, { artifact: "a.zip" }],
  [{ handler: "dist/ping.handler" }, { artifact: "all.zip" }, { artifact: "all.zip" }],
  [{ image: "ping" }, SHARED, {}],
])("%j is prebuilt", (definition, shared, packaging) => {
  expect(packagingOf("added", definition, shared)).toEqual(packaging);
});
