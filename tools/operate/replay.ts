import { Lambda } from "@aws-sdk/client-lambda";
import { QueueDoesNotExist, SQS } from "@aws-sdk/client-sqs";
import { adviceFor } from "./advice.ts";
import { FailureQueue, VISIBILITY_SECONDS } from "./failure-queue.ts";
import { catchInterrupt } from "./interrupt.ts";
import { type Invoke, invokerOf } from "./invoke-function.ts";
import { type Deployment, Target } from "./target.ts";

const NO_QUEUE =
  "Found no such queue: check the account, --stage and --region. SQS also says this to a caller " +
  "without access, so check that the caller is allowed sqs:GetQueueUrl.";

/** Replays a deployed stage's failure queue on the function `name`. */
export async function replayStage(aws: Deployment, QueueName: string, name: string): Promise<void> {
  const target = new Target(`Queue ${QueueName} in ${aws.region}`);
  try {
    await target.printAccount(aws);
    // By default the SDK ignores a configured endpoint, and calls the host in the queue's URL.
    const sqs = new SQS({ ...(await aws.clientConfig()), useQueueUrlAsEndpoint: false });
    const lambda = new Lambda(await aws.clientConfig(VISIBILITY_SECONDS * 1_000));
    const { QueueUrl } = await sqs.getQueueUrl({ QueueName }).catch((error) => {
      const isMissing = error instanceof QueueDoesNotExist;
      throw new Error(isMissing ? NO_QUEUE : adviceFor(error, "sqs:GetQueueUrl"));
    });
    await replay(new FailureQueue(sqs, QueueUrl), invokerOf(lambda, name), target);
  } catch (error) {
    target.fail(error as Error);
  }
}

/** Invokes the function on each record, deletes those that succeed, and fails if any is left. */
export async function replay(queue: FailureQueue, invoke: Invoke, { fail }: Target): Promise<void> {
  const interrupt = catchInterrupt();
  const countsBefore = await queue.readCounts();
  let replayed = 0;
  try {
    while (!interrupt.aborted) {
      const record = await queue.receive();
      if (!record) break;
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
  if (countsBefore && !interrupt.aborted) await queue.checkAllReceived(countsBefore);
  interrupt.throwIfAborted();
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
