import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { HOST, urlOf } from "../../tools/local/settings.ts";

/**
 * A proxy between the SDK and the local SQS, which records each action in `calls`. `intercept` gets
 * the action first. It can delay it, or return a response of its own.
 */
export async function startSqsProxy(target) {
  const proxy = { calls: [], intercept: undefined };
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const action = headers["x-amz-target"].split(".")[1];
    const body = await text(request);
    proxy.calls.push(action);
    const reply =
      (await proxy.intercept?.(action)) || (await fetch(target, { method, headers, body }));
    response.writeHead(reply.status).end(await reply.text());
  });
  await once(server.listen(0, HOST), "listening");
  const stop = () => server.close().closeAllConnections();
  return Object.assign(proxy, { url: urlOf(server.address().port), stop });
}

export const denied = () =>
  Response.json({ __type: "com.amazon.coral.service#AccessDeniedException" }, { status: 400 });
