import type { Message, SQS } from "@aws-sdk/client-sqs";
import { count, printable } from "../../lib/messages.ts";
import { adviceFor, throwAdvice } from "./advice.ts";
import { catchInterrupt } from "./interrupt.ts";

/** Longer than the function may run, so that no one else receives the record meanwhile. */
export const VISIBILITY_SECONDS = 900;
const POLL_SECONDS = 2;
const RETRY_ADVICE = `Replay again in ${VISIBILITY_SECONDS / 60} minutes.`;

type Counts = Record<"total" | "hidden", number>;

/** The failure queue during one replay. A received record is hidden until it is released. */
export class FailureQueue {
  /** The records that were received and not deleted, by id. */
  readonly held = new Map<string | undefined, Message>();
  private readonly received = new Map<string | undefined, Message>();
  private readonly sqs: SQS;
  private readonly QueueUrl: string | undefined;
  /** Ctrl-C lets a call finish, because a cancelled poll could still hide a record. */
  private readonly callOptions = { abortSignal: catchInterrupt((POLL_SECONDS + 1) * 1_000) };
  /** Records are released after that call, so this allows more time. */
  private readonly releaseOptions = { abortSignal: catchInterrupt(10_000) };

  constructor(sqs: SQS, url: string | undefined) {
    this.sqs = sqs;
    this.QueueUrl = url;
  }

  /** Returns the next record that this run does not hold yet, or undefined if there is none. */
  async receive(): Promise<Message | undefined> {
    const request = {
      QueueUrl: this.QueueUrl,
      VisibilityTimeout: VISIBILITY_SECONDS,
      WaitTimeSeconds: POLL_SECONDS,
      MessageSystemAttributeNames: ["ApproximateReceiveCount" as const],
    };
    const response = this.sqs.receiveMessage(request, this.callOptions);
    const [record] = (await response.catch(throwAdvice("sqs:ReceiveMessage"))).Messages ?? [];
    if (!record) return undefined;
    // In a long run, a kept record becomes visible again, and comes with a new receipt.
    const wasHeld = this.held.has(record.MessageId);
    for (const records of [this.held, this.received]) records.set(record.MessageId, record);
    return wasHeld ? this.receive() : record;
  }

  async delete({ MessageId, ReceiptHandle }: Message): Promise<void> {
    const request = { QueueUrl: this.QueueUrl, ReceiptHandle };
    await this.sqs.deleteMessage(request, this.callOptions).catch(throwAdvice("sqs:DeleteMessage"));
    this.held.delete(MessageId);
  }

  /** Makes every held record visible again. One that fails does not stop the others. */
  async releaseAll(): Promise<void> {
    const releases = [...this.held.values()].map(({ ReceiptHandle }) => {
      const request = { QueueUrl: this.QueueUrl, ReceiptHandle, VisibilityTimeout: 0 };
      return this.sqs.changeMessageVisibility(request, this.releaseOptions);
    });
    const failed = (await Promise.allSettled(releases)).filter((one) => one.status === "rejected");
    if (failed.length === 0) return;
    const advice = adviceFor(failed[0].reason, "sqs:ChangeMessageVisibility");
    throw new Error(`Left ${count(failed.length, "record")} hidden. ${advice} ${RETRY_ADVICE}`);
  }

  /** Warns and returns undefined if that fails, because the permission is optional. */
  async readCounts(): Promise<Counts | undefined> {
    const request = { QueueUrl: this.QueueUrl, AttributeNames: ["All" as const] };
    try {
      const { Attributes: all = {} } = await this.sqs.getQueueAttributes(request, this.callOptions);
      const hidden = Number(all.ApproximateNumberOfMessagesNotVisible ?? 0);
      const delayed = Number(all.ApproximateNumberOfMessagesDelayed ?? 0);
      return { total: Number(all.ApproximateNumberOfMessages ?? 0) + hidden + delayed, hidden };
    } catch (error) {
      const advice = adviceFor(error as Error, "sqs:GetQueueAttributes");
      console.error(printable(`Cannot check for hidden records. ${advice}`));
      return undefined;
    }
  }

  /** Throws if the queue has records that this run did not receive. */
  async checkAllReceived(before: Counts): Promise<void> {
    const after = (await this.readCounts()) ?? before;
    const receivedEarlier = [...this.received.values()].filter(
      ({ Attributes }) => Attributes?.ApproximateReceiveCount !== "1",
    );
    // The counts lag, so `after` may still include the records that this run deleted.
    const notReceived = Math.max(before.total, after.total) - this.received.size;
    // A record that arrived during the run lowers `notReceived`, so count the hidden ones too.
    const stillHidden = before.hidden - receivedEarlier.length;
    const left = Math.min(Math.max(notReceived, stillHidden), after.total - this.held.size);
    if (left <= 0) return;
    const found = `SQS counts ${count(left, "record")} that this run could not receive`;
    const advice = `The count can lag by a minute. ${RETRY_ADVICE}`;
    throw new Error(`${found}, as after a killed replay. ${advice}`);
  }
}
