import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { solve } from "../../../lib/index.ts";
import { LIMITS, MIB } from "../../../lib/limits.ts";
import { BUCKET, localEnvironment } from "../../../tools/local/settings.ts";
import { startStorage } from "../../../tools/local/storage.ts";
import { SAMPLES } from "../../../tools/operate/smoke/samples.ts";
import { GRID, ROWS } from "../../support/grids.ts";
import { uploadEvent } from "../../support/s3-event.ts";
import { failWith, startS3Proxy } from "../../support/s3-proxy.ts";

const [PUZZLE_17, PUZZLE_20] = SAMPLES.map(({ text }) => text);
const storage = await startStorage();
const proxy = await startS3Proxy(storage.endpoint);
process.env = localEnvironment(proxy.url);
const { handler } = await import("../../../handlers/batch.ts");

const put = (Key, Body, Bucket = BUCKET) => storage.s3.putObject({ Bucket, Key, Body });
const remove = (Key) => storage.s3.deleteObject({ Bucket: BUCKET, Key });
const unquotedEtag = ({ ETag }) => ETag.replaceAll('"', "");

async function get(Key, Bucket = BUCKET) {
  const { Body, ContentType, Metadata } = await storage.s3.getObject({ Bucket, Key });
  return { body: await Body.transformToString(), type: ContentType, metadata: Metadata };
}

async function upload(name, body) {
  const etag = unquotedEtag(await put(`in/${name}`, body));
  await handler(uploadEvent(`in/${name}`));
  return { etag, answer: await get(`out/${name}`) };
}

/** Runs `action` just before the first `wanted` request reaches S3. */
function justBefore(wanted, action) {
  proxy.intercept = (request, response) => {
    if (request !== wanted) return false;
    proxy.intercept = undefined;
    return action(response);
  };
}

let logged = [];
for (const level of ["info", "error"]) {
  vi.spyOn(console, level).mockImplementation((line) => logged.push(JSON.parse(line)));
}
beforeEach(() => {
  logged = [];
  Object.assign(proxy, { requests: [], bytesServed: 0, intercept: undefined });
});
afterAll(async () => {
  proxy.stop();
  await storage.stop();
});

