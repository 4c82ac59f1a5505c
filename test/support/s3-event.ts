import { readFileSync } from "node:fs";

const [SAMPLE] = JSON.parse(readFileSync("events/s3-upload.json", "utf8")).Records;

/** An upload event for each key, encoded as S3 does it. The size and ETag are the sample's. */
export function uploadEvent(...keys) {
  const encode = (key) => encodeURIComponent(key).replaceAll("%2F", "/").replaceAll("%20", "+");
  const recordOf = (key) => ({
    ...SAMPLE,
    s3: { ...SAMPLE.s3, object: { ...SAMPLE.s3.object, key: encode(key) } },
  });
  return structuredClone({ Records: keys.map(recordOf) });
}
