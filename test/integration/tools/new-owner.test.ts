// The edits that an owner makes to the project. Each one works, or stops the command with its cause.

import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { BUCKET } from "../../../tools/local/settings.ts";
import { node, serverless } from "../../support/command.ts";
import { ACCOUNT, stackOf, startMockAws } from "../../support/mock-aws.ts";
import { copyProject } from "../../support/project.ts";

// The owner's own account, which none of these commands may call.
const aws = await startMockAws({ region: "us-east-1" });
const env = aws.environment();
afterAll(aws.stop);
beforeEach(() => {
  aws.reset();
  return () => expect(aws.calls).toEqual([]);
});

function ownersProject(options) {
  const project = copyProject(options);
  const { cwd } = project;
  return {
    ...project,
    run: (line) => serverless(line.split(" "), { cwd, env }),
    script: (name, ...args) => node([`tools/scripts/${name}.ts`, ...args], { cwd, env }),
    template: () =>
      JSON.parse(project.read(".serverless/cloudformation-template-update-stack.json")),
  };
}

const refusedWith = (words) => ({ status: 1, stdout: expect.stringMatching(words) });

describe("with added functions, routes and parameters, and a long stack name", () => {
  const { cwd, write, configure, run, template } = ownersProject({ whenDone: afterAll });
  for (const name of ["added", "open"]) {
    write(`handlers/${name}.ts`, 'export const handler = async () => "pong";');
    configure({
      [`functions.${name}`]: {
        handler: `dist/${name}.handler`,
        events: [{ httpApi: `GET /${name}` }],
      },
    });
  }
  write("note.txt", "");
  write("jobs/own.js", "");
  const users = {
    identitySource: "$request.header.Authorization",
    issuerUrl: "a",
    audience: ["a"],
  };
  configure({
    "resources.extensions.HttpApiRouteGetOpen.Properties.AuthorizationType": "NONE",
    "functions.open.package.patterns": ["note.txt"],
    // Keys that are left empty, as after their entries were commented out.
    "functions.added.package": null,
    "functions.batch.package.patterns": null,
    "functions.own": { handler: "jobs/own.handler", package: { patterns: ["jobs/**"] } },
    "provider.httpApi.authorizers": { users },
    "functions.http.events": [
      { httpApi: { method: "POST", path: "/solve", authorizer: { name: "users" } } },
    ],
    "params.prod.size": "small",
    "provider.stackName": "long".repeat(15),
  });

  test.each([
    ["iam", "AWS_IAM"],
    ["none", "NONE"],
  ])("auth=%s governs only the route that names no authorizer", async (auth, type) => {
    expect(await run(`package -s prod --param auth=${auth} --param size=big`)).toMatchObject({
      status: 0,
    });
    const { Resources } = template();
    const typeOf = (route) => Resources[`HttpApiRoute${route}`].Properties.AuthorizationType;
    expect(["GetAdded", "GetOpen", "PostSolve"].map(typeOf)).toEqual([type, "NONE", "JWT"]);

    const filesOf = (name) =>
      Object.keys(unzipSync(readFileSync(path.join(cwd, `.serverless/${name}.zip`))));
    for (const name of ["added", "http", "batch"]) {
      expect(filesOf(name)).toEqual([`dist/${name}.cjs`, `dist/${name}.cjs.map`]);
    }
    expect(filesOf("open")).toEqual(["dist/open.cjs", "dist/open.cjs.map", "note.txt"]);
    expect(filesOf("own")).toEqual(["jobs/own.js"]);
  });

  test("a parameter that is declared for one stage is refused for another", async () => {
    expect(await run("package -s dev --param size=big")).toMatchObject(refusedWith('"size"'));
  });

  test("a new function can be invoked, and is refused once its source is deleted", async () => {
    expect(await run("invoke local -f added")).toMatchObject({ status: 0, stdout: '"pong"\n' });
    rmSync(path.join(cwd, "handlers/added.ts"));
    expect(await run("package")).toMatchObject(refusedWith(/function added.*handlers\/NAME/));
  });
});

