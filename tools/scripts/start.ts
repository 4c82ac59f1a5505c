import { once } from "node:events";
import { chosenPorts } from "../local/ports.ts";
import { startStack } from "../local/stack.ts";
import { run } from "./run.ts";

await run(0, async () => {
  const { solveUrl, bucketUrl, offline, stop } = await startStack(chosenPorts());
  console.log(`The local stack is up, and reloads after each edit. Ctrl-C stops it and discards its bucket.

Over HTTP:
  curl --data-binary @events/in/sample-1.txt ${solveUrl}

Through the bucket, after deleting any old answer:
  curl --request DELETE ${bucketUrl}/out/sample-1.txt
  curl --upload-file events/in/sample-1.txt ${bucketUrl}/in/sample-1.txt
  curl --fail --silent --retry 5 --retry-all-errors ${bucketUrl}/out/sample-1.txt
`);
  offline.process.stdout.pipe(process.stdout);
  offline.process.stderr.pipe(process.stderr);

  const [status, signal] = await once(offline.process, "close");
  await stop();
  // Ctrl-C reaches the child too, which then ends with 0.
  if (status !== 0) throw new Error(`serverless-offline ended with ${signal ?? status}.`);
});