describe("the answer", () => {
  test("to text has a line for each puzzle and the input's ETag, and the input is not changed", async () => {
    const all = SAMPLES.map(({ text }) => text).join("");
    const { etag, answer } = await upload("set/all.json", all);
    expect(answer).toEqual({
      body: "17\n20\n-1\n",
      type: "text/plain; charset=utf-8",
      metadata: { status: "solved", "source-etag": etag },
    });
    expect(proxy.requests.filter((request) => !/^(HEAD|GET) /.test(request))).toEqual([
      "PUT out/set/all.json",
    ]);
    const file = { bucket: BUCKET, key: "in/set/all.json", bytes: all.length };
    expect(logged).toEqual([{ outcome: "solved", puzzles: 3, ...file, ms: expect.any(Number) }]);
  });

  test.each([
    ["an object", { grid: ROWS }, solve(GRID)],
    ["an array of one", [{ grid: ROWS }], [solve(GRID)]],
    ["an array", [{ grid: ROWS }, { grid: ROWS }], [solve(GRID), solve(GRID)]],
  ])("to JSON that is %s has the same shape", async (_, input, output) => {
    const { answer } = await upload(
      "json.txt",
      Buffer.from(`\ufeff${JSON.stringify(input)}`, "utf16le"),
    );
    expect(JSON.parse(answer.body)).toEqual(output);
    expect(answer.type).toBe("application/json; charset=utf-8");
  });

  test("to JSON Lines is a solution on each line", async () => {
    const { answer } = await upload("lines", `${JSON.stringify({ grid: ROWS })}\n`.repeat(2));
    expect(answer.body).toBe(`${JSON.stringify(solve(GRID))}\n`.repeat(2));
    expect(answer.type).toBe("application/x-ndjson; charset=utf-8");
  });

  test("to refused text is one line, and replaces the old answer", async () => {
    await upload("edited", PUZZLE_17);
    const { etag, answer } = await upload("edited", `${PUZZLE_20}1 2\nSx\n`);
    expect(answer.body).toMatch(/^error: line 4, column 2: .*"x".* \[bad_cell\]\n$/);
    expect(answer.metadata).toEqual({ status: "refused", "source-etag": etag });
    expect(JSON.stringify(logged)).not.toMatch(/Sx|\\"x/);
  });

  test("to refused JSON is the problem object", async () => {
    const { answer } = await upload("bad.json", '{"grid": [1]}');
    expect(JSON.parse(answer.body)).toMatchObject({
      status: 400,
      code: "bad_json",
      line: 1,
      column: 11,
    });
    expect(answer.type).toBe("application/problem+json; charset=utf-8");
  });

  test.each(["sha512", "xxhash64", "xxhash3", "xxhash128"])(
    "is written for an input uploaded with a %s checksum",
    async (algorithm) => {
      // S3 sends the stored checksum to a client that asks for it. The local S3 sends CRC32.
      justBefore("GET in/summed", (response) => {
        if (response.req.headers["x-amz-checksum-mode"] !== "ENABLED") return false;
        response.setHeader(`x-amz-checksum-${algorithm}`, "AAAAAA==").end(PUZZLE_17);
        return true;
      });
      expect((await upload("summed", PUZZLE_17)).answer.body).toBe("17\n");
    },
  );

  test("goes to the bucket that the event names", async () => {
    await storage.s3.createBucket({ Bucket: "another" });
    await put("in/a", PUZZLE_20, "another");
    const event = uploadEvent("in/a");
    event.Records[0].s3.bucket.name = "another";
    await handler(event);
    expect((await get("out/a", "another")).body).toBe("20\n");
  });
});

describe("keys", () => {
  test.each(["a b c", "a+b+c", "100%", "%41&b=?#", "入力 例/１.txt", "in/in/x", "\x1b[2J"])(
    "%j is answered",
    async (name) => {
      expect((await upload(name, PUZZLE_17)).answer.body).toBe("17\n");
      expect(logged[0].key).toBe(`in/${name}`);
    },
  );

  test("the longest name that fits out/ is answered", async () => {
    expect((await upload("あ".repeat(340), PUZZLE_17)).answer.body).toBe("17\n");
  });

  test.each([
    ["key_too_long", uploadEvent(`in/${"あ".repeat(340)}x`)],
    ["folder", uploadEvent("in/folder/")],
    ["outside_in", uploadEvent("out/a")],
    ["outside_in", uploadEvent("inbox/a")],
    ["deleted", uploadEvent("in/never-there")],
    ["test_event", { Service: "Amazon S3", Event: "s3:TestEvent", Bucket: BUCKET }],
  ])("%s is logged as skipped", async (reason, event) => {
    await handler(event);
    expect(logged).toMatchObject([{ outcome: "skipped", reason }]);
    expect(proxy.requests.filter((request) => request.startsWith("PUT"))).toEqual([]);
  });
});

describe("an event of another kind", () => {
  const wrapped = JSON.stringify(uploadEvent("in/a"));
  const error = expect.stringContaining("S3 event");

  test.each([
    [
      "EventBridge",
      { source: "aws.s3", detail: { bucket: { name: BUCKET }, object: { key: "in/a" } } },
    ],
    ["SQS", { Records: [{ eventSource: "aws:sqs", body: wrapped }] }],
    ["SNS", { Records: [{ EventSource: "aws:sns", Sns: { Message: wrapped } }] }],
    ["a puzzle", { grid: ROWS }],
    ["a record without a key", { Records: [{ s3: { bucket: { name: BUCKET }, object: {} } }] }],
    ["a string", wrapped],
    ["null", null],
  ])("fails, saying what was expected: %s", async (_, event) => {
    await expect(handler(event)).rejects.toMatchObject({ message: error });
    expect(logged).toMatchObject([{ outcome: "failed", error }]);
    expect(proxy.requests).toEqual([]);
  });

  test("does not stop the uploads in the same event from being answered", async () => {
    await put("in/beside", PUZZLE_20);
    const event = { Records: [null, ...uploadEvent("in/beside").Records] };
    await expect(handler(event)).rejects.toThrow("1 of 2");
    expect((await get("out/beside")).body).toBe("20\n");
  });
});

describe("the newest input wins", () => {
  test("when events come late or twice, as after an empty first upload", async () => {
    expect((await upload("late", Buffer.alloc(0))).answer.metadata.status).toBe("refused");
    const { answer } = await upload("late", PUZZLE_20);
    await Promise.all([
      handler(uploadEvent("in/late")),
      handler(uploadEvent("in/late", "in/late")),
    ]);
    expect(answer.body).toBe("20\n");
    expect(await get("out/late")).toEqual(answer);
  });

  test("when it arrives between the HEAD and the GET", async () => {
    justBefore("GET in/swapped", () => put("in/swapped", PUZZLE_20));
    expect((await upload("swapped", PUZZLE_17)).answer.body).toBe("20\n");
    expect(proxy.requests.filter((request) => request.startsWith("PUT"))).toHaveLength(1);
  });

  test.each([
    ["differs", PUZZLE_20, "20\n"],
    ["is the same text", `# edited\n${PUZZLE_17}`, "17\n"],
  ])("when an older answer is written after it, and the answer %s", async (_, newer, body) => {
    let newerUpload = {};
    justBefore("PUT out/raced", async () => {
      newerUpload = await upload("raced", newer);
    });
    const { answer } = await upload("raced", PUZZLE_17);
    expect(answer).toMatchObject({ body, metadata: { "source-etag": newerUpload.etag } });
  });

  test.each([
    ["no answer", undefined],
    ["an earlier answer", "1 2\nSG"],
  ])(
    "when it is answered and deleted before an older answer is written, over %s",
    async (_, first) => {
      await (first ? upload("taken", first) : remove("out/taken"));
      justBefore("PUT out/taken", async () => {
        await upload("taken", PUZZLE_20);
        await remove("in/taken");
      });
      expect((await upload("taken", PUZZLE_17)).answer.body).toBe("20\n");
    },
  );

  test("and an invocation that loses its write stops, if the stored answer is current", async () => {
    justBefore("PUT out/twice", () => handler(uploadEvent("in/twice")));
    await upload("twice", PUZZLE_17);
    expect(logged).toMatchObject([{ outcome: "solved" }, { reason: "already_answered" }]);
    expect(proxy.requests.filter((request) => request.startsWith("PUT"))).toHaveLength(2);
  });

  test.each([undefined, 404, 409, 412])(
    "and the same bytes get a new answer, also after a write fails with %s",
    async (status) => {
      const Metadata = { "source-etag": unquotedEtag(await put("in/again", PUZZLE_17)) };
      await storage.s3.putObject({ Bucket: BUCKET, Key: "out/again", Body: "old", Metadata });
      if (status) justBefore("PUT out/again", (response) => failWith(status, response));
      expect((await upload("again", PUZZLE_17)).answer.body).toBe("17\n");
    },
  );

  test.each([
    ["differ", (edit) => `1 ${edit + 11}\nS123456789${"9".repeat(edit)}G`, "209\n"],
    ["are equal", (edit) => `# ${edit}\n${PUZZLE_17}`, "17\n"],
  ])(
    "after 200 quick replacements whose answers %s, and no event fails",
    async (_, bodyOf, body) => {
      const events = [];
      let etag = "";
      for (let edit = 0; edit < 200; edit++) {
        etag = unquotedEtag(await put("in/storm", bodyOf(edit)));
        events.push(handler(uploadEvent("in/storm")).catch(String));
      }
      expect((await Promise.all(events)).filter(Boolean)).toEqual([]);
      expect(await get("out/storm")).toMatchObject({ body, metadata: { "source-etag": etag } });
    },
  );

  test("but an input that is replaced before each download is left to its own event", async () => {
    let edits = 0;
    proxy.intercept = (request) =>
      request === "GET in/restless" && put("in/restless", `# ${edits++}\n${PUZZLE_20}`);
    await put("in/restless", PUZZLE_17);
    await handler(uploadEvent("in/restless"));
    expect(logged).toMatchObject([{ outcome: "skipped", reason: "replaced" }]);
  });

  test("but an input that is replaced during each write fails the event, so that Lambda retries it", async () => {
    let edits = 0;
    proxy.intercept = (request) =>
      request === "PUT out/busy" && put("in/busy", `# ${edits++}\n${PUZZLE_20}`);
    await expect(upload("busy", PUZZLE_17)).rejects.toThrow("replaced");
  });

  test.each([
    ["GET in/gone", { outcome: "skipped", reason: "deleted" }],
    ["PUT out/gone", { outcome: "solved" }],
  ])("but an input that is deleted before %s is logged as %j", async (request, entry) => {
    await put("in/gone", PUZZLE_17);
    justBefore(request, () => remove("in/gone"));
    await handler(uploadEvent("in/gone"));
    expect(logged).toMatchObject([entry]);
  });
});

describe("an S3 failure", () => {
  test.each([
    ["a 500", "PUT out/passing", (response) => failWith(500, response)],
    ["a connection that stalls", "GET in/passing", () => true],
  ])("that happens once (%s) is retried", async (_, request, failure) => {
    await remove("out/passing");
    justBefore(request, failure);
    expect((await upload("passing", PUZZLE_17)).answer.body).toBe("17\n");
    expect(proxy.requests.filter((seen) => seen === request)).toHaveLength(2);
  });

  test.each([
    ["stalls", () => {}],
    ["is cut", (response) => response.destroy()],
  ])("in which a download %s halfway fails the event, and nothing is written", async (_, end) => {
    justBefore("GET in/half", (response) => {
      response.writeHead(200, { "content-length": 100 }).write(PUZZLE_17, () => end(response));
      return true;
    });
    await expect(upload("half", PUZZLE_17 + PUZZLE_20)).rejects.toThrow("1 of 1");
    expect(proxy.requests).toEqual(["HEAD out/half", "HEAD in/half", "GET in/half"]);
    expect(logged).toMatchObject([{ outcome: "failed", operation: "GetObject" }]);
  });

  test.each([
    [500, "HEAD in/failing", "HeadObject", 3],
    [403, "HEAD in/failing", "HeadObject", 1],
    [503, "GET in/failing", "GetObject", 3],
    [403, "GET in/failing", "GetObject", 1],
    [500, "PUT out/failing", "PutObject", 3],
    [403, "PUT out/failing", "PutObject", 1],
    [403, "HEAD out/failing", "HeadObject", 1],
  ])(
    "that persists (%i on %s) fails the event after its other records",
    async (status, failing, operation, tries) => {
      const keys = ["in/first", "in/failing", "in/last"];
      await Promise.all([remove("out/last"), ...keys.map((key) => put(key, PUZZLE_20))]);
      proxy.intercept = (request, response) => request === failing && failWith(status, response);
      await expect(handler(uploadEvent(...keys))).rejects.toThrow("1 of 3");
      expect(logged.map(({ outcome }) => outcome)).toEqual(["solved", "failed", "solved"]);
      const error = expect.stringContaining(`${operation} failed with status ${status}`);
      expect(logged[1]).toMatchObject({ key: "in/failing", operation, status, error });
      expect(proxy.requests.filter((request) => request === failing)).toHaveLength(tries);
      expect((await get("out/last")).body).toBe("20\n");
    },
  );
});

describe("a large file", () => {
  const padded = (start, size) => Buffer.alloc(size, "\n").fill(start, 0, start.length);

  test("is refused without a full download, and leaks no socket", async () => {
    await put("in/huge", padded(PUZZLE_17, LIMITS.textBytes + 1));
    // More calls than the 50 sockets that the S3 client has.
    for (let turn = 0; turn < 60; turn++) await handler(uploadEvent("in/huge"));
    expect((await get("out/huge")).body).toMatch(
      RegExp(`^error: (?!line).*${LIMITS.textBytes / MIB} MiB.* \\[input_too_large\\]\n$`),
    );
    expect(logged.filter(({ code }) => code === "input_too_large")).toHaveLength(60);
    expect(proxy.bytesServed).toBeLessThan(4 * MIB);
  });

  test("of exactly the limit is answered", async () => {
    expect((await upload("exact", padded(PUZZLE_17, LIMITS.textBytes))).answer.body).toBe("17\n");
  });

  test("between the two size limits is answered if text, and refused without a full download if JSON", async () => {
    const { answer } = await upload("between", padded('{"grid": ["SG"]}', LIMITS.jsonBytes + 1));
    expect(JSON.parse(answer.body)).toMatchObject({ status: 413, code: "input_too_large" });
    expect(proxy.bytesServed).toBeLessThan(MIB);
    expect((await upload("between", padded(PUZZLE_17, LIMITS.jsonBytes + 1))).answer.body).toBe(
      "17\n",
    );
  });
});
