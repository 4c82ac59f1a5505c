import { buildDist } from "./build/dist.ts";
import { run } from "./launch/run.ts";

await run(0, buildDist);
