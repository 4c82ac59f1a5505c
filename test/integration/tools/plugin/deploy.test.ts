import { afterAll, describe, expect, test } from "vitest";
import { BUCKET, SERVICE } from "../../../../tools/local/settings.ts";
import { startDeployableAccount } from "../../../support/deployable.ts";
import { ACCOUNT } from "../../../support/mock-aws.ts";
import {
  copyProject,
  prefixAnswers,
  SYNTAX_ERROR,
  SYNTAX_ERROR_MESSAGE,
} from "../../../support/project.ts";

const account = await startDeployableAccount();
const { aws, s3, live, liveAnswer, uploadedKeys } = account;
const project = copyProject({ whenDone: afterAll });
const succeed = (line) => account.succeed(project, line);
/** The settings that `deploy function` has sent for a function. */
const settingsSentFor = (name) =>
  JSON.parse(aws.calls.find(({ call }) => call.endsWith(`prod-${name}/configuration`)).body);

await succeed("package --param auth=none --package older");
await succeed("deploy --param auth=none --param alarmEmail=");
const firstDeployment = { template: live.template, time: live.timestamp() };
await succeed("deploy");

test("a fresh clone deploys its source, and an empty --param is empty in the template", async () => {
  expect(await liveAnswer()).toBe("17");
  expect(firstDeployment.template.Resources.AlarmEmail.Properties.Endpoint).toBe("");
});

describe("a deployment that equals the newest upload", () => {
  test.each([
    ["a rollback", `rollback --timestamp ${firstDeployment.time} --param auth=none`],
    ["an older package", "deploy --package older"],
  ])("closes the route that %s opened", async (_, line) => {
    await succeed(line);
    expect(live.authorization()).toBe("NONE");
    await succeed("deploy");
    expect(live.authorization()).toBe("AWS_IAM");
  });

  test("replaces the code that deploy function sent", async () => {
    const edit = prefixAnswers("edited");
    project.edit(...edit);
    const { stderr } = await succeed("deploy function -f http");
    expect(await liveAnswer()).toBe("edited17");
    expect(stderr).not.toContain("no effect");
    expect(settingsSentFor("http")).not.toHaveProperty("Role");

    project.restore(edit[0]);
    await succeed("deploy");
    expect(await liveAnswer()).toBe("17");
  });
});

test("a package that is older than five uploads keeps its zips, also when it is sent again", async () => {
  const newer = [1, 2, 3, 4, 5, 6].map((day) => new Date(Date.now() + day * 86_400_000));
  const keys = newer.map((time) => `serverless/${SERVICE}/prod/${+time}-${time.toISOString()}/a`);
  for (const Key of keys) await s3.putObject({ Bucket: BUCKET, Key, Body: "zip" });

  for (const options of ["", "", " --force"]) {
    await succeed(`deploy --package older${options}`);
    expect(live.authorization()).toBe("NONE");
    expect(await uploadedKeys()).toEqual(expect.arrayContaining(live.zipKeys()));
  }
  expect(aws.changes().filter((call) => call === "CreateChangeSet")).toHaveLength(3);
  expect(aws.changes().filter((call) => call === "ExecuteChangeSet")).toHaveLength(1);
  // Other old uploads are still deleted.
  expect(await uploadedKeys()).not.toContain(keys[0]);
});

describe.each(["provider.iam.role", "provider.role"])("deploy function, with %s,", (key) => {
  const SHARED_ROLE = `arn:aws:iam::${ACCOUNT}:role/shared`;
  async function deployFunction(name) {
    const owner = copyProject();
    owner.configure({ [key]: SHARED_ROLE });
    await account.succeed(owner, `deploy function -f ${name}`);
  }

  test("sends no role for a function that has its own", async () => {
    await deployFunction("http");
    expect(settingsSentFor("http")).not.toHaveProperty("Role");
  });

  test("sends that role for a function that has none", async () => {
    await deployFunction("batch");
    expect(settingsSentFor("batch").Role).toBe(SHARED_ROLE);
  });
});

test("deploy function warns that it ignores --param", async () => {
  const { stderr } = await succeed("deploy function -f http --param auth=none");
  expect(stderr).toMatch(/--param.*no effect/);
  expect(aws.changes()).toContainEqual(expect.stringMatching(/prod-http\/code$/));
});

test.each(["deploy", "deploy function -f http"])("%s stops at a syntax error", (line) => {
  const broken = copyProject();
  broken.edit(...SYNTAX_ERROR);
  return account.expectRefused(broken, line, SYNTAX_ERROR_MESSAGE);
});

test("deploy stops if the framework does not call the hook that closes the routes", () => {
  const outdated = copyProject();
  outdated.edit("tools/plugin/framework/deploy.ts", ":saveServiceState", ":unknownToTheFramework");
  return account.expectRefused(
    outdated,
    "deploy",
    /HttpApiRoutePostSolve has no AuthorizationType/,
  );
});
