import { parseArgs } from "node:util";
import { Lambda } from "@aws-sdk/client-lambda";
import { SQS } from "@aws-sdk/client-sqs";
import { printable } from "../lib/messages.ts";
import { chosenPorts } from "../local/ports.ts";
import { clientConfig, STAGE, urlOf } from "../local/settings.ts";
import { invokeBatch, namesOf, STAGE_OPTIONS } from "../plugin/aws/invoke-function.ts";
import { run } from "./launch/run.ts";

/** Longer than the function may run, so that no one else takes a record meanwhile. */
const HIDE_SECONDS = 900;
const requestHandler = { connectionTimeout: 5_000, socketTimeout: HIDE_SECONDS * 1_000 };

interface Target {
  readonly stage: string;
  readonly sqs: SQS;
  readonly lambda: Lambda;
}

function readTarget(): Target {
  const options = { ...STAGE_OPTIONS, local: { type: "boolean" } } as const;
  const { stage, region, local } = parseArgs({ options }).values;
  const { S3_PORT, LAMBDA_PORT } = chosenPorts();
  const config = (port: number): object => ({
    ...(local ? clientConfig(urlOf(port)) : { region }),
    requestHandler,
  });
  return {
    stage: local ? STAGE : stage,
    sqs: new SQS(config(S3_PORT)),
    lambda: new Lambda(config(LAMBDA_PORT)),
  };
}

/** Returns what went wrong, or nothing. */
async function replay(record: string, { lambda, stage }: Target): Promise<string | undefined> {
  let event: { Records?: unknown } | undefined;
  try {
    event = JSON.parse(record).requestPayload;
  } catch {
    return "the record is not JSON";
  }
  return event?.Records ? invokeBatch(lambda, stage, event) : "the record holds no S3 event";
}

await run(async () => {
  const target = readTarget();
  const { sqs } = target;
  const { QueueUrl } = await sqs.getQueueUrl({ QueueName: namesOf(target.stage).failureQueue });
  const receiptOfKept = new Map<string, string | undefined>();
  let replayed = 0;
  for (;;) {
    const request = { QueueUrl, VisibilityTimeout: HIDE_SECONDS, WaitTimeSeconds: 2 };
    const [message] = (await sqs.receiveMessage(request)).Messages ?? [];
    if (!message) break;
    const { MessageId = "", Body = "", ReceiptHandle } = message;
    // In a long run a kept record comes into view again. One try is enough.
    if (!receiptOfKept.has(MessageId)) {
      const fault = await replay(Body, target);
      if (!fault) {
        await sqs.deleteMessage({ QueueUrl, ReceiptHandle });
        replayed++;
        continue;
      }
      console.error(printable(`Kept ${MessageId}: ${fault}`));
    }
    receiptOfKept.set(MessageId, ReceiptHandle);
  }

  for (const ReceiptHandle of receiptOfKept.values()) {
    await sqs.changeMessageVisibility({ QueueUrl, ReceiptHandle, VisibilityTimeout: 0 });
  }
  console.log(`Replayed ${replayed}, kept ${receiptOfKept.size}.`);
  if (receiptOfKept.size > 0) process.exitCode = 1;
});
