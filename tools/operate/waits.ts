/** How long `smoke` and `replay` wait, in milliseconds. Tests shorten these. */
export const WAITS = {
  /** After Ctrl-C, for a call that must not be cancelled. It is longer than a poll of the queue. */
  afterInterrupt: 3_000,
  /** For a function that read its input just before it was deleted, and still writes an answer. */
  lateAnswer: 3_000,
  /** For any record to be released. The SDK retries a call that hangs a little before this. */
  nextRelease: 12_000,
};
