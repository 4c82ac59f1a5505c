export { buildDist as setup } from "../../scripts/build/dist.ts";
