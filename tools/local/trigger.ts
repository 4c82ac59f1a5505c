import { setTimeout as sleep } from "node:timers/promises";
import { Lambda } from "@aws-sdk/client-lambda";
import { printable } from "../../lib/messages.ts";
import { type Invoke, invokerOf } from "../operate/invoke-function.ts";
import { BATCH_FUNCTION, BUCKET, clientConfig, FAILURE_QUEUE, urlOf } from "./settings.ts";
import type { Storage } from "./storage.ts";
import { validUploadsOf } from "./uploads.ts";

const ATTEMPTS = 3;
/** The real Lambda waits for minutes. */
const RETRY_DELAY_MS = 250;
const CONCURRENCY = 4;

export function batchInvoker(lambdaPort: number): Invoke {
  return invokerOf(new Lambda(clientConfig(urlOf(lambdaPort))), BATCH_FUNCTION);
}

/**
 * Emulates Lambda's asynchronous invocation: it passes the bucket's notifications to the batch
 * function, retries twice, and then puts the event in the failure queue. Returns a stop function.
 */
export async function startTrigger(
  { s3, sqs }: Storage,
  invoke: Invoke,
  reportFailure: (line: string) => void,
): Promise<() => Promise<unknown>> {
  const failures = await sqs.createQueue({ QueueName: FAILURE_QUEUE });
  const { QueueUrl } = await sqs.createQueue({ QueueName: "notifications" });
  const { Attributes } = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ["QueueArn"] });
  const Filter = { Key: { FilterRules: [{ Name: "prefix" as const, Value: "in/" }] } };
  const rule = { QueueArn: Attributes?.QueueArn, Events: ["s3:ObjectCreated:*" as const], Filter };
  const NotificationConfiguration = { QueueConfigurations: [rule] };
  await s3.putBucketNotificationConfiguration({ Bucket: BUCKET, NotificationConfiguration });

  const deliver = async (event: unknown, attempt = 1): Promise<void> => {
    const errorMessage = await invoke(event);
    if (!errorMessage) return;
    if (attempt < ATTEMPTS) return sleep(RETRY_DELAY_MS).then(() => deliver(event, attempt + 1));
    const record = {
      version: "1.0",
      timestamp: new Date().toISOString(),
      requestContext: { condition: "RetriesExhausted", approximateInvokeCount: ATTEMPTS },
      requestPayload: event,
      responsePayload: { errorMessage },
    };
    await sqs.sendMessage({ QueueUrl: failures.QueueUrl, MessageBody: JSON.stringify(record) });
    reportFailure(describeFailure(event));
  };

  const stopping = new AbortController();
  const work = async (abortSignal: AbortSignal): Promise<void> => {
    try {
      for (;;) {
        const poll = await sqs.receiveMessage({ QueueUrl, WaitTimeSeconds: 20 }, { abortSignal });
        for (const { Body = "", ReceiptHandle } of poll.Messages ?? []) {
          await sqs.deleteMessage({ QueueUrl, ReceiptHandle });
          await deliver(JSON.parse(Body));
        }
      }
    } catch (error) {
      if (!abortSignal.aborted) throw error;
    }
  };
  const workers = Array.from({ length: CONCURRENCY }, () => work(stopping.signal));
  return () => {
    stopping.abort();
    return Promise.all(workers);
  };
}

function describeFailure(event: unknown): string {
  const keys = validUploadsOf(event).map(({ key }) => key);
  return printable(`Gave up on ${keys.join(", ")} after ${ATTEMPTS} attempts.`);
}
