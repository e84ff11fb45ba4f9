// The `cpu` engine, and the instances of it that a process shares, so that a warm call starts nothing.
import { platform } from "#platform";
import { addressesAreLimited } from "../address-limit.js";
import { CpuEngine } from "./cpu-engine.js";

export { CpuEngine };

/** Beyond this, memory bandwidth and the sequential part of the recursion leave more threads idle. */
const MAX_DEFAULT_THREADS = 8;
/** WebAssembly memory never shrinks, so an idle engine that has grown past this is dropped after a while. */
const KEPT_BYTES = 32 * 2 ** 20;
const IDLE_MILLISECONDS = 1500;

export interface CpuLease {
  readonly engine: CpuEngine;
  /** With `drop`, the engine and its memory go at once unless someone else holds it. Later calls do nothing. */
  release(drop?: boolean): void;
}

interface Shared {
  readonly engine: CpuEngine;
  holders: number;
  cancelDrop?: () => void;
}

/** By number of threads. */
const engines = new Map<number, Shared>();
let defaultThreads: number | undefined;

/**
 * Under a limit on addresses a second engine would find few left, and one that is dropped frees its own only when it
 * is collected. So one engine then serves all callers, on as many threads as the last of them asked for, and it stays.
 */
export function leaseCpuEngine(threads?: number): CpuLease {
  defaultThreads ??= Math.min(MAX_DEFAULT_THREADS, platform.cores());
  const single = addressesAreLimited();
  const key = single ? MAX_DEFAULT_THREADS : (threads ?? defaultThreads);
  const known = engines.get(key);
  const shared: Shared = known && !known.engine.failed ? known : { engine: new CpuEngine(key), holders: 0 };
  engines.set(key, shared);
  shared.cancelDrop?.();
  if (single && (threads !== undefined || shared.holders === 0)) shared.engine.allowThreads(threads ?? defaultThreads);
  shared.holders++;

  const dropEngine = (): void => {
    shared.engine.dispose();
    if (engines.get(key) === shared) engines.delete(key);
  };
  let held = true;
  return {
    engine: shared.engine,
    release(drop = false) {
      if (!held) return;
      held = false;
      if (--shared.holders > 0 || (single && !shared.engine.failed)) return;
      if (drop || shared.engine.failed) dropEngine();
      else if (shared.engine.memoryBytes > KEPT_BYTES)
        shared.cancelDrop = platform.later(dropEngine, IDLE_MILLISECONDS);
    },
  };
}

/** For work that takes no memory from the engine, and is over before anything is awaited. */
export function anyCpuEngine(): CpuEngine {
  for (const { engine } of engines.values()) if (!engine.failed) return engine;
  const { engine, release } = leaseCpuEngine();
  release();
  return engine;
}
