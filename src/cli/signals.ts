// Ending the process on a signal. Leaving by process.exit lets "exit" listeners remove what is half written.

const STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
const exit = (signal: keyof typeof STATUS): never => process.exit(STATUS[signal]);

export function exitOnInterrupt(): void {
  process.on("SIGINT", exit);
}

/** For work that may block in the kernel, where no listener can run: Ctrl-C then ends the process directly. */
export async function whileBlocking<T>(work: () => Promise<T>): Promise<T> {
  process.off("SIGINT", exit);
  try {
    return await work();
  } finally {
    exitOnInterrupt();
  }
}

/** Runs `cleanUp` when `work` ends, also by a signal. */
export async function withCleanUp(work: () => Promise<void>, cleanUp: () => void): Promise<void> {
  process.on("SIGTERM", exit).on("SIGHUP", exit).on("exit", cleanUp);
  try {
    await work();
  } finally {
    process.off("SIGTERM", exit).off("SIGHUP", exit).off("exit", cleanUp);
    cleanUp();
  }
}
