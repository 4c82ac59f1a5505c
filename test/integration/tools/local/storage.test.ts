import { paginateListObjectsV2 } from "@aws-sdk/client-s3";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { BUCKET as Bucket } from "../../../../tools/local/settings.ts";
import { startStorage } from "../../../../tools/local/storage.ts";

const { s3, stop } = await startStorage();
afterAll(stop);

test("keys are listed once each, in byte order, with pages of any size", async () => {
  const names = fc.string({ unit: fc.constantFrom(..."01_-aB éＡ😀"), minLength: 1, maxLength: 3 });
  const pageSizes = fc.integer({ min: 1, max: 12 });
  let runs = 0;
  const property = fc.asyncProperty(fc.uniqueArray(names), pageSizes, async (all, pageSize) => {
    const Prefix = `order-${runs++}/`;
    const keys = all.map((name) => `${Prefix}${name}.txt`);
    for (const Key of keys) await s3.putObject({ Bucket, Key, Body: "a" });
    const listed = [];
    for await (const page of paginateListObjectsV2({ client: s3, pageSize }, { Bucket, Prefix })) {
      listed.push(...(page.Contents ?? []).map(({ Key }) => Key));
    }
    const inByteOrder = keys.map((key) => Buffer.from(key)).sort(Buffer.compare);
    expect(listed).toEqual(inByteOrder.map(String));
  });
  await fc.assert(property, { numRuns: 30 });
});

test("a listing with a delimiter has folders, and starts after its marker", async () => {
  for (const Key of ["d/1_a/x", "d/10_a/x", "d/10_a/y", "d/1_b", "d/0"]) {
    await s3.putObject({ Bucket, Key, Body: "a" });
  }
  expect(
    await s3.listObjects({ Bucket, Prefix: "d/", Delimiter: "/", Marker: "d/0" }),
  ).toMatchObject({
    CommonPrefixes: [{ Prefix: "d/10_a/" }, { Prefix: "d/1_a/" }],
    Contents: [{ Key: "d/1_b" }],
  });
});

test.each([
  ["putObjectTagging", { Tagging: { TagSet: [{ Key: "a", Value: "b" }] } }],
  ["deleteObjectTagging", {}],
  ["putObjectAcl", { ACL: "private" }],
  ["putObjectLegalHold", { LegalHold: { Status: "ON" } }],
  ["putObjectRetention", { Retention: { Mode: "GOVERNANCE" } }],
  ["deleteBucketCors", {}],
])("%s gets 501, and the object is kept", async (operation, request) => {
  const object = { Bucket, Key: "in/kept" };
  await s3.putObject({ ...object, Body: "puzzle" });
  await expect(s3[operation]({ ...object, ...request })).rejects.toMatchObject({
    name: "NotImplemented",
    $metadata: { httpStatusCode: 501 },
  });
  expect(await (await s3.getObject(object)).Body.transformToString()).toBe("puzzle");
});
