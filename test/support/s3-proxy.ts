import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { HOST, urlOf } from "../../tools/local/settings.ts";

/**
 * A proxy between the SDK and the local S3. `intercept` gets each request first, as a string such
 * as "GET in/a". It can delay the request, or return true to stop it from reaching S3.
 */
export async function startS3Proxy(target) {
  const proxy = { requests: [], bytesServed: 0, intercept: undefined };
  const server = createServer(async (request, response) => {
    const key = decodeURIComponent(request.url.split("?")[0]).split("/").slice(2).join("/");
    const summary = `${request.method} ${key}`;
    proxy.requests.push(summary);
    if ((await proxy.intercept?.(summary, response)) === true) return void request.resume();
    const { url: path, method, headers } = request;
    const onward = forward(target, { path, method, headers }, (fromS3) => {
      response.writeHead(fromS3.statusCode, fromS3.headers);
      fromS3.on("data", (chunk) => {
        proxy.bytesServed += chunk.length;
      });
      fromS3.pipe(response);
    });
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(server.listen(0, HOST), "listening");
  const stop = () => server.close().closeAllConnections();
  return Object.assign(proxy, { url: urlOf(server.address().port), stop });
}

export function failWith(status, response) {
  response.writeHead(status).end("<Error><Code>Injected</Code><Message>injected</Message></Error>");
  return true;
}
