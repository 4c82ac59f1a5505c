import { expect, test } from "vitest";
import {
  isExcludedSetting,
  localEnvironment,
  UNUSED_ENDPOINT,
} from "../../../../tools/local/settings.ts";
import { inProcess } from "../../../support/in-process.ts";

const localNames = () => Object.keys(localEnvironment(UNUSED_ENDPOINT));

test.each([
  "AWS_PROFILE",
  "npm_config_stage",
  "proxy",
  "HTTP_PROXY",
  "https_proxy",
  "all_proxy",
  "NO_PROXY",
  "NODE_USE_ENV_PROXY",
  "FORCE_COLOR",
  "NO_COLOR",
])("the local stack does not get the user's %s", async (name) => {
  await inProcess({ [name]: "1" }, () => expect(localNames()).not.toContain(name));
});

test.each(["PATH", "DATABASE_PROXY", "ROUTE_COLOR"])("the local stack gets %s", async (name) => {
  await inProcess({ [name]: "1" }, () => expect(localNames()).toContain(name));
});

test("the tests get none of those settings either", () => {
  // `npm test` always sets some of npm's.
  expect(Object.keys(process.env).filter(isExcludedSetting)).toEqual([]);
});
