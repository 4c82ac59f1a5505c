// The command that `npm run with-stack` runs. It stays in the terminal's process group, so that it
// can still prompt for a password, or be an interactive shell.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import pidtree from "pidtree";
import { exitStatusOf } from "../operate/interrupt.ts";

/** How long a command has to clean up after a signal. */
const GRACE_MS = 5_000;
/** Matches "/a/node_modules/.bin:/npm/node-gyp-bin:", which npm puts before the user's PATH. */
const ADDED_TO_PATH = /^.*?node-gyp-bin[:;]/;

export class UserCommand {
  private readonly child: ChildProcess;
  private stopSignal: NodeJS.Signals | undefined;

  /** Starts the command in `cwd`, with these variables added to the user's own. */
  constructor([program, ...args]: string[], cwd: string, variables: Record<string, string>) {
    const PATH = process.env.PATH?.replace(ADDED_TO_PATH, "");
    const env = { ...process.env, PATH, PWD: cwd, ...variables };
    this.child = spawn(program, args, { cwd, env, stdio: "inherit" });
  }

  /** Waits for the command to end. Rejects if it could not start. */
  async exitStatus(): Promise<number> {
    const [status, signal] = await once(this.child, "exit");
    // A command that was stopped has not done its work, even if it exits with 0.
    if (this.stopSignal) return exitStatusOf(this.stopSignal);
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
