import { buildDist } from "../build/dist.ts";
import { run } from "./run.ts";

await run(0, buildDist);
