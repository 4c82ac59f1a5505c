// Runs the code of a command in the test's own process, which saves starting the framework.

import { STS } from "@aws-sdk/client-sts";
import { vi } from "vitest";
import { stackOf } from "./mock-aws.ts";

/** Runs `action` in the environment `env`, and returns what a process would have returned. */
export async function inProcess(env, action) {
  const result = { status: 0, stdout: "", stderr: "" };
  const streams = { log: "stdout", warn: "stderr", error: "stderr" };
  const spies = Object.entries(streams).map(([method, stream]) =>
    vi.spyOn(console, method).mockImplementation((line) => {
      result[stream] += `${line}\n`;
    }),
  );
  const ownEnvironment = process.env;
  process.env = Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined));
  try {
    await action();
    return { ...result, status: process.exitCode ?? 0 };
  } finally {
    process.env = ownEnvironment;
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** A stage as the plugin describes it. The SDK takes the credentials from the environment. */
export const deploymentOf = (stage, region) => ({
  stage,
  region,
  stackName: stackOf(stage),
  async clientConfig() {
    const { credentials, requestHandler } = new STS({ region }).config;
    return { region, credentials, requestHandler };
  },
});
