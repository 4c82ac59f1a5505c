export { buildDist as setup } from "../../tools/build/dist.ts";
