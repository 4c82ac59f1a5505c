import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { HOST, urlOf } from "../../tools/local/settings.ts";

/** An HTTP proxy for one test, to loopback ports only. `sent` is all that clients sent through it. */
export async function startTunnel() {
  const tunnel = { sent: "" };
  const server = createServer().on("connect", (request, client) => {
    const upstream = connect(request.url.split(":").at(-1), HOST, () => {
      client.write("HTTP/1.1 200 Connection established\r\n\r\n");
      client.pipe(upstream).pipe(client);
      client.on("data", (chunk) => {
        tunnel.sent += chunk;
      });
    });
    client.on("error", () => upstream.destroy());
    upstream.on("error", () => client.destroy());
  });
  await once(server.listen(0, HOST), "listening");
  onTestFinished(() => void server.close());
  return Object.assign(tunnel, { url: urlOf(server.address().port) });
}
