import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { encode } from "iconv-lite";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { handler } from "../../../handlers/http.ts";
import { solve } from "../../../lib/index.ts";
import { STATUS_OF_CODE } from "../../../lib/input-error.ts";
import { LIMITS } from "../../../lib/limits.ts";
import { FORMATS } from "../../../lib/write/formats.ts";
import { SAMPLES } from "../../../tools/operate/smoke/samples.ts";
import { GRID } from "../../support/grids.ts";

const CLEAN = SAMPLES[0].text;
const openApi = new Validator();
const validity = await openApi.validate("docs/openapi.yaml");
const description = openApi.resolveRefs();

const sampleEvent = (name) => JSON.parse(readFileSync(`events/http-${name}.json`, "utf8"));
const eventWith = (changes) => ({ ...sampleEvent("text"), ...changes });

/** Calls the handler, and checks the response against the OpenAPI description. */
async function call(event) {
  const response = await handler(event);
  const mediaType = response.headers["content-type"];
  const { schema } =
    description.paths["/solve"].post.responses[response.statusCode].content[mediaType];
  const content = mediaType.endsWith("json") ? JSON.parse(response.body) : response.body;
  const ajv = new Ajv2020();
  expect(ajv.validate(schema, content), ajv.errorsText()).toBe(true);
  return { status: response.statusCode, mediaType, content };
}

