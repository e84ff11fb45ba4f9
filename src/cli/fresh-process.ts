// Runs one measurement in a new process of this same program, so that its peak memory and its first call are its own.
import { fork } from "node:child_process";
import { readFileSync } from "node:fs";
import { BackendError, PhasewrightError } from "../errors.js";

type Reply = { value: unknown } | { failure: string };

/** `args` must lead the program to `answerParent`. A failure there, or a crash, is a BackendError here. */
export function askFreshProcess<T>(args: string[], request: object): Promise<T> {
  const child = fork(process.argv[1], args, { stdio: ["ignore", "ignore", "pipe", "ipc"] });
  const stop = (): boolean => child.kill();
  process.on("exit", stop);
  let reply: Reply | undefined;
  let complaints = "";
  child.stderr?.on("data", (text) => {
    complaints += text;
  });
  child.on("message", (message) => {
    reply = message as Reply;
  });
  child.send(request);
  return new Promise<T>((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => {
      process.off("exit", stop);
      if (reply && "value" in reply) return resolve(reply.value as T);
      const crash = `the measuring process ended with ${signal ?? `status ${status}`}. ${complaints.slice(-1000)}`;
      reject(new BackendError(reply?.failure ?? crash.trim()));
    });
  });
}

/** Answers one request. The process then ends, as it does when its parent goes. */
export async function answerParent<Request>(work: (request: Request) => Promise<unknown>): Promise<void> {
  process.on("disconnect", () => process.exit());
  const request = await new Promise<Request>((resolve) => process.once("message", resolve));
  const reply = await work(request).then(
    (value): Reply => ({ value }),
    (error: Error): Reply => ({ failure: error instanceof PhasewrightError ? error.message : String(error.stack) }),
  );
  process.send?.(reply, () => process.disconnect());
}

/** The most memory that this process has had resident. */
export function peakBytes(): number {
  // On Linux `maxRSS` starts from the parent's size at the fork.
  const own = process.platform === "linux" && /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"));
  return 1024 * (own ? Number(own[1]) : process.resourceUsage().maxRSS);
}
