import { command } from "./command.ts";

/** `--disable` skips the user's .curlrc, which may name a proxy. */
export const curl = (...args) => command("curl", ["--disable", ...args]);
export const hasCurl = (await curl("--version")).status === 0;