test("routes of other kinds without an authorizer are packaged with a warning, and /solve stays closed", async () => {
  const { run, configure, template } = ownersProject();
  configure({
    "functions.http.url": true,
    "functions.batch.events": [{ http: "GET /ping" }, { websocket: "$default" }],
  });
  const { status, stderr } = await run("package");
  const warning = expect.stringMatching(/url of http.*http event of batch.*websocket event/);
  expect([status, stderr.match(/Warning.*/g)]).toEqual([0, [warning]]);
  expect(template().Resources.HttpApiRoutePostSolve.Properties.AuthorizationType).toBe("AWS_IAM");
});

test("the longest stage that fits a bucket name can be packaged", async () => {
  const { run, template } = ownersProject();
  const stage = "a".repeat(63 - `${stackOf("")}-${ACCOUNT}-us-east-1`.length);
  expect(await run(`package --stage ${stage}`)).toMatchObject({ status: 0 });
  expect(template().Resources.Bucket.Properties.BucketName["Fn::Sub"]).toContain(stage);
});

test("a long bucket name is refused, also with a short stack name and a late variable", async () => {
  const { run, configure } = ownersProject();
  configure({
    "provider.stackName": "short",
    "params.prod.team": "a".repeat(45),
    "custom.prefix": `\${param:team}-\${sls:stage}`,
  });
  expect(await run("package -s prod")).toMatchObject(refusedWith(/bucket name.*63/));
});

describe("with a renamed service, a name on batch, and AWS and proxy settings in .env", () => {
  const { write, edit, configure, run, script } = ownersProject({
    withBatch: true,
    whenDone: afterAll,
  });
  configure({
    service: "renamed",
    useDotenv: true,
    "functions.batch.name": "solver",
    "functions.batch.environment.AWS_ENDPOINT_URL": `\${env:OWN_ENDPOINT}`,
    "functions.http.environment": null,
  });
  const toOwnAccount = ["AWS_ENDPOINT_URL_S3", "OWN_ENDPOINT", "HTTP_PROXY"];
  write(
    ".env",
    ["AWS_PROFILE=ops", ...toOwnAccount.map((name) => `${name}=${aws.url}`)].join("\n"),
  );
  const ANSWERED = { status: 0, stdout: expect.stringMatching(/"renamed-local".*\n17\n/s) };

  test("the demo gets every sample's answer over HTTP and through the bucket", async () => {
    const { status, stdout } = await script("demo");
    expect(stdout.match(/(?<= -> ).*/g)).toEqual(["17", "20", "-1", "17", "20", "-1"]);
    expect(status).toBe(0);
  });

  test("the sample event works in the script, and in invoke local once it is edited", async () => {
    expect(await script("invoke", "batch")).toMatchObject(ANSWERED);
    edit("events/s3-upload.json", RegExp(BUCKET, "g"), "renamed-local");
    expect(await run("invoke local -f batch -p events/s3-upload.json")).toMatchObject(ANSWERED);
  });
});

test.each(["Walks", "w".repeat(58)])("the demo stops if the service is %s", async (name) => {
  const { configure, script } = ownersProject();
  configure({ service: name });
  const stderr = expect.stringMatching(/^.*service.*short name of lower-case.*\n$/);
  expect(await script("demo")).toMatchObject({ status: 1, stderr });
});

describe("with a variable as the service's name", () => {
  const { configure, run, script } = ownersProject({ withBatch: true, whenDone: afterAll });
  configure({ service: `\${file(package.json):name}` });
  const CAUSE = /^.*service.*not a variable\.$/m;

  test.each(["demo", "invoke batch"])("the script %s stops in one line", async (line) => {
    const { status, stderr } = await script(...line.split(" "));
    expect([status, stderr.split("\n")]).toEqual([1, [expect.stringMatching(CAUSE), ""]]);
  });

  test.each(["invoke local -f batch -p events/s3-upload.json", "replay --local"])(
    "%s stops",
    async (line) => {
      expect(await run(line)).toMatchObject(refusedWith(CAUSE));
    },
  );
});
