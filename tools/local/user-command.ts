// The command that `npm run with-stack` runs. It stays in the terminal's process group, so that it
// can still prompt for a password, or be an interactive shell.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pidtree from "pidtree";
import { exitStatusOf } from "../operate/interrupt.ts";

/** How long a command has to clean up after a signal. */
const GRACE_MS = 5_000;
/** Matches "/a/node_modules/.bin:/npm/node-gyp-bin:", which npm puts before the user's PATH. */
const ADDED_TO_PATH = /^.*?node-gyp-bin[:;]/;
/** npm exports its options, such as -s and --prefix, and a nested npm would obey them. */
const NPM_OPTION = /^npm_config_/;
/** These are kept, because without the user's own a nested npm could reach another registry. */
const NPM_NETWORK_OPTION = /registry|proxy|auth|cafile|userconfig|\/\//i;

export class UserCommand {
  /** The signal that `stop` was called for, if any. */
  stopSignal: NodeJS.Signals | undefined;
  private readonly child: ChildProcess;

  /** Starts the command in `cwd`, with these variables added to the user's own. */
  constructor([program, ...args]: string[], cwd: string, variables: Record<string, string>) {
    const env = { ...userEnvironment(), PWD: cwd, ...variables };
    this.child = spawn(program, args, { cwd, env, stdio: "inherit" });
  }

  /** Waits for the command to end. Rejects if it could not start. */
  async exitStatus(): Promise<number> {
    const [status, signal] = await once(this.child, "exit");
    return status ?? exitStatusOf(signal);
  }

  /** Ends the command, after this process has received `signal`. */
  async stop(signal: NodeJS.Signals): Promise<void> {
    if (this.stopSignal) return;
    this.stopSignal = signal;
    // Ctrl-C has reached the command too, and a second signal could cut its clean-up short.
    if (signal === "SIGINT") await sleep(GRACE_MS);
    await this.killWithDescendants("SIGTERM");
    await sleep(GRACE_MS);
    await this.killWithDescendants("SIGKILL");
  }

  /** A shell script does not pass a signal on to the programs that it has started. */
  private async killWithDescendants(signal: NodeJS.Signals): Promise<void> {
    // This fails if the command has ended, or if `ps` is not installed.
    const descendants = await pidtree(String(this.child.pid)).catch(() => []);
    this.child.kill(signal);
    for (const pid of descendants) {
      try {
        process.kill(pid, signal);
      } catch {
        // It has ended since it was listed, or belongs to another user.
      }
    }
  }
}

/** Why a program could not start, with the status that a shell gives for that. */
export function startFailure(
  program: string,
  cwd: string,
  { code }: NodeJS.ErrnoException,
): { cause: string; status: number } {
  if (code !== "ENOENT") return { cause: `not executable (${code})`, status: 126 };
  const folders = program.includes("/")
    ? [""]
    : (userEnvironment().PATH ?? "").split(path.delimiter);
  if (!folders.some((folder) => existsSync(path.resolve(cwd, folder, program)))) {
    return { cause: "command not found", status: 127 };
  }
  const cause = "the interpreter on its #! line was not found, as happens with CRLF line ends";
  return { cause, status: 126 };
}

function userEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !NPM_OPTION.test(name) || NPM_NETWORK_OPTION.test(name),
  );
  return { ...Object.fromEntries(kept), PATH: process.env.PATH?.replace(ADDED_TO_PATH, "") };
}
