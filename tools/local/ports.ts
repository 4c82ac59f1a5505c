import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { HOST } from "./settings.ts";

export type Ports = Record<"HTTP_PORT" | "LAMBDA_PORT" | "S3_PORT", number>;

export const ANY_PORTS: Ports = { HTTP_PORT: 0, LAMBDA_PORT: 0, S3_PORT: 0 };
const NPM_START_PORTS: Ports = { HTTP_PORT: 3000, LAMBDA_PORT: 3002, S3_PORT: 4566 };

/** The ports that the user's variables name, or else `defaults`. */
export function chosenPorts(defaults = NPM_START_PORTS): Ports {
  const { HTTP_PORT, LAMBDA_PORT, S3_PORT } = { ...defaults, ...process.env };
  return { HTTP_PORT: +HTTP_PORT, LAMBDA_PORT: +LAMBDA_PORT, S3_PORT: +S3_PORT };
}

/** Checks that the ports are free, and replaces each 0 with a free port. */
export async function findFree(wanted: Ports): Promise<Ports> {
  await using servers = new AsyncDisposableStack();
  const found = { ...wanted };
  for (const [name, port] of Object.entries(wanted)) {
    try {
      const server = createServer().listen(port, HOST);
      await once(server, "listening");
      found[name as keyof Ports] = (servers.use(server).address() as AddressInfo).port;
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      const problem = isTaken ? "is taken" : "cannot be used";
      throw new Error(`Port ${port} ${problem}. Set ${name} to another.`);
    }
  }
  return found;
}
