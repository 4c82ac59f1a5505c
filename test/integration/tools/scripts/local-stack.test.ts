import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ANY_PORTS, findFree } from "../../../../tools/local/ports.ts";
import { BUCKET, urlOf } from "../../../../tools/local/settings.ts";
import { startStack } from "../../../../tools/local/stack.ts";
import { startStorage } from "../../../../tools/local/storage.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { waitForObject } from "../../../../tools/operate/smoke/wait-for-object.ts";
import { node, startProcess } from "../../../support/command.ts";
import { curl, hasCurl } from "../../../support/curl.ts";
import { temporaryFolder, writeFileIn } from "../../../support/folder.ts";
import {
  copyCheckout,
  copyProject,
  prefixAnswers,
  SYNTAX_ERROR,
  SYNTAX_ERROR_MESSAGE,
  workInProjectCopy,
} from "../../../support/project.ts";

workInProjectCopy({ withBatch: true });

// Windows has no SIGSTOP.
test.skipIf(process.platform === "win32")(
  "the stack stops and leaves no process behind, even if serverless-offline is unresponsive",
  async () => {
    const { offline, stop } = await startStack();
    // esbuild pings its parent every second. Let it become idle, then leave a ping unanswered.
    await sleep(1_500);
    offline.process.kill("SIGSTOP");
    await sleep(1_500);
    const stopped = stop();
    // esbuild inherits this pipe, so it closes only when both processes have ended.
    await expect.poll(() => offline.process.stderr.closed).toBe(true);
    await stopped;
  },
);

describe("while the stack starts", () => {
  const put = (bucketUrl, key) =>
    fetch(`${bucketUrl}/${key}`, { method: "PUT", body: SAMPLES[0].text });

  function postForm(bucketUrl, key) {
    const body = new FormData();
    body.append("key", key);
    body.append("file", new Blob([SAMPLES[0].text]));
    return fetch(bucketUrl, { method: "POST", body });
  }

  /** Uploads in a loop until `done` settles, and returns the keys that the bucket accepted. */
  async function uploadUntil(done, { S3_PORT }) {
    let isDone = false;
    Promise.allSettled([done]).then(() => {
      isDone = true;
    });
    const accepted = [];
    const client = async ([name, upload]) => {
      for (let count = 0; !isDone; count++) {
        const key = `${name}-${count}`;
        const response = await upload(`${urlOf(S3_PORT)}/${BUCKET}`, `in/${key}`).catch(
          () => undefined,
        );
        if (response?.ok) accepted.push(key);
        await sleep(2);
      }
    };
    await Promise.all(Object.entries({ a: put, b: put, c: put, form: postForm }).map(client));
    return accepted;
  }

  test("every upload that the bucket accepts is answered, by PUT or as a form", async () => {
    const ports = await findFree(ANY_PORTS);
    const starting = startStack(ports);
    const accepted = await uploadUntil(starting, ports);
    const { storage, stop } = await starting;
    onTestFinished(stop);
    expect(accepted).toEqual(
      expect.arrayContaining([expect.stringMatching(/^a-/), expect.stringMatching(/^form-/)]),
    );
    for (const key of accepted) {
      expect(await waitForObject(storage.s3, BUCKET, `out/${key}`), key).toBe("17\n");
    }
  });

  test("a start that fails accepts no upload, and leaves no request or process waiting", async () => {
    const { cwd, edit } = copyProject();
    edit(...SYNTAX_ERROR.with(0, "handlers/http.ts"));
    const ports = await findFree(ANY_PORTS);
    const ended = node(["tools/scripts/start.ts"], { cwd, env: { ...process.env, ...ports } });
    expect(await uploadUntil(ended, ports)).toEqual([]);
    expect(await ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching("did not start"),
    });
    expect(await findFree(ports)).toEqual(ports);
  });
});

