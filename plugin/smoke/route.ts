import { quote } from "../../lib/messages.ts";
import { causeOf } from "../aws/advice.ts";
import { checkAnswer, SAMPLES } from "./samples.ts";

/** Gives the headers that sign a POST of `body` to `url`. */
export type Sign = (url: URL, body: string) => Promise<Record<string, string>>;

/** As long as API Gateway itself waits, and a little more. */
const PATIENCE_MS = 35_000;

/** Sends the samples to the route. Throws one line at the first that goes wrong. */
export async function checkRoute(solveUrl: string, sign?: Sign): Promise<void> {
  console.log("Over HTTP, POST /solve?format=text");
  for (const sample of SAMPLES) {
    const { status, text } = await post(solveUrl, sample.text, sign);
    if (status !== 200) throw new Error(adviceOnReply(status, text));
    checkAnswer(sample, text);
  }
}

/** Either is sound, so it is for the owner to say whether this is the one meant. */
export async function reportAccess(solveUrl: string): Promise<void> {
  const { status, text } = await post(solveUrl, SAMPLES[0].text);
  if (status !== 200 && status !== 403) throw new Error(adviceOnReply(status, text));
  const open = "answered: the route is open to everyone. To close it, deploy without auth=none.";
  console.log(`  An unsigned call is ${status === 200 ? open : "refused."}`);
}

async function post(
  solveUrl: string,
  body: string,
  sign?: Sign,
): Promise<{ status: number; text: string }> {
  const url = new URL(`${solveUrl}?format=text`);
  const headers = await sign?.(url, body);
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    // A redirect would take the session token elsewhere.
    const reply = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
    return { status: reply.status, text: await reply.text() };
  } catch (error) {
    const cause = causeOf(error as Error);
    throw new Error(`No reply from ${solveUrl}: check the network, and try again (${cause}).`);
  }
}

function adviceOnReply(status: number, text: string): string {
  const found = `The route replied ${status} ${quote(text)}`;
  if (status === 403) return `${found}: allow the caller execute-api:Invoke on POST /solve.`;
  if (status === 429) return `${found}: it is throttled, so try again when it is less busy.`;
  return `${found}: see the http function's log, and deploy again.`;
}
