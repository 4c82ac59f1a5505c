import { ANY_PORTS, findFree, type Ports } from "./ports.ts";
import { type Offline, startOffline } from "./serverless.ts";
import { BUCKET, checkServiceName, urlOf } from "./settings.ts";
import { type Storage, startStorage } from "./storage.ts";
import { batchInvoker, startTrigger } from "./trigger.ts";

/** The whole service on loopback. */
export interface Stack {
  readonly solveUrl: string;
  readonly bucketUrl: string;
  readonly storage: Storage;
  readonly offline: Offline;
  stop(): Promise<void>;
}

export async function startStack(wanted: Ports = ANY_PORTS): Promise<Stack> {
  checkServiceName();
  const ports = await findFree(wanted);
  // If a step fails, this stops what the steps before it have started.
  await using started = new AsyncDisposableStack();
  // Uploads wait for this, because one that is stored before the trigger starts gets no answer.
  const ready = Promise.withResolvers<void>();
  const storage = await startStorage(ports.S3_PORT, ready.promise);
  started.defer(storage.stop);
  const offline = await startOffline(ports, storage.endpoint);
  started.defer(offline.stop);
  const reportFailure = (line: string): void => console.error(`${line} ${replayAdvice(ports)}`);
  const stopTrigger = await startTrigger(storage, batchInvoker(ports.LAMBDA_PORT), reportFailure);
  // Every step has succeeded, so nothing is stopped on return.
  started.move();
  ready.resolve();

  const stop = async (): Promise<void> => {
    await Promise.all([stopTrigger(), offline.stop()]);
    await storage.stop();
  };
  const solveUrl = `${urlOf(ports.HTTP_PORT)}/solve`;
  return { solveUrl, bucketUrl: `${storage.endpoint}/${BUCKET}`, storage, offline, stop };
}

/** Names the ports, because with the default ones the command could reach another stack. */
function replayAdvice({ S3_PORT, LAMBDA_PORT }: Ports): string {
  const command = `S3_PORT=${S3_PORT} LAMBDA_PORT=${LAMBDA_PORT} npx serverless replay --local`;
  return `To try again before the stack stops, run ${command}`;
}
