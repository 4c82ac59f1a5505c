import path from "node:path";
import { expect, test, vi } from "vitest";
import { uploadsOf } from "../../../../handlers/batch/s3-event.ts";
import { handler } from "../../../../handlers/http.ts";
import { httpEventOf, readEvent, toLocalBucket } from "../../../../tools/local/events.ts";
import { namesLocalBucket } from "../../../../tools/local/invocation.ts";
import { SAMPLES } from "../../../../tools/operate/smoke/samples.ts";
import { temporaryFolder, writeFileIn } from "../../../support/folder.ts";

function savedWithBom(value) {
  const folder = temporaryFolder();
  writeFileIn(folder, "file.json", `\ufeff${JSON.stringify(value)}`);
  return path.join(folder, "file.json");
}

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
