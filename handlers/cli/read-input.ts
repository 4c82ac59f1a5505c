import { createReadStream, fstatSync, readFileSync, statSync } from "node:fs";
import { MAX_SIZE_LIMIT } from "../../lib/read/index.ts";

export const STANDARD_INPUT = "-";
const STDIN_DESCRIPTOR = 0;

export async function readInput(name: string): Promise<Buffer> {
  const isStdin = name === STANDARD_INPUT;
  if (isStdin && process.stdin.isTTY) return readTerminal();

  const stats = isStdin ? fstatSync(STDIN_DESCRIPTOR) : statSync(name);
  // A file under /proc reports a size of 0, whatever it holds.
  const isWithinLimit = stats.isFile() && stats.size > 0 && stats.size <= MAX_SIZE_LIMIT;
  if (isWithinLimit) return readFileSync(isStdin ? STDIN_DESCRIPTOR : name);
  return readStream(isStdin ? process.stdin : createReadStream(name));
}

/**
 * Stops once the input is over the limit, so an endless pipe is safe. `buffer` from
 * node:stream/consumers has no limit, and raises the peak memory for a large grid by 40%.
 */
async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_SIZE_LIMIT) break;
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
