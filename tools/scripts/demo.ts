import { BUCKET } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { checkBucket } from "../operate/smoke/bucket.ts";
import { checkRoute, postTo } from "../operate/smoke/route.ts";
import { fail, run } from "./run.ts";

await run(0, async () => {
  const { solveUrl, storage, stop } = await startStack();
  await checkRoute(postTo(solveUrl, storage.s3.config.requestHandler)).catch(fail);
  await checkBucket(storage.s3, BUCKET, 30_000, fail);
  await stop();
});
