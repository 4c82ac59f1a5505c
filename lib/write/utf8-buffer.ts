/**
 * Collects a large text as UTF-8 bytes. A join of strings or buffers would hold the text twice, which
 * takes the largest JSON answer from about 600 MB to 1,000 MB or more.
 */
export class Utf8Buffer {
  private readonly encoder = new TextEncoder();
  private buffer: Uint8Array;
  private length = 0;

  /** A generous capacity avoids copying. Capacity that is never written to takes no memory. */
  constructor(capacity: number) {
    this.buffer = new Uint8Array(capacity);
  }

  append(text: string): void {
    const { read, written } = this.encoder.encodeInto(text, this.buffer.subarray(this.length));
    this.length += written;
    if (read === text.length) return;
    // One UTF-16 code unit takes at most three bytes.
    const larger = new Uint8Array(2 * this.length + 3 * text.length);
    larger.set(this.bytes());
    this.buffer = larger;
    this.append(text.slice(read));
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}
