import { BUCKET } from "../local/settings.ts";
import { startStack } from "../local/stack.ts";
import { checkBucket } from "../plugin/smoke/bucket.ts";
import { checkRoute } from "../plugin/smoke/route.ts";
import { fail, run } from "./launch/run.ts";

await run(async () => {
  const { solveUrl, storage, stop } = await startStack();
  await checkRoute(solveUrl).catch(fail);
  await checkBucket(storage.s3, BUCKET, AbortSignal.timeout(30_000)).catch(fail);
  await stop();
});
