import { unzipSync } from "fflate";
import { SAMPLES } from "../../tools/operate/smoke/samples.ts";
import { node } from "./command.ts";
import { temporaryFolder, writeFileIn } from "./folder.ts";

/** Unpacks an archive as Lambda does, and runs its handler in a new process. */
export function runArchive(zip, name, event, { before = "", ...options } = {}) {
  const cwd = temporaryFolder();
  for (const [file, bytes] of Object.entries(unzipSync(zip))) writeFileIn(cwd, file, bytes);
  const call = `require("./dist/${name}.cjs").handler(${JSON.stringify(event)})`;
  const program = `${before}; ${call}.then(({ body }) => console.log(body), () => {})`;
  return node(["--eval", program], { cwd, ...options });
}

/** What the http function in an archive answers to the first sample, as text. */
export async function answerOfArchive(zip) {
  const event = { body: SAMPLES[0].text, queryStringParameters: { format: "text" } };
  return (await runArchive(zip, "http", event)).stdout.trim().split("\n").at(-1);
}
