// Threads, timers and memory in Node.
import { createRequire } from "node:module";
import { linuxMemory } from "./linux-memory.js";
import type { Platform } from "./platform.js";

/** Loads a built-in module on first use, which keeps it out of start-up. */
const builtIn = createRequire(process.execPath);

function textOf(path: string): string {
  try {
    return (builtIn("node:fs") as typeof import("node:fs")).readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

export const platform: Platform = {
  cores: () => (builtIn("node:os") as typeof import("node:os")).availableParallelism(),
  sharesMemory: true,

  memoryAtHand() {
    if (process.platform === "linux") return linuxMemory(textOf);
    // Other systems fill their memory with caches and compress it on demand, so what is free says little.
    return (builtIn("node:os") as typeof import("node:os")).totalmem() || undefined;
  },

  startThread(script, data) {
    const { Worker } = builtIn("node:worker_threads") as typeof import("node:worker_threads");
    const source = `import { workerData } from "node:worker_threads";\n${script}\nthread.serve(workerData);`;
    // The host program's flags and preloaded modules are not for this thread.
    const options = { workerData: data, execArgv: [], env: {} };
    const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`), options);
    // A thread that dies with work in hand is noticed through that work; any other death costs only speed.
    worker.on("error", () => {});
    worker.unref();
    return () => void worker.terminate();
  },

  later(action, milliseconds) {
    const timer = setTimeout(action, milliseconds).unref();
    return () => clearTimeout(timer);
  },
};
