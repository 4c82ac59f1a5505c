// serverless-offline starts a thread for each request that finds no idle one, and has no limit.

import type { HapiRequest, HapiServer, Serverless } from "./internals.ts";

export const MAX_RUNNING_REQUESTS = 8;

/** Queues the requests that are over the limit. Call it once the server has started. */
export function limitRequests({ pluginManager }: Serverless): void {
  const plugin = pluginManager.plugins.find((one) => "internals" in one);
  if (!plugin) throw new Error("serverless-offline has changed: it does not expose its server.");
  const { getEvents, getApiGatewayServer } = plugin.internals();
  const { httpEvents, httpApiEvents } = getEvents();
  // A service without a route has no server.
  if (httpEvents.length + httpApiEvents.length > 0) addQueue(getApiGatewayServer());
}

function addQueue(server: HapiServer): void {
  const running = new Set<HapiRequest>();
  const waiting: { request: HapiRequest; start: () => void }[] = [];
  const freePlace = (request: HapiRequest): void => {
    const next = running.delete(request) && waiting.shift();
    if (!next) return;
    running.add(next.request);
    next.start();
  };

  server.ext("onPreHandler", async (request, toolkit) => {
    // hapi does not read a GET to its end. Without this, it would run onPostResponse as soon as
    // the client leaves, while the function is still running.
    request.raw.req.resume();
    if (running.size < MAX_RUNNING_REQUESTS) running.add(request);
    else await new Promise<void>((start) => waiting.push({ request, start }));
    if (request.active()) return toolkit.continue;
    // The client left while it waited, so the function is not called.
    freePlace(request);
    return toolkit.close;
  });
  // The place is freed before the response is sent, because a pipelined response has to wait for
  // the one before it, whose request may still need a place.
  server.ext("onPreResponse", (request, toolkit) => {
    freePlace(request);
    return toolkit.continue;
  });
  // If the client has left, hapi runs only this step, once the function has ended. Freeing the
  // place earlier would start another thread while this one is still busy.
  server.ext("onPostResponse", freePlace);
}
