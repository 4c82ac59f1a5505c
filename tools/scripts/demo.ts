import { BUCKET } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { checkBucket } from "../operate/smoke/bucket.ts";
import { checkRoute, postTo } from "../operate/smoke/route.ts";
import { fail, run } from "./run.ts";

await run(0, async () => {
  const { solveUrl, storage, stop } = await startStack();
  await checkRoute(postTo(solveUrl, storage.s3.config.requestHandler)).catch(fail);
  const advice = "run npm run invoke:batch, which prints the batch function's log";
  await checkBucket(storage.s3, BUCKET, { ms: 30_000, advice }, fail);
  await stop();
});
