// Threads, timers and memory in Node.
import { createRequire } from "node:module";
import { threadsInQuota } from "./linux-cpu.js";
import { linuxAddressesTaken, linuxAddressLimit, linuxMemory } from "./linux-memory.js";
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

/** Deno would stop even the smallest solve to ask for leave to read /proc. */
const readsLimits = process.platform === "linux" && !process.versions.deno;

/** What a job can count on: WebAssembly gets about half of the addresses, and may take a third more than is estimated. */
const USABLE_ADDRESSES = 0.38;
/** By default each thread takes up to 512 MiB of addresses for its code, and Node aborts if they are not there. */
const THREAD_CODE_MEGABYTES = 16;

let addresses: { readonly limit: number; readonly usable: number } | undefined;

/** Read once, which is before any engine has taken its share. */
function addressSpace(): NonNullable<typeof addresses> {
  if (!addresses) {
    const limit = readsLimits ? linuxAddressLimit(textOf) : Infinity;
    addresses = { limit, usable: USABLE_ADDRESSES * leftOf(limit) };
  }
  return addresses;
}

const leftOf = (limit: number): number => (limit < Infinity ? limit - linuxAddressesTaken(textOf) : limit);

export const platform: Platform = {
  cores() {
    const cores = (builtIn("node:os") as typeof import("node:os")).availableParallelism();
    return readsLimits ? Math.min(cores, threadsInQuota(textOf)) : cores;
  },
  sharesMemory: true,

  memoryAtHand() {
    if (process.platform === "linux") {
      const bytes = Math.min(linuxMemory(textOf) ?? Infinity, addressSpace().usable);
      return bytes < Infinity ? bytes : undefined;
    }
    // Other systems fill their memory with caches and compress it on demand, so what is free says little.
    return (builtIn("node:os") as typeof import("node:os")).totalmem() || undefined;
  },

  addressLimit: () => addressSpace().limit,
  addressesLeft: () => leftOf(addressSpace().limit),
  // Measured, with an arena of malloc: about 100 MiB on Node 20 and 24, and 400 MiB on Node 26.
  threadAddresses: (Number.parseInt(process.versions.node, 10) > 24 ? 448 : 136) * 2 ** 20,

  startThread(script, data) {
    const { Worker } = builtIn("node:worker_threads") as typeof import("node:worker_threads");
    const source = `import { workerData } from "node:worker_threads";\n${script}\nthread.serve(workerData);`;
    // The host program's flags and preloaded modules are not for this thread.
    const options = {
      workerData: data,
      execArgv: [],
      env: {},
      resourceLimits: { codeRangeSizeMb: THREAD_CODE_MEGABYTES },
    };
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
