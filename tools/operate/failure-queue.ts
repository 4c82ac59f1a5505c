import type { Message, SQS } from "@aws-sdk/client-sqs";
import { count } from "../../lib/messages.ts";
import { adviceFor, throwAdvice } from "./advice.ts";
import { delayed } from "./interrupt.ts";
import { POLL_SECONDS, WAITS } from "./waits.ts";

/** Longer than the function may run, so that no one else receives the record meanwhile. */
export const VISIBILITY_SECONDS = 900;
export const RETRY_ADVICE = `Replay again in ${VISIBILITY_SECONDS / 60} minutes.`;
/** The SDK has 50 sockets, and a call that waits too long for one fails. */
const RELEASES_AT_ONCE = 25;

/** The failure queue during one replay. A received record is hidden until it is released. */
export class FailureQueue {
  /** The records that were received and not deleted, by id. */
  readonly held = new Map<string | undefined, Message>();
  private readonly sqs: SQS;
  private readonly QueueUrl: string | undefined;
  private readonly callOptions: { abortSignal: AbortSignal };

  constructor(sqs: SQS, url: string | undefined, interrupt: AbortSignal) {
    this.sqs = sqs;
    this.QueueUrl = url;
    // Ctrl-C lets a call finish, because a cancelled poll could still hide a record.
    this.callOptions = { abortSignal: delayed(interrupt, WAITS.afterInterrupt) };
  }

  /** Returns the next record that this run does not hold yet, or undefined if there is none. */
  async receive(): Promise<Message | undefined> {
    const request = {
      QueueUrl: this.QueueUrl,
      VisibilityTimeout: VISIBILITY_SECONDS,
      WaitTimeSeconds: POLL_SECONDS,
    };
    // In a long run, held records become visible again. With enough of them, no poll is ever empty.
    for (let repeats = 0; repeats <= this.held.size; repeats++) {
      const response = this.sqs.receiveMessage(request, this.callOptions);
      const [record] = (await response.catch(throwAdvice("sqs:ReceiveMessage"))).Messages ?? [];
      if (!record) break;
      const isNew = !this.held.has(record.MessageId);
      // Only the newest receipt is valid.
      this.held.set(record.MessageId, record);
      if (isNew) return record;
    }
    return undefined;
  }

  async delete({ MessageId, ReceiptHandle }: Message): Promise<void> {
    const request = { QueueUrl: this.QueueUrl, ReceiptHandle };
    await this.sqs.deleteMessage(request, this.callOptions).catch(throwAdvice("sqs:DeleteMessage"));
    this.held.delete(MessageId);
  }

  /** Makes every held record visible again, also after Ctrl-C. It gives up only if SQS stalls. */
  async releaseAll(): Promise<void> {
    const stall = new AbortController();
    const stallTimer = setTimeout(() => stall.abort(), WAITS.nextRelease);
    const errors: Error[] = [];
    const records = this.held.values();
    const work = async (): Promise<void> => {
      // The workers share one iterator, so each record is taken once.
      for (const { ReceiptHandle } of records) {
        const request = { QueueUrl: this.QueueUrl, ReceiptHandle, VisibilityTimeout: 0 };
        await this.sqs
          .changeMessageVisibility(request, { abortSignal: stall.signal })
          .catch((error) => isAlreadyVisible(error) || errors.push(error));
        stallTimer.refresh();
      }
    };
    await Promise.all(Array.from({ length: RELEASES_AT_ONCE }, work));
    clearTimeout(stallTimer);
    if (errors.length === 0) return;
    const advice = adviceFor(errors[0], "sqs:ChangeMessageVisibility");
    throw new Error(`Left ${count(errors.length, "record")} hidden. ${advice} ${RETRY_ADVICE}`);
  }

  /** Includes hidden records. */
  async countRecords(): Promise<number> {
    const request = { QueueUrl: this.QueueUrl, AttributeNames: ["All" as const] };
    try {
      const { Attributes: all = {} } = await this.sqs.getQueueAttributes(request, this.callOptions);
      return (
        Number(all.ApproximateNumberOfMessages ?? 0) +
        Number(all.ApproximateNumberOfMessagesNotVisible ?? 0) +
        Number(all.ApproximateNumberOfMessagesDelayed ?? 0)
      );
    } catch (error) {
      const advice = adviceFor(error as Error, "sqs:GetQueueAttributes");
      throw new Error(`Cannot check for hidden records. ${advice}`);
    }
  }
}

/** SQS documents MessageNotInflight. It is also reported to send this text with another error. */
function isAlreadyVisible({ name, message }: Error): boolean {
  return name.endsWith("MessageNotInflight") || message.includes("not available for visibility");
}
