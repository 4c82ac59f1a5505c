import { readFileSync } from "node:fs";
import { invokeLocal, readEvent, resolveUserPath } from "./invoke.ts";
import { run } from "./run.ts";

await run(1, async ([argument]) => {
  const file = argument ? resolveUserPath(argument) : "events/http-text.json";
  const event = readEvent(file) ?? {
    ...readEvent("events/http-base64.json"),
    body: readFileSync(file, "base64"),
  };
  await invokeLocal("http", event);
});
