/** How long one poll of the failure queue lasts. */
export const POLL_SECONDS = 2;

/** How long `smoke` and `replay` wait, in milliseconds. */
export const WAITS = {
  /** After Ctrl-C, for a call that must not be cancelled, such as a poll. */
  afterInterrupt: (POLL_SECONDS + 1) * 1_000,
  /** For a function that read its input just before it was deleted, and still writes an answer. */
  lateAnswer: 3_000,
  /** For SQS to answer any release. It is longer than the socket timeout, to allow one retry. */
  nextRelease: 12_000,
} as const;
