// Runs `serverless invoke local` on an event or a puzzle file, with no access to an AWS account.

import { once } from "node:events";
import { cpSync, mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { httpEventOf, readEvent, toLocalBucket } from "../local/events.ts";
import { serverless } from "../local/serverless.ts";
import { checkServiceName, UNUSED_ENDPOINT } from "../local/settings.ts";
import { run, USER_FOLDER } from "./run.ts";

const HTTP_EVENT = "events/http-text.json";
const UPLOAD_EVENT = "events/s3-upload.json";

await run(2, ([name, argument]) => {
  const file = argument ? path.resolve(USER_FOLDER, argument) : undefined;
  return name === "http" ? invoke("http", httpEventOf(file ?? HTTP_EVENT)) : invokeBatch(file);
});

async function invokeBatch(file = UPLOAD_EVENT): Promise<void> {
  checkServiceName();
  const event = readEvent(file);
  if (event) return invoke("batch", toLocalBucket(event), "--inputs", path.dirname(file));
  using folder = mkdtempDisposableSync(path.join(tmpdir(), "puzzle-"));
  const name = path.basename(file);
  cpSync(file, path.join(folder.path, "in", name), { dereference: true });
  const upload = toLocalBucket(readEvent(UPLOAD_EVENT), `in/${encodeURIComponent(name)}`);
  await invoke("batch", upload, "--inputs", folder.path);
}

async function invoke(name: string, event: unknown, ...args: string[]): Promise<void> {
  const child = serverless(["invoke", "local", "--function", name, ...args], UNUSED_ENDPOINT);
  child.stdout.pipe(process.stdout);
  child.stderr.pipe(process.stderr);
  // The child exits without reading the event if the source does not compile.
  child.stdin.on("error", () => {}).end(JSON.stringify(event));
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`Invoking the ${name} function failed.`);
}
