import { SQS } from "@aws-sdk/client-sqs";
import { FailureQueue } from "../operate/failure-queue.ts";
import { unlessInterrupted } from "../operate/interrupt.ts";
import { replay } from "../operate/replay.ts";
import { Target } from "../operate/target.ts";
import { chosenPorts } from "./ports.ts";
import { checkServiceName, clientConfig, FAILURE_QUEUE, urlOf } from "./settings.ts";
import { batchInvoker } from "./trigger.ts";

/** Replays the failure queue of the stack that `npm start` runs. */
export async function replayLocal(interrupt: AbortSignal): Promise<void> {
  checkServiceName();
  const { S3_PORT, LAMBDA_PORT } = chosenPorts();
  const target = new Target(`Queue ${FAILURE_QUEUE} on ${urlOf(S3_PORT)}`);
  const sqs = new SQS(clientConfig(urlOf(S3_PORT)));
  try {
    const lookUp = sqs.getQueueUrl({ QueueName: FAILURE_QUEUE }).catch(() => {
      throw new Error("Found no local stack: run npm start, with the same S3_PORT.");
    });
    const { QueueUrl } = await unlessInterrupted(lookUp, interrupt);
    const queue = new FailureQueue(sqs, QueueUrl, interrupt);
    await replay(queue, batchInvoker(LAMBDA_PORT), target, interrupt);
  } catch (error) {
    target.fail(error as Error);
  }
}
