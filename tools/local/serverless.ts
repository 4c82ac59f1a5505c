import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Ports } from "./ports.ts";
import { localEnvironment, STAGE } from "./settings.ts";

export const SERVERLESS = fileURLToPath(import.meta.resolve("serverless/bin/serverless.js"));

/** Runs the framework on the local stage, with all AWS calls going to `endpoint`. */
export function serverless(args: string[], endpoint: string): ChildProcessWithoutNullStreams {
  // The plugin uses this variable to restore these settings after the framework has loaded .env.
  const env = { ...localEnvironment(endpoint), ONE_NINE_GRID_ENDPOINT: endpoint };
  return spawn(process.execPath, [SERVERLESS, ...args, "--stage", STAGE], { env });
}

/** serverless-offline, serving the route and Lambda's own API from the current source. */
export interface Offline {
  readonly process: ChildProcessWithoutNullStreams;
  stop(): Promise<void>;
}

export async function startOffline(ports: Ports, endpoint: string): Promise<Offline> {
  const portOptions = [`--httpPort=${ports.HTTP_PORT}`, `--lambdaPort=${ports.LAMBDA_PORT}`];
  // The plugin can limit concurrent requests under `offline start`, but not under plain `offline`.
  const child = serverless(["offline", "start", "--noSponsor", ...portOptions], endpoint);
  const closed = once(child, "close");
  // A normal shutdown waits for idle connections, and there is no state to save.
  const kill = (): boolean => child.kill("SIGKILL");
  process.once("exit", kill);

  await new Promise<void>((resolve, reject) => {
    let output = "";
    const watch = (chunk: Buffer): void => {
      output += chunk;
      if (!output.includes("Server ready")) return;
      for (const stream of [child.stdout, child.stderr]) stream.off("data", watch).resume();
      resolve();
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", watch);
    closed.then(() => reject(new Error(`serverless-offline did not start:\n${output}`)), reject);
  });

  const stop = async (): Promise<void> => {
    process.off("exit", kill);
    kill();
    await closed;
  };
  return { process: child, stop };
}
