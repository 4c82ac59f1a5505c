import { text } from "node:stream/consumers";
import type { HttpRequest, RequestSigner } from "@smithy/types";
import { quote } from "../../../lib/messages.ts";
import { describeCause } from "../advice.ts";
import type { ClientConfig } from "../target.ts";
import { checkAnswer, SAMPLES } from "./samples.ts";

/** A little longer than API Gateway's own timeout. */
export const ROUTE_TIMEOUT_MS = 35_000;

type Client = ClientConfig["requestHandler"];
type Response = { status: number; body: string };

/** Sends the samples to the route, and throws at the first one that fails. */
export async function checkRoute(
  solveUrl: string,
  client: Client,
  signer?: RequestSigner,
): Promise<void> {
  console.log("Over HTTP, POST /solve?format=text");
  for (const sample of SAMPLES) {
    const request = solveRequest(solveUrl, sample.text);
    const response = await send(client, (await signer?.sign(request)) ?? request);
    if (response.status !== 200) throw new Error(adviceForResponse(response));
    checkAnswer(sample, response.body);
  }
}

/** An open route is not a failure, because the owner may have deployed with auth=none. */
export async function reportUnsignedAccess(solveUrl: string, client: Client): Promise<void> {
  const response = await send(client, solveRequest(solveUrl, SAMPLES[0].text));
  if (![200, 403].includes(response.status)) throw new Error(adviceForResponse(response));
  const open = "answered: the route is open to everyone. To close it, deploy without auth=none.";
  console.log(`  An unsigned call is ${response.status === 200 ? open : "refused."}`);
}

function solveRequest(solveUrl: string, body: string): HttpRequest {
  const { protocol, host, hostname, port, pathname } = new URL(solveUrl);
  return {
    method: "POST",
    protocol,
    hostname,
    port: port ? Number(port) : undefined,
    path: pathname,
    query: { format: "text" },
    headers: {
      host,
      "content-type": "text/plain",
      "content-length": String(Buffer.byteLength(body)),
    },
    body,
  };
}

/** The client follows no redirect, so the session token goes to no other host. */
async function send(client: Client, request: HttpRequest): Promise<Response> {
  try {
    const abortSignal = AbortSignal.timeout(ROUTE_TIMEOUT_MS);
    const { response } = await client.handle(request, { abortSignal });
    return { status: response.statusCode, body: await text(response.body) };
  } catch (error) {
    const advice = "check the network and the proxy, and try again";
    const cause = describeCause(error as Error);
    throw new Error(`No response from ${request.headers.host}: ${advice} (${cause}).`);
  }
}

function adviceForResponse({ status, body }: Response): string {
  const found = `The route responded with ${status} ${quote(body)}`;
  if (status === 403) return `${found}: allow the caller execute-api:Invoke on POST /solve.`;
  if (status === 429) return `${found}: it is throttled, so try again when it is less busy.`;
  return `${found}: see the http function's log, and deploy again.`;
}
