import { S3 } from "@aws-sdk/client-s3";
import { SQS } from "@aws-sdk/client-sqs";
import { buildApp } from "fauxqs";
import { createStores } from "./s3-store.ts";
import { BUCKET, clientConfig, HOST } from "./settings.ts";

/** The subresources that fauxqs can change, as in `PUT /bucket?notification`. */
const SUBRESOURCES = ["delete", "lifecycle", "notification", "renameObject", "uploads"];
const NOT_IMPLEMENTED =
  "<Error><Code>NotImplemented</Code><Message>The local bucket does not support this call.</Message></Error>";

/** S3 and SQS over their real protocols, in memory, with the local bucket already created. */
export interface Storage {
  readonly endpoint: string;
  readonly s3: S3;
  readonly sqs: SQS;
  stop(): Promise<void>;
}

/** An upload waits for `ready`. If the storage stops first, it is not stored. */
export async function startStorage(port = 0, ready?: Promise<void>): Promise<Storage> {
  const app = buildApp({ logger: false, stores: createStores() });
  // S3 accepts any upload, but fauxqs refuses one over 11 MiB, an empty one, or curl's default type.
  app.removeContentTypeParser(["*", "application/x-www-form-urlencoded"]);
  app.addContentTypeParser("*", { parseAs: "buffer", bodyLimit: 2 ** 30 }, (_, body, done) =>
    done(null, body),
  );
  app.addHook("onRequest", async ({ method, query }, reply) => {
    if (isUnsupportedWrite(method, query as object)) {
      return reply.status(501).type("application/xml").send(NOT_IMPLEMENTED);
    }
  });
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

/**
 * fauxqs ignores a subresource that it does not know, so it takes `PUT key?tagging` for an upload,
 * and `DELETE key?tagging` for a deletion. A subresource is a query parameter with no value.
 */
function isUnsupportedWrite(method: string, query: object): boolean {
  if (method === "GET" || method === "HEAD") return false;
  return Object.entries(query).some(
    ([name, value]) => value === "" && !SUBRESOURCES.includes(name),
  );
}

/** The bucket and the key, in fauxqs's routes. A call to SQS has neither. */
type PathParams = Partial<Record<"bucket" | "*", string>>;

/** A form upload is a POST to the bucket. A PUT to the bucket creates or configures it. */
function isUpload(method: string, { bucket, "*": key }: PathParams): boolean {
  return method === "POST" ? Boolean(bucket) : method === "PUT" && Boolean(key);
}
