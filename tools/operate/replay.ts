import { Lambda } from "@aws-sdk/client-lambda";
import { QueueDoesNotExist, SQS } from "@aws-sdk/client-sqs";
import { chosenPorts } from "../local/ports.ts";
import { BATCH_FUNCTION, clientConfig, FAILURE_QUEUE, urlOf } from "../local/settings.ts";
import type { Options, Serverless } from "../plugin/framework.ts";
import { adviceFor, throwAdvice } from "./advice.ts";
import { invokeFunction } from "./invoke-function.ts";
import { clientConfigOf, Target } from "./target.ts";

/** Longer than the function may run, so that no one else receives the record meanwhile. */
const VISIBILITY_SECONDS = 900;

interface FailureQueue {
  readonly target: Target;
  readonly sqs: SQS;
  readonly lambda: Lambda;
  readonly functionName: string;
  findUrl(): Promise<string | undefined>;
}

/** Invokes the batch function on each failure record, and deletes the records that succeed. */
export async function replay(serverless: Serverless, { local }: Options): Promise<void> {
  const queue = local ? localQueue() : await deployedQueue(serverless);
  await replayAll(queue).catch(queue.target.fail);
}

async function deployedQueue(serverless: Serverless): Promise<FailureQueue> {
  const aws = serverless.getProvider("aws");
  const { QueueName } = serverless.service.resources.Resources.FailureQueue.Properties;
  const target = new Target(`Queue ${QueueName} in ${aws.getRegion()}`);
  // By default the SDK ignores a configured endpoint, and calls the host in the queue's URL.
  const sqs = new SQS({ ...(await clientConfigOf(aws)), useQueueUrlAsEndpoint: false });
  return {
    target,
    sqs,
    lambda: new Lambda(await clientConfigOf(aws, VISIBILITY_SECONDS * 1_000)),
    functionName: serverless.service.getFunction("batch").name,
    async findUrl() {
      await target.printAccount(aws);
      const { QueueUrl } = await sqs.getQueueUrl({ QueueName }).catch((error) => {
        const notFound = "Found no such queue: check the account, --stage and --region.";
        const isMissing = error instanceof QueueDoesNotExist;
        throw new Error(isMissing ? notFound : adviceFor(error, "sqs:GetQueueUrl"));
      });
      return QueueUrl;
    },
  };
}

function localQueue(): FailureQueue {
  const { S3_PORT, LAMBDA_PORT } = chosenPorts();
  const sqs = new SQS(clientConfig(urlOf(S3_PORT)));
  return {
    target: new Target(`Queue ${FAILURE_QUEUE} on ${urlOf(S3_PORT)}`),
    sqs,
    lambda: new Lambda(clientConfig(urlOf(LAMBDA_PORT))),
    functionName: BATCH_FUNCTION,
    async findUrl() {
      const { QueueUrl } = await sqs.getQueueUrl({ QueueName: FAILURE_QUEUE }).catch(() => {
        throw new Error("Found no local stack: run npm start, with the same S3_PORT.");
      });
      return QueueUrl;
    },
  };
}

async function replayAll(queue: FailureQueue): Promise<void> {
  const { sqs, target } = queue;
  const QueueUrl = await queue.findUrl();
  const keptReceipts = new Map<string, string | undefined>();
  let replayed = 0;
  for (;;) {
    const { Messages: [message] = [] } = await sqs
      .receiveMessage({ QueueUrl, VisibilityTimeout: VISIBILITY_SECONDS, WaitTimeSeconds: 2 })
      .catch(throwAdvice("sqs:ReceiveMessage"));
    if (!message) break;
    const { MessageId = "", Body = "", ReceiptHandle } = message;
    // In a long run, a kept record becomes visible again. It is not tried twice.
    if (!keptReceipts.has(MessageId)) {
      const failure = await replayRecord(Body, queue);
      if (!failure) {
        await sqs
          .deleteMessage({ QueueUrl, ReceiptHandle })
          .catch(throwAdvice("sqs:DeleteMessage"));
        replayed++;
        continue;
      }
      target.fail(new Error(`Kept ${MessageId}: ${failure}`));
    }
    keptReceipts.set(MessageId, ReceiptHandle);
  }

  for (const ReceiptHandle of keptReceipts.values()) {
    await sqs
      .changeMessageVisibility({ QueueUrl, ReceiptHandle, VisibilityTimeout: 0 })
      .catch(throwAdvice("sqs:ChangeMessageVisibility"));
  }
  console.log(`Replayed ${replayed}, kept ${keptReceipts.size}.`);
}

/** Returns an error message, or undefined on success. */
async function replayRecord(record: string, queue: FailureQueue): Promise<string | undefined> {
  let event: { Records?: unknown } | undefined;
  try {
    event = JSON.parse(record).requestPayload;
  } catch {
    return "The record is not JSON: delete it from the queue.";
  }
  if (!event?.Records) return "The record holds no S3 event: delete it from the queue.";
  return invokeFunction(queue.lambda, queue.functionName, event);
}
