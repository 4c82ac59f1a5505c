import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import { serverless } from "../local/serverless.ts";
import { UNUSED_ENDPOINT } from "../local/settings.ts";

/** Top-level keys of events from API Gateway, from S3, SQS and SNS, and from EventBridge. */
const EVENT_KEYS = ["body", "requestContext", "Records", "Event", "detail-type"];

/** npm runs scripts in the project's root. INIT_CWD is where the user typed the command. */
export function resolveUserPath(file: string): string {
  return path.resolve(process.env.INIT_CWD ?? ".", file);
}

/** Returns undefined if the file is not an event. The scripts then treat it as a puzzle. */
export function readEvent(file: string): object | undefined {
  // Unlike readFileSync, the decoder drops a byte-order mark.
  const text = new TextDecoder().decode(readFileSync(file));
  try {
    const event = JSON.parse(text);
    return EVENT_KEYS.some((key) => key in event) ? event : undefined;
  } catch {
    return undefined;
  }
}

/** Runs `serverless invoke local` on the event, with no access to an AWS account. */
export async function invokeLocal(name: string, event: unknown, ...args: string[]): Promise<void> {
  const child = serverless(["invoke", "local", "--function", name, ...args], UNUSED_ENDPOINT);
  child.stdout.pipe(process.stdout);
  child.stderr.pipe(process.stderr);
  // The child exits without reading the event if the source does not compile.
  child.stdin.on("error", () => {}).end(JSON.stringify(event));
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`Invoking the ${name} function failed.`);
}
