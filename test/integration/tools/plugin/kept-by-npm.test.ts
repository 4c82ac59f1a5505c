// Real npm runs the project's scripts here, with a program in place of the framework that prints
// what it received. That is then checked in process.

import path from "node:path";
import { afterAll, expect, test } from "vitest";
import manifest from "../../../../package.json" with { type: "json" };
import { localEnvironment, UNUSED_ENDPOINT } from "../../../../tools/local/settings.ts";
import { shell } from "../../../support/command.ts";
import { refusalOf } from "../../../support/command-line.ts";
import { temporaryFolder, writeFileIn } from "../../../support/folder.ts";

const cwd = temporaryFolder(afterAll);
writeFileIn(cwd, "print.js", "console.log(JSON.stringify([process.argv.slice(2), process.env]))");
writeFileIn(
  cwd,
  "package.json",
  JSON.stringify(manifest).replaceAll('"serverless ', '"node print.js '),
);
writeFileIn(cwd, "npmrc", "loglevel=verbose\nforce=true\n");

async function runNpm(typed, changes) {
  const env = { ...localEnvironment(UNUSED_ENDPOINT), ...changes };
  const { status, stdout, stderr } = await shell(`npm ${typed}`, { cwd, env });
  if (status !== 0) return { refusal: stderr };
  const [words, received] = JSON.parse(stdout.trim().split("\n").at(-1));
  return { line: words.join(" "), refusal: await refusalOf(words, received) };
}

test.each([
  ["run remove -r eu-west-1", "--region"],
  ["run remove --stage=", "--stage"],
  ["run remove --region=", "--region"],
  ["run remove --stage a --aws-profile b", "--aws-profile"],
  ["run remove --stage=prod -- --stage dev --verbose", "--stage"],
  ["run deploy --param auth=none", "--param"],
  ["run deploy --param=auth=none --param=alarmEmail=a@b.c -- --param auth=none", "--param"],
  ["run deploy --conceal", "--conceal"],
  ["run deploy -f http", '"http"'],
  ["run deploy -p out", '"out"'],
  ["run deploy --package=out", "--package"],
  ["run remove -s prod", '"prod"'],
  ["run remove -c other.yml", "--config"],
  ["run replay --profile=ops", "--aws-profile"],
])("npm %s is refused, naming %s", async (typed, name) => {
  // npm 12 refuses an unknown option itself.
  expect((await runNpm(typed)).refusal).toMatch(RegExp(`${name}.*after --|EUNKNOWNCONFIG`));
});

test.each([
  ["run deploy", "deploy"],
  ["run --silent remove", "remove"],
  ["run package -- -p out", "package -p out"],
  ["run deploy -- --stage prod --param a=b --verbose", "deploy --stage prod --param a=b --verbose"],
  ["run smoke -- --stage prod --region us-east-1", "smoke --stage prod --region us-east-1"],
  ["run deploy --verbose --force", "deploy"],
])("npm %s runs %s", async (typed, line) => {
  expect(await runNpm(typed)).toEqual({ line, refusal: undefined });
});

test("a script may pass on the options that npm kept", async () => {
  const kept = { npm_config_stage: "prod", npm_config_param: "alarmEmail=" };
  const line = "deploy -s=prod --param alarmEmail=";
  expect(await runNpm(`run ${line.replace(" ", " -- ")}`, kept)).toEqual({ line });
});

test("a setting from .npmrc is not taken for a typed option", async () => {
  const npmrc = { npm_config_userconfig: path.join(cwd, "npmrc") };
  expect(await runNpm("run deploy", npmrc)).toEqual({ line: "deploy" });
});
