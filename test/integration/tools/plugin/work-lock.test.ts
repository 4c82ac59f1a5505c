import { existsSync, rmdirSync, utimesSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { startDeployableAccount } from "../../../support/deployable.ts";
import { copyProject, prefixAnswers } from "../../../support/project.ts";

const { aws, liveAnswer, start, succeed } = await startDeployableAccount();
const LOCKED = "Another command is packaging or deploying in this checkout";

/** Starts a deployment, and holds it after it has packaged and before it uploads. */
async function startHeldDeployment() {
  const project = copyProject();
  const [held, release] = [Promise.withResolvers(), Promise.withResolvers()];
  aws.intercept = (call) => {
    if (call !== "DescribeStacks") return false;
    held.resolve();
    return release.promise;
  };
  const deployment = start(project, "deploy");
  await held.promise;
  const lock = path.join(project.cwd, ".serverless.lock");
  return { project, deployment, lock, release: release.resolve };
}

async function expectLocked(project, line) {
  const second = start(project, line);
  expect(await second.exited).toEqual([1, null]);
  await expect.poll(() => second.output).toContain(LOCKED);
}

test("while a deployment runs, other packaging commands stop, and it sends its own code", async () => {
  const { project, deployment, lock, release } = await startHeldDeployment();
  project.edit(...prefixAnswers("edited"));
  const lines = ["package", "package -p out", "deploy", "deploy -p out", "deploy function -f http"];
  for (const line of [...lines, "invoke local -f http -d {} --docker"])
    await expectLocked(project, line);
  await succeed(project, "print");

  release();
  expect(await deployment.exited).toEqual([0, null]);
  expect([await liveAnswer(), existsSync(lock)]).toEqual(["17", false]);
});

test("a command that has lost its lock stops", async () => {
  const { deployment, lock } = await startHeldDeployment();
  rmdirSync(lock);
  expect(await deployment.exited).toEqual([1, null]);
  await expect.poll(() => deployment.output).toContain("lost its lock");
  expect(aws.changes()).toEqual([]);
});

describe.skipIf(process.platform === "win32")("a command that is ended", () => {
  test("by Ctrl-C frees the lock at once", async () => {
    const { deployment, lock } = await startHeldDeployment();
    deployment.child.kill("SIGINT");
    expect(await deployment.exited).toEqual([null, "SIGINT"]);
    expect(existsSync(lock)).toBe(false);
  });

  test("by kill -9 blocks the next one for only ten seconds", async () => {
    const { project, deployment, lock } = await startHeldDeployment();
    deployment.child.kill("SIGKILL");
    await deployment.exited;
    const tenSecondsAgo = new Date(Date.now() - 10_000);
    utimesSync(lock, tenSecondsAgo, tenSecondsAgo);
    await succeed(project, "package");
  });
});
