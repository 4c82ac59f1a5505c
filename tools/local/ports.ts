import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { HOST } from "./settings.ts";

export interface Ports {
  readonly HTTP_PORT: number;
  readonly LAMBDA_PORT: number;
  readonly S3_PORT: number;
}

export const ANY_PORTS: Ports = { HTTP_PORT: 0, LAMBDA_PORT: 0, S3_PORT: 0 };

/** The ports that `npm start` uses. */
export function chosenPorts(): Ports {
  const { HTTP_PORT = 3000, LAMBDA_PORT = 3002, S3_PORT = 4566 } = process.env;
  return {
    HTTP_PORT: Number(HTTP_PORT),
    LAMBDA_PORT: Number(LAMBDA_PORT),
    S3_PORT: Number(S3_PORT),
  };
}

/** Checks that the ports are free, and replaces each 0 with a free port. */
export async function findFree(wanted: Ports): Promise<Ports> {
  const servers: Server[] = [];
  const found: Record<string, number> = {};
  try {
    for (const [name, port] of Object.entries(wanted)) {
      const server = createServer();
      servers.push(server);
      try {
        await once(server.listen(port, HOST), "listening");
      } catch (error) {
        const taken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
        throw new Error(
          `Port ${port} ${taken ? "is taken" : "cannot be used"}. Set ${name} to another.`,
        );
      }
      found[name] = (server.address() as AddressInfo).port;
    }
    return { ...wanted, ...found };
  } finally {
    await Promise.all(servers.map((server) => new Promise((closed) => server.close(closed))));
  }
}
