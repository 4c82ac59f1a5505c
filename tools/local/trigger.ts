import { setTimeout as sleep } from "node:timers/promises";
import type { Lambda } from "@aws-sdk/client-lambda";
import { invokeFunction } from "../operate/invoke-function.ts";
import { BATCH_FUNCTION, BUCKET, FAILURE_QUEUE } from "./settings.ts";
import type { Storage } from "./storage.ts";

const ATTEMPTS = 3;
/** The real Lambda waits for minutes. */
const RETRY_DELAY_MS = 250;
const CONCURRENCY = 4;

/**
 * Emulates Lambda's asynchronous invocation: it passes the bucket's notifications to the batch
 * function, retries twice, and then puts the event in the failure queue. Returns a stop function.
 */
export async function startTrigger(
  { s3, sqs }: Storage,
  lambda: Lambda,
): Promise<() => Promise<void>> {
  const failures = await sqs.createQueue({ QueueName: FAILURE_QUEUE });
  const { QueueUrl } = await sqs.createQueue({ QueueName: "notifications" });
  const { Attributes } = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ["QueueArn"] });
  const Filter = { Key: { FilterRules: [{ Name: "prefix" as const, Value: "in/" }] } };
  await s3.putBucketNotificationConfiguration({
    Bucket: BUCKET,
    NotificationConfiguration: {
      QueueConfigurations: [
        { QueueArn: Attributes?.QueueArn, Events: ["s3:ObjectCreated:*"], Filter },
      ],
    },
  });

  const deliver = async (event: unknown): Promise<void> => {
    let errorMessage = await invokeFunction(lambda, BATCH_FUNCTION, event);
    for (let attempt = 1; errorMessage && attempt < ATTEMPTS; attempt++) {
      await sleep(RETRY_DELAY_MS);
      errorMessage = await invokeFunction(lambda, BATCH_FUNCTION, event);
    }
    if (!errorMessage) return;
    const record = {
      version: "1.0",
      timestamp: new Date().toISOString(),
      requestContext: { condition: "RetriesExhausted", approximateInvokeCount: ATTEMPTS },
      requestPayload: event,
      responsePayload: { errorMessage },
    };
    await sqs.sendMessage({ QueueUrl: failures.QueueUrl, MessageBody: JSON.stringify(record) });
  };

  const stopping = new AbortController();
  const work = async (): Promise<void> => {
    try {
      for (;;) {
        const request = { QueueUrl, WaitTimeSeconds: 20 };
        const { Messages = [] } = await sqs.receiveMessage(request, {
          abortSignal: stopping.signal,
        });
        for (const { Body = "", ReceiptHandle } of Messages) {
          await sqs.deleteMessage({ QueueUrl, ReceiptHandle });
          await deliver(JSON.parse(Body));
        }
      }
    } catch (error) {
      if (!stopping.signal.aborted) throw error;
    }
  };
  const workers = Array.from({ length: CONCURRENCY }, work);
  return async () => {
    stopping.abort();
    await Promise.all(workers);
  };
}
