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
  // If a part fails to start, the earlier ones are stopped, or they would keep the process alive.
  await using starting = new AsyncDisposableStack();
  const storage = await startStorage(ports.S3_PORT);
  starting.defer(storage.stop);
  const offline = await startOffline(ports, storage.endpoint);
  starting.defer(offline.stop);
  const stopTrigger = await startTrigger(storage, batchInvoker(ports.LAMBDA_PORT));
  starting.move();

  const stop = async (): Promise<void> => {
    await Promise.all([stopTrigger(), offline.stop()]);
    await storage.stop();
  };
  return { solveUrl: `${urlOf(ports.HTTP_PORT)}/solve`, storage, offline, stop };
}
