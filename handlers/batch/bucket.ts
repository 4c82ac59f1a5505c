import {
  GetObjectCommand,
  type GetObjectCommandOutput,
  HeadObjectCommand,
  PutObjectCommand,
  S3Client,
  type S3ServiceException,
} from "@aws-sdk/client-s3";
import type { AnswerFile } from "../../lib/answer-file.ts";

const client = new S3Client({
  // The SDK has no time-out of its own. This one counts silence, so a long transfer is safe.
  requestHandler: { connectionTimeout: 5_000, socketTimeout: 5_000 },
  // Or it would throw on the checksums that S3 takes and it cannot compute, such as SHA-512.
  responseChecksumValidation: "WHEN_REQUIRED",
});

/** The SDK's own error does not name the call, and after a HEAD it has no name at all. */
export class S3Fault extends Error {
  override readonly name = "S3Fault";
  /** There is no status if no whole reply came. */
  readonly call: { readonly operation: string; readonly status?: number };

  constructor(operation: string, cause: unknown) {
    const status = statusOf(cause);
    super(`${operation} failed${status ? ` with status ${status}` : ""}: ${cause}`, { cause });
    this.call = { operation, status };
  }
}

/** An object as it stood at one moment. */
export interface Version {
  readonly key: string;
  /** Without its quotes. */
  readonly etag: string;
  readonly size: number;
}

/** The three things that the batch function does with S3. */
export class Bucket {
  private readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /** Nothing, if there is no such object. */
  async newest(key: string): Promise<Version | undefined> {
    const request = new HeadObjectCommand({ Bucket: this.name, Key: key });
    const reply = await call("HeadObject", client.send(request), [404]);
    if (!reply) return undefined;
    return { key, etag: String(reply.ETag).replaceAll('"', ""), size: Number(reply.ContentLength) };
  }

  /** All of a version, or its first `length` bytes. Nothing, if it has been replaced or deleted. */
  async read({ key, etag }: Version, length?: number): Promise<Uint8Array | undefined> {
    const request = new GetObjectCommand({
      Bucket: this.name,
      Key: key,
      IfMatch: `"${etag}"`,
      Range: length === undefined ? undefined : `bytes=0-${length - 1}`,
    });
    return await call("GetObject", client.send(request).then(bytesOf), [404, 412]);
  }

  async write(key: string, answer: AnswerFile, source: Version): Promise<void> {
    const request = new PutObjectCommand({
      Bucket: this.name,
      Key: key,
      Body: answer.body,
      ContentType: `${answer.mediaType}; charset=utf-8`,
      Metadata: { status: answer.status, "source-etag": source.etag },
    });
    await call("PutObject", client.send(request));
  }
}

/** Gives nothing for a status that means the object is `gone`. */
async function call<Reply>(
  operation: string,
  sent: Promise<Reply>,
  gone: unknown[] = [],
): Promise<Reply | undefined> {
  try {
    return await sent;
  } catch (error) {
    if (gone.includes(statusOf(error))) return undefined;
    throw new S3Fault(operation, error);
  }
}

/** Always reads to the end, which frees the socket, and into place, which saves a copy. */
async function bytesOf({ ContentLength, Body }: GetObjectCommandOutput): Promise<Uint8Array> {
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
