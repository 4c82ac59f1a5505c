// The edits that an owner makes to the project. Each one works, or stops the command with its cause.

import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { BUCKET } from "../../../tools/local/settings.ts";
import { node, serverless } from "../../support/command.ts";
import { startMockAws } from "../../support/mock-aws.ts";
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
  const { cwd, edit } = project;
  return {
    ...project,
    run: (line) => serverless(line.split(" "), { cwd, env }),
    script: (name, ...args) => node([`tools/scripts/${name}.ts`, ...args], { cwd, env }),
    /** Adds YAML as the first entry under a key, which is given with its indent. */
    addUnder(key, yaml) {
      const indented = yaml.trimEnd().replace(/^/gm, `${/^ */.exec(key)}  `);
      edit("serverless.yml", `\n${key}:\n`, (line) => `${line}${indented}\n`);
    },
  };
}

const refusedWith = (words) => ({ status: 1, stdout: expect.stringMatching(words) });

describe("with added functions, routes and parameters, and a long stack name", () => {
  const { cwd, read, write, edit, run, addUnder } = ownersProject({ whenDone: afterAll });
  // CONTRIBUTING.md's recipe, under other names, so that it also works once it has been followed.
  const [FUNCTION, OPEN_ROUTE] = read("CONTRIBUTING.md").match(/(?<=```yaml\n)[^`]*/g);
  for (const name of ["added", "open"]) {
    write(`handlers/${name}.ts`, 'export const handler = async () => "pong";');
    addUnder("functions", FUNCTION.replaceAll("ping", name));
  }
  addUnder("  extensions", OPEN_ROUTE.replace("Ping", "Open"));

  write("note.txt", "");
  addUnder("  open", "package: { patterns: [note.txt] }");
  // Keys that are left empty, as after their entries were commented out.
  addUnder("  added", "package:");
  addUnder("  batch", "package:\n  patterns:");
  write("jobs/own.js", "");
  addUnder("functions", "own: { handler: jobs/own.handler, package: { patterns: [jobs/**] } }");
  const jwt = "{ identitySource: $request.header.Authorization, issuerUrl: a, audience: [a] }";
  addUnder("provider", `httpApi: { authorizers: { users: ${jwt} } }`);
  edit(
    "serverless.yml",
    "POST /solve",
    "{ method: POST, path: /solve, authorizer: { name: users } }",
  );
  addUnder("params", "prod: { size: small }");
  addUnder("provider", `stackName: ${"long".repeat(15)}`);

  test.each([
    ["iam", "AWS_IAM"],
    ["none", "NONE"],
  ])("auth=%s governs only the route that names no authorizer", async (auth, type) => {
    expect(await run(`package -s prod --param auth=${auth} --param size=big`)).toMatchObject({
      status: 0,
    });
    const { Resources } = JSON.parse(read(".serverless/cloudformation-template-update-stack.json"));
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

test("a function URL without an authorizer is refused", async () => {
  const { run, addUnder } = ownersProject();
  addUnder("  http", "url: true");
  expect(await run("package")).toMatchObject(refusedWith(/url of the function http.*open/));
});

test("a long bucket name is refused, also with a short stack name and a late variable", async () => {
  const { run, edit, addUnder } = ownersProject();
  addUnder("provider", "stackName: short");
  addUnder("params", `prod: { team: ${"a".repeat(45)} }`);
  edit("serverless.yml", "  prefix: ", `$&\${param:team}-`);
  expect(await run("package -s prod")).toMatchObject(refusedWith(/bucket name.*63/));
});

describe("with a renamed service, a name on batch, and AWS settings in .env", () => {
  const { write, edit, run, script, addUnder } = ownersProject({
    withBatch: true,
    whenDone: afterAll,
  });
  edit("serverless.yml", /^service: .*/, 'service: "renamed" # ours\nuseDotenv: true');
  addUnder("  batch", `name: solver\nenvironment:\n  AWS_ENDPOINT_URL: \${env:OWN_ENDPOINT}`);
  addUnder("  http", "environment:");
  write(".env", `AWS_PROFILE=ops\nAWS_ENDPOINT_URL_S3=${aws.url}\nOWN_ENDPOINT=${aws.url}`);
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
  const { edit, script } = ownersProject();
  edit("serverless.yml", /^service: .*/, `service: ${name}`);
  const stderr = expect.stringMatching(/^.*service.*short name of lower-case.*\n$/);
  expect(await script("demo")).toMatchObject({ status: 1, stderr });
});

describe("with a variable as the service's name", () => {
  const { edit, run, script } = ownersProject({ withBatch: true, whenDone: afterAll });
  edit("serverless.yml", /^service: .*/, `service: \${file(package.json):name}`);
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