describe("start, with the owner's serverless.yml", () => {
  const { cwd } = copyCheckout({ whenDone: afterAll });
  let ports = {};
  let env = {};
  let stack = null;
  let banner = "";
  beforeAll(async () => {
    ports = await findFree(ANY_PORTS);
    env = { ...process.env, ...ports };
    stack = spawn(process.execPath, ["tools/scripts/start.ts"], { cwd, env });
    banner = String(await once(stack.stdout, "data"));
    return () => void stack.kill();
  });

  test("prints the line that scripts wait for", () => {
    expect(banner).toMatch(/^The local stack is up/);
  });

  test.runIf(hasCurl)("answers the curl commands that it prints, and curl -F", async () => {
    const outputs = [];
    const stale = `${urlOf(ports.S3_PORT)}/${BUCKET}/out/sample-1.txt`;
    await fetch(stale, { method: "PUT", body: "the answer to an earlier file" });
    for (const [, args] of banner.matchAll(/curl (.*)/g)) {
      outputs.push((await curl(...args.split(" "))).stdout);
    }
    expect(outputs).toEqual([expect.stringContaining('"moves":17'), "", "", "17\n"]);

    const url = `${/\S+\/solve/.exec(banner)}?format=text`;
    const upload = (...parts) => curl(...parts.flatMap((part) => ["-F", part]), url);
    expect((await upload("file=@events/in/sample-1.txt")).stdout).toBe("17\n");
    expect((await upload("grid=<events/in/sample-2.txt")).stdout).toBe("20\n");
    expect((await upload("a=1", "b=2")).stdout).toContain("bad_form");
  });

  test("ignores a malformed cookie of another local app", async () => {
    const headers = { cookie: 'other={"a": 1, "b"}; ;=' };
    const request = { method: "POST", body: SAMPLES[0].text, headers };
    const response = await fetch(`${urlOf(ports.HTTP_PORT)}/solve?format=text`, request);
    expect(await response.text()).toBe("17\n");
  });

  // On Windows kill() sends no signal, but the child is ended with its parent all the same.
  test("serves UTF-16, names a taken port, and frees its ports on Ctrl-C", async () => {
    const utf16 = await fetch(`${urlOf(ports.HTTP_PORT)}/solve?format=text`, {
      method: "POST",
      headers: { "content-type": "application/octet-stream" },
      body: Buffer.from("\ufeff1 11\r\nS134258976G\r\n", "utf16le"),
    });
    expect(await utf16.text()).toBe("20\n");

    const stderr = expect.stringMatching(`^.*${ports.HTTP_PORT}.*taken.*HTTP_PORT.*\n$`);
    expect(await node(["tools/scripts/start.ts"], { env })).toEqual({
      status: 1,
      stdout: "",
      stderr,
    });

    stack.kill("SIGINT");
    await once(stack, "close");
    await expect.poll(() => findFree(ports)).toEqual(ports);
  });
});

// On Windows, npm is a shim, and kill() would end only that.
test.skipIf(process.platform === "win32")(
  "npm start serves edits, keeps its bucket, survives a syntax error, and ends when npm is killed",
  async () => {
    const { cwd, edit, restore } = copyProject({ withBatch: true });
    const ports = await findFree(ANY_PORTS);
    const npm = startProcess("npm", ["start"], { cwd, env: { ...process.env, ...ports } });
    const body = SAMPLES[0].text;
    const solve = async () => {
      const url = `${urlOf(ports.HTTP_PORT)}/solve?format=text`;
      return (await fetch(url, { method: "POST", body })).text();
    };
    const objectUrl = (key) => `${urlOf(ports.S3_PORT)}/${BUCKET}/${key}`;
    const download = async (key) => (await fetch(objectUrl(key))).text();

    await expect.poll(() => npm.output).toContain("/solve");
    expect(await solve()).toBe("17\n");
    await fetch(objectUrl("in/before"), { method: "PUT", body });
    await expect.poll(() => download("out/before")).toBe("17\n");

    edit(...prefixAnswers("edited"));
    await expect.poll(solve).toBe("edited17\n");

    edit(...SYNTAX_ERROR);
    await expect.poll(() => npm.output).toMatch(SYNTAX_ERROR_MESSAGE);
    expect(await solve()).toBe("edited17\n");

    edit(...prefixAnswers("fixed"));
    restore(SYNTAX_ERROR[0]);
    await expect.poll(solve).toBe("fixed17\n");
    await fetch(objectUrl("in/after"), { method: "PUT", body });
    await expect.poll(() => download("out/after")).toBe("fixed17\n");
    expect(await download("out/before")).toBe("17\n");

    npm.child.kill();
    await expect.poll(() => findFree(ports)).toEqual(ports);
  },
);

