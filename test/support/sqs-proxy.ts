import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { HOST, urlOf } from "../../tools/local/settings.ts";

/**
 * A proxy between the SDK and the local SQS, which records each action in `calls`. `intercept` gets
 * the action first. It can delay it, or return a response of its own. A long poll returns at once,
 * and adds its seconds to `secondsPolled`.
 */
export async function startSqsProxy(target) {
  const proxy = { calls: [], secondsPolled: 0, intercept: undefined };
  const server = createServer(async (request, response) => {
    const { method } = request;
    const { "content-length": _, ...headers } = request.headers;
    const action = headers["x-amz-target"].split(".")[1];
    const { WaitTimeSeconds = 0, ...input } = await json(request);
    const body = JSON.stringify(input);
    proxy.secondsPolled += WaitTimeSeconds;
    proxy.calls.push(action);
    const reply =
      (await proxy.intercept?.(action)) || (await fetch(target, { method, headers, body }));
    response.writeHead(reply.status).end(await reply.text());
  });
  await once(server.listen(0, HOST), "listening");
  const stop = () => server.close().closeAllConnections();
  return Object.assign(proxy, { url: urlOf(server.address().port), stop });
}

export const sqsError = (type, message, status = 400) =>
  Response.json({ __type: `com.amazonaws.sqs#${type}`, message }, { status });
export const denied = () => sqsError("AccessDeniedException");
