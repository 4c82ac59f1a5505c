import { ANY_PORTS, findFree, type Ports } from "./ports.ts";
import { type Offline, startOffline } from "./serverless.ts";
import { checkServiceName, urlOf } from "./settings.ts";
import { type Storage, startStorage } from "./storage.ts";
import { batchInvoker, startTrigger } from "./trigger.ts";

/** The whole service on loopback. */
export interface Stack {
  readonly solveUrl: string;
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
  const stopTrigger = await startTrigger(storage, batchInvoker(ports.LAMBDA_PORT), console.error);
  // Every step has succeeded, so nothing is stopped on return.
  started.move();
  ready.resolve();

  const stop = async (): Promise<void> => {
    await Promise.all([stopTrigger(), offline.stop()]);
    await storage.stop();
  };
  return { solveUrl: `${urlOf(ports.HTTP_PORT)}/solve`, storage, offline, stop };
}
