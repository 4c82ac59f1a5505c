// How serverless-offline runs the functions. Each test writes its own HTTP function.

import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { SERVERLESS } from "../../../../tools/local/serverless.ts";
import {
  BUCKET,
  HOST,
  localEnvironment,
  UNUSED_ENDPOINT,
  urlOf,
} from "../../../../tools/local/settings.ts";
import { MAX_RUNNING_REQUESTS } from "../../../../tools/plugin/framework/request-limit.ts";
import { startProcess } from "../../../support/command.ts";
import { copyProject } from "../../../support/project.ts";

const functionReturning = (body) =>
  `export const handler = async () => ({ statusCode: 200, body: ${body} });`;

const LOOPING_FUNCTION = 'export const handler = () => { console.log("looping"); for (;;); };';
/** Runs the request's body as code, and then answers "ok". */
const SCRIPTED_FUNCTION = `export const handler = async ({ body }) => {
  new Function(body ?? "")();
  return { statusCode: 200, body: "ok" };
};`;
const times = (length, action) => Promise.all(Array.from({ length }, (_, at) => action(at)));

async function start(command, files, settings) {
  const { cwd, read, write, configure } = copyProject();
  for (const [name, content] of Object.entries(files)) write(name, content);
  configure({ "provider.environment.NODE_OPTIONS": "--enable-source-maps", ...settings });
  const ports = await findFree(ANY_PORTS);
  const env = { ...localEnvironment(UNUSED_ENDPOINT), ...ports };
  const portOptions = [`--httpPort=${ports.HTTP_PORT}`, `--lambdaPort=${ports.LAMBDA_PORT}`];
  const args =
    command === "npm start"
      ? ["tools/scripts/start.ts"]
      : [SERVERLESS, ...command.split(" ").slice(1), ...portOptions];
  const server = startProcess(process.execPath, args, { cwd, env });
  return { read, write, ports, server };
}

async function serve(command, source, { files, settings } = {}) {
  const stack = await start(command, { "handlers/http.ts": source, ...files }, settings);
  await expect.poll(() => stack.server.output).toMatch(/stack is up|Server ready/);
  const { HTTP_PORT, S3_PORT } = stack.ports;
  const send = (options) => fetch(`${urlOf(HTTP_PORT)}/solve`, { method: "POST", ...options });
  const call = async (options) => (await send(options)).text();
  const objectUrl = (key) => `${urlOf(S3_PORT)}/${BUCKET}/${key}`;
  return { ...stack, send, call, objectUrl };
}

test.each([
  ["npm start", {}],
  ["npm start", { "custom.serverless-offline.useInProcess": true }],
  ["serverless offline", {}],
])("%s with %j serves an edit, and a stack trace names the new line", async (command, settings) => {
  const source = functionReturning("new Error().stack");
  const { write, call } = await serve(command, source, { settings });
  expect(await call()).toContain("http.ts:1:");
  write("handlers/http.ts", `\n\n${source}`);
  await expect.poll(call).toContain("http.ts:3:");
});

test("serverless offline start works for a service that has no route", async () => {
  const files = { "handlers/http.ts": functionReturning('"before"') };
  const settings = { "functions.http.events": [] };
  const { write, server } = await start("serverless offline start", files, settings);
  await expect.poll(() => server.output).toContain("listening");
  // The plugin's hook runs after that line. Waiting for a rebuild gives it time to print an error.
  write("handlers/http.ts", functionReturning('"edited"'));
  await expect.poll(() => server.output).toContain("Rebuilt");
  expect(server.output).not.toContain("Error");
});

