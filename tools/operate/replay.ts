import { Lambda } from "@aws-sdk/client-lambda";
import { type Message, QueueDoesNotExist, SQS } from "@aws-sdk/client-sqs";
import { count } from "../../lib/messages.ts";
import { adviceFor } from "./advice.ts";
import { FailureQueue, RETRY_ADVICE, VISIBILITY_SECONDS } from "./failure-queue.ts";
import { unlessInterrupted } from "./interrupt.ts";
import { type Invoke, invokerOf } from "./invoke-function.ts";
import { type Deployment, Target } from "./target.ts";

/** SQS's counts can take a minute to show that a record was deleted. */
const COUNT_LAG_MS = 70_000;
const NO_QUEUE =
  "Found no such queue: check the account, --stage and --region. SQS also says this to a caller " +
  "without access, so check that the caller is allowed sqs:GetQueueUrl.";

/** Replays a deployed stage's failure queue on the function `name`. */
export async function replayStage(
  aws: Deployment,
  QueueName: string,
  name: string,
  interrupt: AbortSignal,
): Promise<void> {
  const target = new Target(`Queue ${QueueName} in ${aws.region}`);
  try {
    const { sqs, url } = await unlessInterrupted(findQueue(aws, QueueName, target), interrupt);
    const lambda = new Lambda(await aws.clientConfig(VISIBILITY_SECONDS * 1_000));
    await replay(new FailureQueue(sqs, url, interrupt), invokerOf(lambda, name), target, interrupt);
  } catch (error) {
    target.fail(error as Error);
  }
}

async function findQueue(
  aws: Deployment,
  QueueName: string,
  target: Target,
): Promise<{ sqs: SQS; url?: string }> {
  await target.printAccount(aws);
  // By default the SDK ignores a configured endpoint, and calls the host in the queue's URL.
  const sqs = new SQS({ ...(await aws.clientConfig()), useQueueUrlAsEndpoint: false });
  const { QueueUrl } = await sqs.getQueueUrl({ QueueName }).catch((error) => {
    const isMissing = error instanceof QueueDoesNotExist;
    throw new Error(isMissing ? NO_QUEUE : adviceFor(error, "sqs:GetQueueUrl"));
  });
  return { sqs, url: QueueUrl };
}

/** Invokes the function on each record, deletes those that succeed, and fails if any is left. */
export async function replay(
  queue: FailureQueue,
  invoke: Invoke,
  { fail }: Target,
  interrupt: AbortSignal,
): Promise<void> {
  let replayed = 0;
  try {
    for await (const record of recordsIn(queue, interrupt)) {
      const failure = await replayRecord(record.Body, (event) => invoke(event, interrupt));
      if (!failure) {
        await queue.delete(record);
        replayed++;
      } else if (!interrupt.aborted) fail(new Error(`Kept ${record.MessageId}: ${failure}`));
    }
  } finally {
    await queue.releaseAll().catch(fail);
    console.log(`Replayed ${replayed}, kept ${queue.held.size}.`);
  }
  interrupt.throwIfAborted();
}

/**
 * Yields each record that can be received. If none was kept, it then polls until SQS counts no
 * record, and throws if that does not happen.
 */
async function* recordsIn(queue: FailureQueue, interrupt: AbortSignal): AsyncGenerator<Message> {
  let deadline = performance.now() + COUNT_LAG_MS;
  let isWaitAnnounced = false;
  while (!interrupt.aborted) {
    const record = await queue.receive();
    if (record) {
      yield record;
      deadline = performance.now() + COUNT_LAG_MS;
      continue;
    }
    // A run that kept a record or was interrupted fails anyway, so it needs no counts.
    if (queue.held.size > 0 || interrupt.aborted) return;
    const left = await queue.countRecords();
    if (left === 0) return;
    const found = `SQS counts ${count(left, "record")} that this run cannot receive`;
    if (performance.now() > deadline) {
      throw new Error(`${found}, as after a killed replay. ${RETRY_ADVICE}`);
    }
    if (!isWaitAnnounced) console.log(`${found}. Waiting for a minute, as the count can lag.`);
    isWaitAnnounced = true;
  }
}

/** Returns an error message, or undefined on success. */
async function replayRecord(body = "", invoke: Invoke): Promise<string | undefined> {
  let event: { Records?: unknown } | undefined;
  try {
    event = JSON.parse(body).requestPayload;
  } catch {
    return "The record is not JSON: delete it from the queue.";
  }
  return event?.Records ? invoke(event) : "The record holds no S3 event: delete it from the queue.";
}
