import path from "node:path";
import { expect, test, vi } from "vitest";
import { uploadsOf } from "../../../../handlers/batch/s3-event.ts";
import { handler } from "../../../../handlers/http.ts";
import { httpEventOf, readEvent, toLocalBucket } from "../../../../tools/local/events.ts";
import { namesLocalBucket } from "../../../../tools/local/invocation.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { temporaryFolder, writeFileIn } from "../../../support/folder.ts";

function saved(content) {
  const folder = temporaryFolder();
  writeFileIn(folder, "file.json", content);
  return path.join(folder, "file.json");
}
const savedWithBom = (value) => saved(`\ufeff${JSON.stringify(value)}`);

test.each([
  ["a hand-written event", { body: SAMPLES[0].text }, { moves: 17 }],
  ["a JSON puzzle", { grid: ["S134258976G"] }, { moves: 20 }],
])("%s becomes a request that is answered", async (_, content, answer) => {
  using _log = vi.spyOn(console, "info").mockReturnValue();
  const { body } = await handler(httpEventOf(savedWithBom(content)));
  expect(JSON.parse(body)).toMatchObject(answer);
});

test.each([
  { "detail-type": "Object Created" },
  { Records: {} },
  { Records: [{ s3: { object: { key: 7 } } }] },
])("the malformed event %j is passed on as it is, for the function to refuse", (content) => {
  const event = toLocalBucket(readEvent(savedWithBom(content)));
  expect(event).toEqual(content);
  expect(namesLocalBucket(event)).toBe(false);
  expect(uploadsOf(event).map(String)).toEqual([expect.stringContaining("S3 event")]);
});

test("an event in UTF-16 is read, in either byte order", () => {
  const event = { body: SAMPLES[0].text };
  const utf16 = () => Buffer.from(`\ufeff${JSON.stringify(event)}\r\n`, "utf16le");
  expect([readEvent(saved(utf16())), readEvent(saved(utf16().swap16()))]).toEqual([event, event]);
});

test.each([
  '{\n  "requestContext": {},\n  "body": "1 2\\nSG",\n}',
  '{"body": "1 2\nSG"}',
  '{"Records": [',
  "{'body': '1 2'}",
  '{body: "1 2"}',
  Buffer.from('\ufeff{"body": "1 2",}', "utf16le"),
])("the broken event %j is an error, in one line", (content) => {
  expect(() => readEvent(saved(content))).toThrow(/^.*file\.json is not valid JSON.*$/);
});

test.each([
  '{"grid": ["SG"]}\n{"grid": ["GS"]}',
  '# The "body": of a request\n{"grid": ["SG"]}',
  '{"grid": ["SG",]}',
  "Event: finals\n1 2\nSG",
  "null",
])("%j is left to the puzzle reader", (content) => {
  expect(readEvent(saved(content))).toBeUndefined();
});
