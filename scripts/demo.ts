import { BUCKET } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { checkBucket } from "../plugin/smoke/bucket.ts";
import { checkRoute } from "../plugin/smoke/route.ts";
import { fail, run } from "./launch/run.ts";

await run(0, async () => {
  const { solveUrl, storage, stop } = await startStack();
  await checkRoute(solveUrl, storage.s3.config.requestHandler).catch(fail);
  await checkBucket(storage.s3, BUCKET, { waitMs: 30_000, onCleanUpError: fail }).catch(fail);
  await stop();
});
