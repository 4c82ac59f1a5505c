import {
  GetObjectCommand,
  type GetObjectCommandOutput,
  HeadObjectCommand,
  PutObjectCommand,
  S3Client,
  type S3ServiceException,
} from "@aws-sdk/client-s3";
import type { AnswerFile } from "../../lib/answer-file.ts";

const SOURCE_ETAG = "source-etag";

const client = new S3Client({
  // The SDK has no default timeout. This one counts only idle time, so a long transfer is safe.
  requestHandler: { connectionTimeout: 5_000, socketTimeout: 5_000 },
  // By default the SDK throws on checksums that it cannot compute, such as SHA-512.
  responseChecksumValidation: "WHEN_REQUIRED",
});

/** A failed S3 call. The SDK's own error does not say which operation failed. */
export class S3Fault extends Error {
  override readonly name = "S3Fault";
  /** The status is undefined if no complete response arrived. */
  readonly call: { readonly operation: string; readonly status?: number };

  constructor(operation: string, cause: unknown) {
    const status = statusOf(cause);
    super(`${operation} failed${status ? ` with status ${status}` : ""}: ${cause}`, { cause });
    this.call = { operation, status };
  }
}

/** One version of an object, identified by its ETag. */
export interface Version {
  readonly key: string;
  /** Without the quotes that S3 puts around it. */
  readonly etag: string;
  readonly size: number;
  /** For an answer, the ETag of the input that it answers. */
  readonly sourceEtag?: string;
}

/** The batch function's access to S3. */
export class Bucket {
  private readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /** Returns undefined if the object does not exist. */
  async newest(key: string): Promise<Version | undefined> {
    const request = new HeadObjectCommand({ Bucket: this.name, Key: key });
    const response = await call("HeadObject", client.send(request), [404]);
    if (!response) return undefined;
    return {
      key,
      etag: String(response.ETag).replaceAll('"', ""),
      size: Number(response.ContentLength),
      sourceEtag: response.Metadata?.[SOURCE_ETAG],
    };
  }

  /** Reads a version, or its first `length` bytes. Returns undefined if it no longer exists. */
  async read({ key, etag }: Version, length?: number): Promise<Uint8Array | undefined> {
    const request = new GetObjectCommand({
      Bucket: this.name,
      Key: key,
      IfMatch: `"${etag}"`,
      Range: length === undefined ? undefined : `bytes=0-${length - 1}`,
    });
    return await call("GetObject", client.send(request).then(readBody), [404, 412]);
  }

  /**
   * Writes the answer for the input `source`, if the key still holds `stored` (undefined for none).
   * Returns false if it does not, or if another write to the key is under way.
   */
  async write(
    key: string,
    answer: AnswerFile,
    source: Version,
    stored: Version | undefined,
  ): Promise<boolean> {
    const request = new PutObjectCommand({
      Bucket: this.name,
      Key: key,
      Body: answer.body,
      ContentType: `${answer.mediaType}; charset=utf-8`,
      Metadata: { status: answer.status, [SOURCE_ETAG]: source.etag },
      ...(stored ? { IfMatch: `"${stored.etag}"` } : { IfNoneMatch: "*" }),
    });
    return Boolean(await call("PutObject", client.send(request), [404, 409, 412]));
  }
}

/** Returns undefined if S3 responds with one of `expectedStatuses`. */
async function call<Response>(
  operation: string,
  pending: Promise<Response>,
  expectedStatuses: unknown[] = [],
): Promise<Response | undefined> {
  try {
    return await pending;
  } catch (error) {
    if (expectedStatuses.includes(statusOf(error))) return undefined;
    throw new S3Fault(operation, error);
  }
}

/**
 * Reads to the end, which frees the socket. The SDK's `transformToByteArray` would hold the file
 * twice, which raises the peak memory by about a seventh.
 */
async function readBody({ ContentLength, Body }: GetObjectCommandOutput): Promise<Uint8Array> {
  const bytes = new Uint8Array(Number(ContentLength));
  let filled = 0;
  for await (const chunk of Body as AsyncIterable<Uint8Array>) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

function statusOf(error: unknown): number | undefined {
  return (error as Partial<S3ServiceException>).$metadata?.httpStatusCode;
}
