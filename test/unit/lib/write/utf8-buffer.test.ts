import fc from "fast-check";
import { expect, test } from "vitest";
import { Utf8Buffer } from "../../../../lib/write/utf8-buffer.ts";

test("no text is cut short, however small the capacity is", () => {
  fc.assert(
    fc.property(fc.nat(20), fc.array(fc.string({ unit: "binary" })), (capacity, texts) => {
      const buffer = new Utf8Buffer(capacity);
      for (const text of texts) buffer.append(text);
      expect(Buffer.from(buffer.bytes()).toString()).toBe(texts.join(""));
    }),
  );
});
