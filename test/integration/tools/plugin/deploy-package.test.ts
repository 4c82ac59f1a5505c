import { cpSync, existsSync, rmSync } from "node:fs";
import path from "node:path";
import { strToU8, zipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { startDeployableAccount } from "../../../support/deployable.ts";
import { stackOf } from "../../../support/mock-aws.ts";
import { copyProject, prefixAnswers } from "../../../support/project.ts";

const { live, liveAnswer, succeed, expectRefused } = await startDeployableAccount();
const TEMPLATE = "cloudformation-template-update-stack.json";
const PREBUILT = Buffer.from(zipSync({ "own.js": strToU8("exports.handler = () => {};") }));

// One checkout makes the package "open". It then builds other code, and loses the prebuilt zip.
const builder = copyProject({ whenDone: afterAll });
builder.write("own.zip", PREBUILT);
const own = { handler: "own.handler", package: { artifact: "own.zip" } };
builder.configure({ "functions.own": own }, "own.yml");
builder.edit(...prefixAnswers("packaged"));
await succeed(
  builder,
  "package -c own.yml --param auth=none --param alarmEmail=a@b.example -p open",
);
rmSync(path.join(builder.cwd, "own.zip"));
builder.edit(...prefixAnswers("later"));
await succeed(builder, "package -p .serverless/");

const checkout = copyProject({ whenDone: afterAll });
const fetchPackage = (from, to) =>
  cpSync(path.join(builder.cwd, from), path.join(checkout.cwd, to), { recursive: true });
fetchPackage("open", "open");
fetchPackage(".serverless", "closed");

test("a package is sent as it is, with its own zips, from another checkout", async () => {
  const { stderr } = await succeed(checkout, "deploy -p open --param auth=none");
  expect(stderr).not.toContain("Warning");
  expect(live.template).toEqual(JSON.parse(checkout.read(`open/${TEMPLATE}`)));
  expect(await liveAnswer()).toBe("packaged17");
  expect(live.zips.get(`${stackOf("prod")}-own`)).toEqual(PREBUILT);
});

test("a package in .serverless/ is deployed, and is still there afterwards", async () => {
  await succeed(builder, "deploy -p .serverless/ --param auth=iam --param alarmEmail=");
  expect(live.template).toEqual(JSON.parse(builder.read(`.serverless/${TEMPLATE}`)));
  expect(await liveAnswer()).toBe("later17");
  expect(existsSync(path.join(builder.cwd, ".serverless/http.zip"))).toBe(true);
});

test("a package with no record of its parameters is refused", () => {
  fetchPackage("open", "old");
  checkout.edit("old/serverless-state.json", '"packagedParams"', '"unknown"');
  return expectRefused(checkout, "deploy -p old", /no record of its parameters.*package again/);
});

test("a package is deployed from a folder with the name that the framework takes for its own", async () => {
  fetchPackage("open", "job/.serverless");
  await succeed(checkout, "deploy -p job/.serverless");
  expect([live.authorization(), await liveAnswer()]).toEqual(["NONE", "packaged17"]);
});

test("a package that lacks a zip is not completed from the checkout that made it", () => {
  fetchPackage(".serverless", "partial");
  rmSync(path.join(checkout.cwd, "partial/http.zip"));
  return expectRefused(checkout, "deploy -p partial", /http\.zip.*package again/);
});

test("a package with another value of a parameter is refused, with both values", () =>
  expectRefused(checkout, "deploy -p closed --param alarmEmail=a\x9b", /Email.*"".*"a\\u009b"/));

test("a package of another service is refused", () => {
  checkout.configure({ service: "other" }, "other.yml");
  const words = RegExp(`"${stackOf("prod")}".*"other-prod"`);
  return expectRefused(checkout, "deploy -c other.yml -p open", words);
});

test("a missing package is not replaced by what an earlier command left", () =>
  expectRefused(builder, "deploy -p missing", /missing/));