test.skipIf(process.platform === "win32")(
  "npm start ends if npm is killed while the script is still loading",
  async () => {
    const { cwd, edit } = copyProject();
    // Killing npm ends the script's parent. This does that before the script watches for it.
    const killParent = `console.log("script", process.pid);
      const parent = process.ppid;
      process.kill(parent);
      while (process.ppid === parent) await new Promise((resolve) => setTimeout(resolve, 10));`;
    edit("tools/scripts/start.ts", /^/, killParent);
    const npm = startProcess("npm", ["start"], { cwd, env: { ...process.env, ...ANY_PORTS } });
    // The script inherits this pipe, so it closes only when the script has ended.
    const hasEnded = () => npm.child.stdout.closed;
    onTestFinished(() => void (hasEnded() || process.kill(+/script (\d+)/.exec(npm.output)[1])));
    await expect.poll(hasEnded).toBe(true);
    expect(npm.output).toMatch(/script \d+/);
  },
);

test.each([
  ["an empty file", "", {}],
  ["curl's default type", "a=b", { "content-type": "application/x-www-form-urlencoded" }],
])("the local bucket accepts %s", async (_, text, headers) => {
  const { endpoint, s3, stop } = await startStorage();
  onTestFinished(stop);
  await fetch(`${endpoint}/${BUCKET}/in/a`, { method: "PUT", headers, body: Buffer.from(text) });
  expect(await waitForObject(s3, BUCKET, "in/a")).toBe(text);
});

const withoutBatch = copyProject({ whenDone: afterAll });

test.each([
  [["http"], '\\"moves\\":17'],
  [["http", "events/http-refused.json"], '"statusCode": 400'],
  [["batch", "events/in/sample-2.txt"], "out/sample-2.txt:\n20\n"],
])("invoke %j prints the result", async ([name, ...args], output) => {
  const cwd = name === "http" ? withoutBatch.cwd : process.cwd();
  const env = { ...process.env, INIT_CWD: cwd };
  const stdout = expect.stringContaining(output);
  expect(await node(["tools/scripts/invoke.ts", name, ...args], { cwd, env })).toMatchObject({
    status: 0,
    stdout,
  });
});

const eventFor = (...keys) => ({ Records: keys.map((key) => ({ s3: { object: { key } } })) });

test.each([
  [eventFor("in/100%", "in/a+b"), 0, "out/100%:\n17\nout/a b:\n17\n", ""],
  [eventFor("inbox/a"), 1, '"reason":"outside_in"', "outside_in"],
  [{ "detail-type": "Object Created" }, 1, "S3 event", "failed"],
])("invoke batch handles the hand-written event %j", async (event, status, stdout, stderr) => {
  const folder = temporaryFolder();
  for (const input of ["in/100%", "in/a b"]) writeFileIn(folder, input, SAMPLES[0].text);
  writeFileIn(folder, "event.json", `\ufeff${JSON.stringify(event)}`);
  const env = { ...process.env, INIT_CWD: folder };
  expect(await node(["tools/scripts/invoke.ts", "batch", "event.json"], { env })).toEqual({
    status,
    stdout: expect.stringContaining(stdout),
    stderr: expect.stringContaining(stderr),
  });
});

test.each([
  ["http", "broken.json", "not valid JSON"],
  ["batch", "broken.json", "not valid JSON"],
  ["http", "missing.json", "no such file"],
])("invoke %s %s fails in one line", async (name, file, words) => {
  const folder = temporaryFolder();
  writeFileIn(folder, "broken.json", '{"body": "1 2\\nSG",}');
  const env = { ...process.env, INIT_CWD: folder };
  const { status, stderr } = await node(["tools/scripts/invoke.ts", name, file], { env });
  expect([status, stderr.split("\n")]).toEqual([1, [expect.stringContaining(words), ""]]);
});
