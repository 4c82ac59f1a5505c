// A mock of tools/operate/waits.ts. All waits are divided by one number, to keep their order.

import { vi } from "vitest";

const actual = await vi.importActual("../../tools/operate/waits.ts");

export const { POLL_SECONDS } = actual;
export const WAITS = Object.fromEntries(
  Object.entries(actual.WAITS).map(([name, milliseconds]) => [name, milliseconds / 5]),
);
