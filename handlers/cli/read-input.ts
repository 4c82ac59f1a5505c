import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { MAX_SIZE_LIMIT } from "../../lib/read/index.ts";

export const STANDARD_INPUT = "-";
const STDIN_DESCRIPTOR = 0;
/** One byte over the limit is enough to refuse the input, so an endless pipe is safe. */
const MAX_BYTES_READ = MAX_SIZE_LIMIT + 1;

export async function readInput(name: string): Promise<Buffer> {
  const isStdin = name === STANDARD_INPUT;
  if (isStdin && process.stdin.isTTY) return readTerminal();

  const stats = isStdin ? fstatSync(STDIN_DESCRIPTOR) : statSync(name);
  // A file under /proc reports a size of 0, whatever it holds.
  if (!stats.isFile() || stats.size === 0) {
    return readStream(isStdin ? process.stdin : createReadStream(name));
  }
  const descriptor = isStdin ? STDIN_DESCRIPTOR : openSync(name, "r");
  try {
    return readIntoOneBuffer(descriptor, Math.min(stats.size, MAX_BYTES_READ));
  } finally {
    if (!isStdin) closeSync(descriptor);
  }
}

function readIntoOneBuffer(descriptor: number, size: number): Buffer {
  const buffer = Buffer.allocUnsafe(size);
  let length = 0;
  while (length < size) {
    const bytesRead = readSync(descriptor, buffer, { offset: length });
    if (bytesRead === 0) break;
    length += bytesRead;
  }
  return buffer.subarray(0, length);
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= MAX_BYTES_READ) break;
  }
  return Buffer.concat(chunks);
}

async function readTerminal(): Promise<Buffer> {
  const keys = process.platform === "win32" ? "Ctrl-Z and Enter" : "Ctrl-D";
  console.error(`Type or paste a puzzle, then press ${keys}. For other ways, see --help.`);
  const input = await readStream(process.stdin);
  // Otherwise the answer would appear on the same line as the last row.
  if (input.length > 0 && !String(input).endsWith("\n")) console.error();
  return input;
}
