import { afterAll, expect, test } from "vitest";
import { startDeployableAccount } from "../../../support/deployable.ts";
import { stackOf } from "../../../support/mock-aws.ts";
import { copyProject } from "../../../support/project.ts";
import { failWith } from "../../../support/s3-proxy.ts";

const account = await startDeployableAccount();
const { aws, live, proxy } = account;
const project = copyProject({ whenDone: afterAll });
const succeed = (line) => account.succeed(project, line);
const expectRefused = (line, words) => account.expectRefused(project, line, words);

await succeed("package --package plain");
await succeed("deploy --param auth=none");
const ROLL_BACK_TO_OPEN = `rollback --timestamp ${live.timestamp()}`;

test("a rollback opens a closed route only with auth=none", async () => {
  await succeed("deploy");
  await expectRefused(ROLL_BACK_TO_OPEN, /opens POST \/solve.*--param auth=none/);
  await succeed(`${ROLL_BACK_TO_OPEN} --param auth=none`);
  expect(live.authorization()).toBe("NONE");
});

test.each([`${ROLL_BACK_TO_OPEN} --param auth=none`, "deploy", "deploy --package plain"])(
  "%s removes the alarm address only with an empty alarmEmail",
  async (line) => {
    live.template.Resources.AlarmEmail.Properties.Endpoint = "a@b.example";
    await expectRefused(line, /lose its alarm address a@b\.example/);
    await succeed(`${line} --param alarmEmail=`);
    expect(live.alarmAddress()).toBe("");
  },
);

test.each(["deploy", ROLL_BACK_TO_OPEN])("%s stops if it may not read the live template", (line) =>
  account.expectRefused(project, line, /allow the caller cloudformation:GetTemplate/, () => {
    aws.errors.GetTemplate = [403, "AccessDenied"];
  }),
);

test("a rollback stops if it may not read the old template", () =>
  account.expectRefused(project, ROLL_BACK_TO_OPEN, /allow the caller s3:GetObject/, () => {
    proxy.intercept = (request, response) =>
      request.endsWith("template.json") && failWith(403, response);
  }));

test("a stage that has no stack is deployed", async () => {
  live.template = aws.stack = undefined;
  aws.intercept = (call) => {
    if (call === "CreateChangeSet") aws.stack = stackOf("prod");
  };
  await succeed("deploy --param alarmEmail=first@b.example");
  expect(live.alarmAddress()).toBe("first@b.example");
});

test("a stage is deployed after a failed first deployment, which leaves only the framework's bucket", async () => {
  live.template = { Resources: { ServerlessDeploymentBucket: { Type: "AWS::S3::Bucket" } } };
  await succeed("deploy");
  expect(live.authorization()).toBe("AWS_IAM");
});
