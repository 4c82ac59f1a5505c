import { S3 } from "@aws-sdk/client-s3";
import { SQS } from "@aws-sdk/client-sqs";
import { buildApp } from "fauxqs";
import { BUCKET, clientConfig, HOST } from "./settings.ts";

/** S3 and SQS over their real protocols, in memory, with the local bucket already created. */
export interface Storage {
  readonly endpoint: string;
  readonly s3: S3;
  readonly sqs: SQS;
  stop(): Promise<void>;
}

/** An upload waits for `ready`. If the storage stops first, it is not stored. */
export async function startStorage(port = 0, ready?: Promise<void>): Promise<Storage> {
  const app = buildApp({ logger: false });
  // S3 accepts any upload, but fauxqs refuses one over 11 MiB, an empty one, or curl's default type.
  app.removeContentTypeParser(["*", "application/x-www-form-urlencoded"]);
  app.addContentTypeParser("*", { parseAs: "buffer", bodyLimit: 2 ** 30 }, (_, body, done) =>
    done(null, body),
  );
  app.addHook("preValidation", async (request) => {
    request.body ??= Buffer.alloc(0);
    if (isUpload(request.method, request.params as PathParams)) await ready;
  });

  const endpoint = await app.listen({ host: HOST, port });
  const s3 = new S3(clientConfig(endpoint));
  const sqs = new SQS(clientConfig(endpoint));
  await s3.createBucket({ Bucket: BUCKET });
  return { endpoint, s3, sqs, stop: () => app.close() };
}

/** The bucket and the key, in fauxqs's routes. A call to SQS has neither. */
type PathParams = Partial<Record<"bucket" | "*", string>>;

/** A form upload is a POST to the bucket. A PUT to the bucket creates or configures it. */
function isUpload(method: string, { bucket, "*": key }: PathParams): boolean {
  return method === "POST" ? Boolean(bucket) : method === "PUT" && Boolean(key);
}
