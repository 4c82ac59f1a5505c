import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { BUCKET } from "../../../../tools/local/settings.ts";
import { startStorage } from "../../../../tools/local/storage.ts";
import { waitForObject } from "../../../../tools/operate/smoke/wait-for-object.ts";
import { serverless } from "../../../support/command.ts";
import { startMockAws } from "../../../support/mock-aws.ts";
import { copyProject } from "../../../support/project.ts";
import { startS3Proxy } from "../../../support/s3-proxy.ts";

const storage = await startStorage();
const s3 = await startS3Proxy(storage.endpoint);
const aws = await startMockAws({ stack: "one-nine-grid-prod", region: "us-east-1" });
afterAll(() => Promise.all([aws.stop(), s3.stop(), storage.stop()]));
beforeEach(() => {
  aws.reset();
  s3.requests = [];
});

const { cwd } = copyProject({ whenDone: afterAll });
const run = (line) => serverless(line.split(" "), { cwd, env: aws.environment(s3.url) });
const read = (file) => readFileSync(path.join(cwd, file), "utf8");
const write = (file, text) => writeFileSync(path.join(cwd, file), text);
const EMAIL = "a-rather-long-address@example.com";

await run(`package -s prod --param auth=none --param alarmEmail=${EMAIL} -p open`);
await run("package -s prod -p closed");

async function expectRefused(line, words) {
  const { status, stdout } = await run(line);
  expect(stdout).toMatch(words);
  expect([status, aws.changes(), s3.requests]).toEqual([1, [], []]);
}

/** Deploys, and returns the template that the change set was made from. */
async function templateSentBy(line) {
  let template = "";
  aws.intercept = async (call) => {
    if (call !== "CreateChangeSet") return;
    const url = new URLSearchParams(aws.calls.at(-1).body).get("TemplateURL");
    template = await waitForObject(storage.s3, BUCKET, url.split(`${BUCKET}/`)[1]);
  };
  const { status, stdout } = await run(line);
  expect(status, stdout).toBe(0);
  return JSON.parse(template);
}

test.each([
  ["-p open -s test", /"prod".*"test".*package again/],
  ["-p open", /"prod".*"dev"/],
  ["-p open -s prod -r eu-west-1", /"us-east-1".*"eu-west-1"/],
  ["-p open -s prod --param auth=iam", /auth.*"none".*"iam"/],
  ["-p closed -s prod --param auth=none", /auth.*"iam".*"none"/],
  ["-p open -s prod --param alarmEmail=", RegExp(`"${EMAIL}".*""`)],
  ["-p closed -s prod --param alarmEmail=a\x9b", /"a\\u009b"/],
])("deploy %j is refused with both values", (options, words) =>
  expectRefused(`deploy ${options}`, words),
);

test("a package of another service is refused", async () => {
  write("walks.yml", read("serverless.yml").replace(/^service: .*/, "service: walks"));
  await expectRefused("deploy -c walks.yml -p open -s prod", /"one-nine-grid-prod".*"walks-prod"/);
});

test("a missing package is not replaced by what an earlier command left", async () => {
  await run("package -s prod --param auth=none");
  await expectRefused("deploy -s prod -p missing", /missing/);
});

test.each([
  ["open", ""],
  ["open", ` --param alarmEmail=${EMAIL} --param auth=none`],
  ["closed", " --region us-east-1 --param auth=iam --param alarmEmail="],
])("the package %s is sent as it is, with the options %j", async (folder, options) => {
  const packaged = JSON.parse(read(`${folder}/cloudformation-template-update-stack.json`));
  expect(await templateSentBy(`deploy -s prod -p ${folder}${options}`)).toEqual(packaged);
});

test("a package from a release that recorded no parameters deploys without them", async () => {
  await run("package -s prod -p old");
  const state = JSON.parse(read("old/serverless-state.json"));
  delete state.service.packagedParams;
  write("old/serverless-state.json", JSON.stringify(state));
  await expectRefused("deploy -s prod -p old --param auth=none", /no record.*package again/);
  expect(await templateSentBy("deploy -s prod -p old")).toHaveProperty("Resources");
});

test("an empty alarmEmail subscribes no one", async () => {
  const { Conditions } = await templateSentBy("deploy -s prod --param alarmEmail=");
  expect(Conditions.HasAlarmEmail).toEqual({ "Fn::Not": [{ "Fn::Equals": ["", ""] }] });
});

test.each([
  ["after:package:finalize", ""],
  ["after:aws:common:moveArtifactsToTemp:move", " -p closed"],
])("if another deployment replaces .serverless/ at %s, nothing is sent", (hook, options) => {
  // A second plugin acts as the other deployment, so that the moment is the same in every run.
  const replace = `require("node:fs").cpSync("open", ".serverless", { recursive: true })`;
  write("other.cjs", `module.exports = class { hooks = { "${hook}": () => ${replace} } }`);
  write("raced.yml", read("serverless.yml").replace("  - serverless-offline", "  - ./other.cjs"));
  return expectRefused(`deploy -c raced.yml -s prod${options}`, /\.serverless.*checkout/);
});

test.each([
  [" --param auth=none", true],
  ["", false],
])("deploy function%s updates the code, and warns: %s", async (options, warns) => {
  const { status, stderr } = await run(`deploy function -f http -s prod${options}`);
  expect([status, /--param.*no effect/.test(stderr)]).toEqual([0, warns]);
  expect(aws.changes()).toContainEqual(expect.stringMatching(/prod-http\/code$/));
});
