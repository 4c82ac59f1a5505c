/** How long `smoke` and `replay` wait, in milliseconds. Tests shorten these. */
export const WAITS = {
  /** After Ctrl-C, for a call that must not be cancelled. It is longer than a poll of the queue. */
  afterInterrupt: 3_000,
  /** For a function that read its input just before it was deleted, and still writes an answer. */
  lateAnswer: 3_000,
  /** For SQS to answer any release. It is longer than the socket timeout, to allow one retry. */
  nextRelease: 12_000,
};