let logged = [];
beforeEach(() => {
  logged = [];
  for (const level of ["info", "error"])
    vi.spyOn(console, level).mockImplementation((line) => logged.push(line));
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

test("the OpenAPI description is valid, and both it and the manual list every error code", () => {
  expect(validity).toEqual({ valid: true });
  expect(openApi.version).toBe("3.1");
  const codes = [
    ...Object.keys(STATUS_OF_CODE),
    "bad_format",
    "bad_form",
    "bad_event",
    "internal_error",
  ];
  expect(description.components.schemas.Problem.properties.code.enum).toEqual(codes);
  const manual = readFileSync("docs/input.md", "utf8") + readFileSync("docs/http.md", "utf8");
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});

test.each([413, 500])(
  "the OpenAPI description allows the gateway's own body for a %i",
  (status) => {
    const { content } = description.paths["/solve"].post.responses[status];
    const body = { message: "From the gateway" };
    expect(new Ajv2020().validate(content["application/json"].schema, body)).toBe(true);
  },
);

test("the description and the error for an unknown format list every format", async () => {
  const { parameters, responses } = description.paths["/solve"].post;
  expect(parameters[0].schema.enum).toEqual(Object.keys(FORMATS));
  expect(Object.keys(responses[200].content)).toEqual(
    Object.values(FORMATS).map(({ mediaType }) => mediaType),
  );
  const { content } = await call(eventWith({ queryStringParameters: { format: "png" } }));
  for (const name of Object.keys(FORMATS)) expect(content.detail).toContain(name);
});

test("a puzzle gets status 200, three headers and its solution", async () => {
  expect(await handler(sampleEvent("text"))).toEqual({
    statusCode: 200,
    headers: {
      "content-type": "application/json",
      "x-content-type-options": "nosniff",
      vary: "accept",
    },
    body: `${JSON.stringify(solve(GRID))}\n`,
  });
});

test("each sample event gets its answer", async () => {
  expect((await call(sampleEvent("text"))).content.moves).toBe(17);
  expect((await call(sampleEvent("json"))).content).toBe("20\n");
  expect((await call(sampleEvent("base64"))).content.moves).toBe(-1);
  expect(await call(sampleEvent("refused"))).toEqual({
    status: 400,
    mediaType: "application/problem+json",
    content: {
      type: "about:blank",
      title: "Bad Request",
      status: 400,
      code: "bad_cell",
      detail: expect.stringContaining('"0"'),
      line: 3,
      column: 3,
    },
  });
});

test.each([
  ["svg", "text/plain", "image/svg+xml"],
  [undefined, undefined, "application/json"],
  [undefined, "TEXT/Plain; charset=utf-8", "text/plain"],
  [undefined, "image/*", "image/svg+xml"],
  [undefined, "*/*, text/plain", "text/plain"],
  [undefined, "text/plain, application/json", "text/plain"],
  [undefined, "text/plain;q=0.2, image/svg+xml;q=0.9", "image/svg+xml"],
  [undefined, "application/json;q=0, */*", "text/plain"],
  [undefined, "text/plain;q=0", "application/json"],
  [undefined, "text/html", "application/json"],
])("format=%s with Accept %s gives %s", async (format, accept, mediaType) => {
  const event = eventWith({ queryStringParameters: { format }, headers: { accept } });
  expect(await call(event)).toMatchObject({ status: 200, mediaType });
});

test.each([
  [{ body: undefined }, 400, "empty_input"],
  [{ body: CLEAN.replaceAll("\n", "") }, 400, "single_line"],
  [{ queryStringParameters: { format: "constructor" } }, 400, "bad_format"],
  [{ body: "PK\x03\x04\0" }, 400, "unsupported_file"],
  [{ body: CLEAN + CLEAN }, 413, "too_many_puzzles"],
  [{ body: `${LIMITS.rowsOrColumns + 1} 1\nS` }, 413, "grid_too_large"],
])("%j is %i %s", async (changes, status, code) => {
  expect(await call(eventWith(changes))).toMatchObject({ status, content: { status, code } });
});

test.each([
  [{ grid: ["SG"] }],
  [[{ grid: ["SG"] }]],
  [CLEAN],
  [null],
  [{ Records: [] }],
  [{ body: { grid: ["SG"] } }],
  [eventWith({ body: 17 })],
  [eventWith({ headers: { accept: ["text/plain"] } })],
])("an event of another kind is a 400 that says what was expected (%#)", async (event) => {
  const detail = expect.stringContaining('the puzzle as a string in "body"');
  expect(await call(event)).toMatchObject({ status: 400, content: { code: "bad_event", detail } });
});

test("header names are read in any letter case", async () => {
  expect((await call({ headers: { Accept: "text/plain" }, body: CLEAN })).content).toBe("17\n");
  const form = await call({ headers: { "Content-Type": "multipart/form-data" }, body: "--b\r\n" });
  expect(form.content.code).toBe("bad_form");
});

test("an event with only a body is accepted", async () => {
  expect((await call({ body: CLEAN })).content.moves).toBe(17);
  expect((await call({ body: null })).content.code).toBe("empty_input");
});

test("UTF-16 is accepted as base64, and gets advice if it was sent as text", async () => {
  const bytes = Buffer.from(`\ufeff${CLEAN}`, "utf16le");
  const intact = await call(eventWith({ body: bytes.toString("base64"), isBase64Encoded: true }));
  expect(intact.content.moves).toBe(17);
  const { content } = await call(eventWith({ body: bytes.toString("utf8") }));
  expect(content.code).toBe("unsupported_file");
  expect(content.detail).toContain("as application/octet-stream");
});

const SEND_FILE = "send the file itself, as curl --data-binary @FILE does";

test.each([
  ["a file's name", "tests/sample 1.txt", "single_line", SEND_FILE],
  ["a URL-encoded form", `${new URLSearchParams({ grid: CLEAN })}`, "single_line", SEND_FILE],
  ["text encoded as JSON", JSON.stringify(CLEAN), "single_line", SEND_FILE],
  ["stripped line ends", CLEAN.replaceAll("\n", ""), "single_line", SEND_FILE],
  ["the same after a comment", `# a${CLEAN.replaceAll("\n", "")}`, "empty_input", SEND_FILE],
  ["the same, large", `2000 2000S${"1".repeat(4e6)}`, "line_too_long", SEND_FILE],
  ["a compressed file", String(gzipSync(CLEAN)), "unsupported_file", "send the body uncompressed"],
  ["two puzzles", CLEAN + CLEAN, "too_many_puzzles", "to the bucket"],
])("%s as the body gets advice", async (_, body, code, words) => {
  const detail = expect.stringContaining(words);
  expect((await call(eventWith({ body }))).content).toMatchObject({ code, detail });
});

test("a mistake in the puzzle gets no advice on how to send it", async () => {
  expect((await call(sampleEvent("refused"))).content.detail).not.toContain("HTTP");
});

test("in a body sent as text, a garbled title is skipped and a garbled puzzle is refused", async () => {
  const asText = (text, page) => eventWith({ body: String(encode(text + CLEAN, page)) });
  expect((await call(asText("Задача 1\n", "windows-1251"))).content.moves).toBe(17);
  expect((await call(asText("１ ２\nＳＧ\n", "euc-jp"))).content).toMatchObject({
    code: "bad_encoding",
    detail: expect.stringContaining("application/octet-stream"),
  });
});

describe("a multipart form", () => {
  async function formEvent(parts, change = (body) => body) {
    const form = new FormData();
    for (const part of parts) form.append("puzzle", part);
    const encoded = new Response(form);
    const headers = Object.fromEntries(encoded.headers);
    const body = change(Buffer.from(await encoded.arrayBuffer())).toString("base64");
    return eventWith({ headers, body, isBase64Encoded: true });
  }

  test.each([
    ["a field", CLEAN],
    ["a file", new Blob([CLEAN])],
    ["a file in UTF-16", new Blob([Buffer.from(`\ufeff${CLEAN}`, "utf16le")])],
  ])("with %s is answered", async (_, part) => {
    expect((await call(await formEvent([part]))).content.moves).toBe(17);
  });

  test.each([
    ["two parts", [CLEAN, new Blob([CLEAN])], undefined, "with 2 parts"],
    ["no part", [], undefined, "with 0 parts"],
    ["its end cut off", [CLEAN], (body) => body.subarray(0, -20), "cut short"],
    [
      "its last line cut off",
      [CLEAN],
      (body) => body.subarray(0, body.indexOf("G1") + 4),
      "cut short",
    ],
  ])("with %s is refused", async (_, parts, change, words) => {
    const content = { code: "bad_form", detail: expect.stringContaining(words) };
    expect(await call(await formEvent(parts, change))).toMatchObject({ status: 400, content });
  });

  test("with no boundary in the header gets an error that says so", async () => {
    const headers = { "content-type": "multipart/form-data" };
    const { content } = await call({ ...(await formEvent([CLEAN])), headers });
    expect(content.detail).toContain("has no boundary");
    expect((await call(eventWith({ headers }))).content.moves).toBe(17);
  });

  /** Sends the sample as a form. `typeSuffix` follows "multipart/form-data" in the Content-Type. */
  function sendForm(typeSuffix, boundary = "x") {
    const headers = { "content-type": `multipart/form-data${typeSuffix}` };
    const part = `Content-Disposition: form-data; name="a"\r\n\r\n${CLEAN}`;
    return call(eventWith({ headers, body: `--${boundary}\r\n${part}\r\n--${boundary}--` }));
  }

  describe.each([
    ["plain", (boundary) => `boundary=${boundary}`],
    ["in capitals, after a tab", (boundary) => `\tBOUNDARY=${boundary}`],
    ["between parameters", (boundary) => `a=${"b".repeat(300)};boundary=${boundary};charset=utf-8`],
    ["quoted, with semicolons", (boundary) => `boundary="${boundary}"`, ";"],
    ["quoted, with escapes", (boundary) => `boundary="${boundary.replace(/./g, "\\$&")}"`, '"'],
    ["after an empty one", (boundary) => `boundary=; boundary=${boundary}`],
    ["after a value with boundary=", (boundary) => `a=";boundary="; boundary="${boundary}"`],
    ["in a second header", (boundary) => `boundary=b,multipart/form-data; boundary=${boundary}`],
  ])("whose boundary is %s", (_, parametersOf, character = "a") => {
    function sendWithLength(length) {
      const boundary = character.repeat(length);
      return sendForm(`; ${parametersOf(boundary)}`, boundary);
    }

    test("is answered at the limit", async () => {
      expect((await sendWithLength(LIMITS.formBoundaryLength)).content.moves).toBe(17);
    });

    test("is refused one character over the limit, without being parsed", async () => {
      vi.stubGlobal("Response", undefined);
      expect((await sendWithLength(LIMITS.formBoundaryLength + 1)).content).toMatchObject({
        code: "bad_form",
        detail: expect.stringContaining(`at most ${LIMITS.formBoundaryLength} characters`),
      });
    });
  });

  describe("with several Content-Types", () => {
    const URL_ENCODED = "application/x-www-form-urlencoded";

    test.each([
      `, ${URL_ENCODED}`,
      `; boundary=x,\t${URL_ENCODED.toUpperCase()}; a="é"`,
      `; boundary=x, ${URL_ENCODED}, */*, invalid`,
    ])("is refused if Node would parse it as URL-encoded: %j", async (suffix) => {
      const content = { code: "bad_form", detail: expect.stringContaining("URL-encoded") };
      expect(await sendForm(suffix)).toMatchObject({ status: 400, content });
    });

    test.each([
      ",multipart/form-data; boundary=x",
      `, ${URL_ENCODED}, multipart/form-data; boundary=x`,
      `; a=", ${URL_ENCODED}"; boundary=x`,
    ])("is answered if Node parses it as multipart: %j", async (suffix) => {
      expect((await sendForm(suffix)).content.moves).toBe(17);
    });
  });

  test("is the only kind of request that needs Node's form parser, which is slow to load", async () => {
    const form = await formEvent([CLEAN]);
    vi.stubGlobal("Response", undefined);
    expect((await call(sampleEvent("text"))).status).toBe(200);
    expect((await call(form)).status).not.toBe(200);
  });

  test("gives error positions within its part", async () => {
    const { content } = await call(await formEvent(["1 2\nSx"]));
    expect(content).toMatchObject({ code: "bad_cell", line: 2, column: 2 });
  });
});

test("an unexpected error is a 500, and its cause goes only to the log", async () => {
  vi.spyOn(FORMATS.json, "write").mockImplementation(() => {
    throw new Error("secret");
  });
  const response = await call(sampleEvent("text"));
  expect(response).toMatchObject({ status: 500, content: { code: "internal_error" } });
  expect(JSON.stringify(response)).not.toContain("secret");
  expect(logged).toEqual([expect.stringContaining("secret")]);
  expect(console.error).toHaveBeenCalledOnce();
});

test("each request logs one entry without the grid, as an object on Lambda", async () => {
  await call(eventWith({ body: "1S23\n4567\n" }));
  vi.stubEnv("AWS_LAMBDA_LOG_FORMAT", "JSON");
  await call(sampleEvent("text"));
  const ms = expect.any(Number);
  expect([JSON.parse(logged[0]), ...logged.slice(1)]).toEqual([
    { outcome: "refused", code: "missing_size", status: 400, bytes: 10, ms },
    { outcome: "solved", format: "json", rows: 3, columns: 4, status: 200, bytes: 19, ms },
  ]);
});
