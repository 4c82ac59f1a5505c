// How serverless-offline runs the functions. Each test writes its own HTTP function.

import { describe, expect, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import { localEnvironment, UNUSED_ENDPOINT, urlOf } from "../../../../tools/local/settings.ts";
import { startProcess } from "../../../support/command.ts";
import { copyProject } from "../../../support/project.ts";

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 100 });
const functionReturning = (body) =>
  `export const handler = async () => ({ statusCode: 200, body: ${body} });`;

const COMMANDS = {
  "npm start": () => ["tools/scripts/start.ts"],
  "serverless offline": ({ HTTP_PORT, LAMBDA_PORT }) => [
    SERVERLESS,
    "offline",
    `--httpPort=${HTTP_PORT}`,
    `--lambdaPort=${LAMBDA_PORT}`,
  ],
};

async function serve(command, source) {
  const { cwd, read, write, configure } = copyProject();
  write("handlers/http.ts", source);
  configure({ "provider.environment.NODE_OPTIONS": "--enable-source-maps" });
  const ports = await findFree(ANY_PORTS);
  const env = { ...localEnvironment(UNUSED_ENDPOINT), ...ports };
  const server = startProcess(process.execPath, COMMANDS[command](ports), { cwd, env });
  await eventually(() => server.output).toMatch(/stack is up|Server ready/);
  const url = `${urlOf(ports.HTTP_PORT)}/solve`;
  const call = async () => (await fetch(url, { method: "POST" })).text();
  return { read, write, ports, server, call };
}

test.each(Object.keys(COMMANDS))(
  "%s serves an edit, and a stack trace names the new line",
  async (command) => {
    const source = functionReturning("new Error().stack");
    const { write, call } = await serve(command, source);
    expect(await call()).toContain("http.ts:1:");
    write("handlers/http.ts", `\n\n${source}`);
    await eventually(call).toContain("http.ts:3:");
  },
);

describe("npm start", () => {
  test("serves concurrent requests with one instance of the function", async () => {
    const source = `let calls = 0; ${functionReturning("String(++calls)")}`;
    const { call } = await serve("npm start", source);
    const counts = await Promise.all(Array.from({ length: 50 }, call));
    expect(new Set(counts).size).toBe(50);
  });

  test("serves an edit that another command has bundled first", async () => {
    const { read, write, call } = await serve("npm start", functionReturning('"before"'));
    expect(await call()).toBe("before");
    // The words have the same length, so the source map stays the same.
    for (const file of ["dist/http.cjs", "handlers/http.ts"]) {
      write(file, read(file).replace('"before"', '"edited"'));
    }
    await eventually(call).toBe("edited");
  });

  test("stops on Ctrl-C while a function loops for ever", async () => {
    const source = 'export const handler = () => { console.log("looping"); for (;;); };';
    const { ports, server, call } = await serve("npm start", source);
    const failedCall = expect(call()).rejects.toThrow("fetch failed");
    await eventually(() => server.output).toContain("looping");
    server.child.kill("SIGINT");
    await failedCall;
    await eventually(() => findFree(ports)).toEqual(ports);
  });
});