describe("npm start", () => {
  test("serves an edit that another command has bundled first", async () => {
    const { read, write, call } = await serve("npm start", functionReturning('"before"'));
    expect(await call()).toBe("before");
    // The words have the same length, so the source map stays the same.
    for (const file of ["dist/http.cjs", "handlers/http.ts"]) {
      write(file, read(file).replace('"before"', '"edited"'));
    }
    await expect.poll(call).toBe("edited");
  });

  test("serves an edit of an imported file that is not TypeScript", async () => {
    const files = {
      "lib/data/a.json": '"before"',
      "handlers/data/b.json": '"before"',
      "lib/c.js": 'export default "before";',
    };
    const imports = Object.keys(files).map((file, at) => `import v${at} from "../${file}";`);
    const source = imports.join("") + functionReturning("[v0, v1, v2].join()");
    const { write, call } = await serve("npm start", source, { files });
    for (const [at, [file, content]] of Object.entries(files).entries()) {
      write(file, content.replace("before", "edited"));
      await expect.poll(async () => (await call()).split(",")[at]).toBe("edited");
    }
  });

  test("keeps running, with its bucket, after a function's stray error or exit", async () => {
    const { server, call, objectUrl } = await serve("npm start", SCRIPTED_FUNCTION);
    await fetch(objectUrl("kept"), { method: "PUT", body: "content" });
    for (const [body, logged] of [
      ['Promise.reject(new Error("not awaited"))', "not awaited"],
      ['setTimeout(() => { throw new Error("in a timer"); })', "in a timer"],
      ["process.exit(7)", "exit code 7"],
    ]) {
      await call({ body });
      await expect.poll(() => server.output).toContain(logged);
      expect(await call()).toBe("ok");
    }
    expect(await (await fetch(objectUrl("kept"))).text()).toBe("content");
  });

  test("answers on the route while another function is busy", async () => {
    const files = { "handlers/batch.ts": LOOPING_FUNCTION };
    const settings = { "functions.batch.timeout": 600 };
    const { server, call, objectUrl } = await serve("npm start", SCRIPTED_FUNCTION, {
      files,
      settings,
    });
    await fetch(objectUrl("in/a"), { method: "PUT", body: "" });
    await expect.poll(() => server.output).toContain("looping");
    expect(await call()).toBe("ok");
  });

  test("gives up on an upload that three edits interrupt, and prints its key", async () => {
    const files = { "handlers/batch.ts": LOOPING_FUNCTION };
    const stack = await serve("npm start", SCRIPTED_FUNCTION, { files });
    const { write, server, objectUrl, ports } = stack;
    await fetch(objectUrl(encodeURIComponent("in/a +\x1b[2J\n")), { method: "PUT", body: "" });
    for (const attempt of [1, 2, 3]) {
      await expect.poll(() => server.output.match(/looping/g) ?? []).toHaveLength(attempt);
      expect(server.output).not.toContain("Gave up");
      write("handlers/batch.ts", LOOPING_FUNCTION + "\n".repeat(attempt));
    }
    await expect
      .poll(() => server.output.match(/.*Gave up.*/g))
      .toEqual([
        expect.stringMatching(/ in\/a \+\\u001b\[2J\\u000a .*npx serverless replay --local$/),
      ]);
    expect(server.output).toContain(
      `S3_PORT=${ports.S3_PORT} LAMBDA_PORT=${ports.LAMBDA_PORT} npx`,
    );
  });

  test("stops on Ctrl-C while a function loops for ever", async () => {
    const { ports, server, call } = await serve("npm start", LOOPING_FUNCTION);
    const failedCall = expect(call()).rejects.toThrow("fetch failed");
    await expect.poll(() => server.output).toContain("looping");
    server.child.kill("SIGINT");
    await failedCall;
    await expect.poll(() => findFree(ports)).toEqual(ports);
  });
});

describe("the limit on running requests", () => {
  /** Waits until the file "go" exists, and answers with the id of its instance. */
  const WAITING_FUNCTION = `import { existsSync } from "node:fs";
    import { setTimeout as sleep } from "node:timers/promises";
    import { threadId } from "node:worker_threads";
    console.log("new instance");
    export const handler = async () => {
      console.log("called");
      while (!existsSync("go")) await sleep(20);
      return { statusCode: 200, body: String(threadId) };
    };`;

  async function serveWaitingFunction() {
    const events = [{ httpApi: "POST /solve" }, { httpApi: "GET /solve" }];
    const settings = { "functions.http.events": events };
    const stack = await serve("npm start", WAITING_FUNCTION, { settings });
    return { ...stack, count: (line) => stack.server.output.split(`${line}\n`).length - 1 };
  }

  test("a burst on two routes is answered in full, with no more instances than the limit", async () => {
    const { write, call, count } = await serveWaitingFunction();
    const burst = times(100, (at) => call({ method: at % 2 ? "GET" : "POST" }));
    await expect.poll(() => count("called")).toBe(MAX_RUNNING_REQUESTS);
    write("go", "");
    const instances = new Set(await burst);
    expect([...instances]).toEqual(
      Array(MAX_RUNNING_REQUESTS).fill(expect.stringMatching(/^\d+$/)),
    );
  });

  test.each(["POST", "GET"])(
    "clients that give up a %s start no more instances, and free their places",
    async (method) => {
      const { write, call, count } = await serveWaitingFunction();
      const givingUp = new AbortController();
      const request = { method, signal: givingUp.signal };
      const abandoned = times(3 * MAX_RUNNING_REQUESTS, () => call(request).catch(() => {}));
      await expect.poll(() => count("called")).toBe(MAX_RUNNING_REQUESTS);
      givingUp.abort();
      await abandoned;

      const later = times(MAX_RUNNING_REQUESTS, () => call());
      // If the places were freed too early, the server starts more instances during this wait.
      await sleep(500);
      write("go", "");
      await later;
      await expect.poll(() => count("called")).toBe(2 * MAX_RUNNING_REQUESTS);
      expect(count("new instance")).toBe(MAX_RUNNING_REQUESTS);
    },
  );

  test("a response that waits to be sent holds no place", async () => {
    const { write, ports } = await serveWaitingFunction();
    write("go", "");
    const socket = connect(ports.HTTP_PORT, HOST);
    onTestFinished(() => void socket.destroy());
    let received = "";
    socket.on("data", (chunk) => {
      received += chunk;
    });
    // The GETs have no body to read, so they run first, but their responses must follow the POST's.
    const post = "POST /solve HTTP/1.1\r\nHost: a\r\nContent-Length: 1\r\n\r\na";
    const get = "GET /solve HTTP/1.1\r\nHost: a\r\n\r\n";
    socket.write(post + get.repeat(MAX_RUNNING_REQUESTS));
    await expect.poll(() => received.match(/200 OK/g) ?? []).toHaveLength(MAX_RUNNING_REQUESTS + 1);
  });

  test("a call that fails or times out frees its place", async () => {
    const settings = { "functions.http.timeout": 3 };
    const { send } = await serve("npm start", SCRIPTED_FUNCTION, { settings });
    const statusOf = async (body) => (await send({ body })).status;
    // On a busy machine, a new instance can time out before it throws.
    const failures = await times(MAX_RUNNING_REQUESTS, () => statusOf("throw new Error()"));
    expect(failures).not.toContain(200);
    const timeouts = await times(MAX_RUNNING_REQUESTS, () => statusOf("for (;;);"));
    expect(new Set(timeouts)).toEqual(new Set([504]));
    await expect.poll(() => statusOf("")).toBe(200);
  });
});
