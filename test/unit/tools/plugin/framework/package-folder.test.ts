import { symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import {
  addPrebuiltZips,
  unambiguousPath,
  useZipsIn,
} from "../../../../../tools/plugin/framework/package-folder.ts";
import { workInFolderWith } from "../../../../support/folder.ts";

workInFolderWith(
  ".serverless/serverless-state.json",
  ".serverless/http.zip",
  "out/own.zip",
  "out/http.zip",
);
symlinkSync(path.resolve(".serverless"), "link", "junction");

test.each([
  ".serverless",
  ".serverless/",
  "./.serverless//",
  ".serverless/.",
  "link",
  `${path.resolve(".serverless")}/`,
])("%s is the work folder", (folder) => {
  expect(unambiguousPath(folder)).toBe(".serverless");
});

test.each(["out", "new/out", "job/.serverless", "prod.serverless", ".serverless-prod"])(
  "%s is not taken for the work folder",
  (folder) => {
    expect(unambiguousPath(folder)).toBe(path.normalize(`${folder}/`));
  },
);

test.each([".", "..", ".serverless/prod", "link/prod"])(
  "%s is refused, because the framework would delete it",
  (folder) => {
    expect(() => unambiguousPath(folder)).toThrow("a folder of its own");
  },
);

test.each([
  ["/first/checkout/.serverless/http.zip", path.resolve("out/http.zip")],
  ["C:\\first\\.serverless\\http.zip", path.resolve("out/http.zip")],
  ["build/own.zip", path.resolve("out/own.zip")],
])("the zip %s of a function or a layer is sent from %s", (before, after) => {
  const stateWith = (artifact) => ({
    service: {
      functions: { a: { package: { artifact } }, image: {} },
      layers: { b: { package: { artifact } } },
    },
  });
  let state = stateWith(before);
  const writeFileSync = (_, written) => {
    state = written;
  };
  useZipsIn({ utils: { readFileSync: () => structuredClone(state), writeFileSync } }, "out");
  expect(state).toEqual(stateWith(after));
});

test("a package with no copy of a prebuilt zip is refused, even if the original exists", () => {
  const state = { service: { functions: { a: { package: { artifact: "out/own.zip" } } } } };
  const serverless = { utils: { readFileSync: () => state } };
  expect(() => useZipsIn(serverless, ".serverless")).toThrow(/no own\.zip.*package again/);
});

test("a prebuilt zip with the name of another zip is refused", () => {
  const functions = { a: { package: { artifact: "out/http.zip" } } };
  expect(() => addPrebuiltZips({ functions })).toThrow(/same file name.*http\.zip/);
});
