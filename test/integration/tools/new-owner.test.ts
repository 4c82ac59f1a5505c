// The first changes that a new owner makes, exactly as CONTRIBUTING.md describes them.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { BUCKET, localEnvironment, UNUSED_ENDPOINT } from "../../../tools/local/settings.ts";
import { serverless, shell } from "../../support/command.ts";
import { copyProject } from "../../support/project.ts";

const env = localEnvironment(UNUSED_ENDPOINT);

test("the local bucket has its released name", () => {
  expect(BUCKET).toBe("one-nine-grid-local");
});

test("after a rename of the service, the demo and the sample events work", async () => {
  const { cwd, edit } = copyProject();
  edit("serverless.yml", /^service: .*/, 'service: "walks" # ours');
  const demo = await shell("npm run demo", { cwd, env });
  expect([demo.status, demo.stdout.match(/ -> /g).length]).toEqual([0, 6]);

  const answered = { status: 0, stdout: expect.stringMatching(/"walks-local".*\n17\n/s) };
  expect(await shell("npm run invoke:batch", { cwd, env })).toMatchObject(answered);
  edit("events/s3-upload.json", RegExp(BUCKET, "g"), "walks-local");
  const line = "invoke local -f batch -p events/s3-upload.json";
  expect(await serverless(line.split(" "), { cwd, env })).toMatchObject(answered);
});

test("a new function is bundled, invoked and packaged, until its source is deleted", async () => {
  const { cwd, edit } = copyProject();
  const run = (line) => serverless(line.split(" "), { cwd, env });
  const source = path.join(cwd, "handlers/added.ts");
  writeFileSync(source, 'export const handler = async () => "pong";');
  edit("serverless.yml", "\nfunctions:\n", "$&  added:\n    handler: dist/added.handler\n");
  expect(await run("invoke local -f added")).toMatchObject({ status: 0, stdout: '"pong"\n' });

  expect(await run("package")).toMatchObject({ status: 0 });
  for (const name of ["added", "http", "batch"]) {
    const files = Object.keys(unzipSync(readFileSync(path.join(cwd, `.serverless/${name}.zip`))));
    expect(files).toEqual([`dist/${name}.cjs`, `dist/${name}.cjs.map`]);
  }

  rmSync(source);
  expect(await run("package")).toMatchObject({ status: 1 });
});
