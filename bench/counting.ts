// Counts what a solve asks of a GPU, with no GPU.
//
// Every operation goes to the real GPU engine, whose device ignores it, and to a CPU twin that supplies the numbers.
// So the solve takes its true course (grids, conjugate-gradient steps, verification) at the speed of the CPU.
import { timeOnce } from "../src/bench/timing.js";
import { CpuEngine } from "../src/engine/cpu/index.js";
import type { Engine, Field, Rows, Storage } from "../src/engine/engine.js";
import { GpuEngine } from "../src/engine/gpu/engine.js";
import { MAX_PAGE_BYTES } from "../src/engine/gpu/storage.js";
import { Scheduler } from "../src/engine/scheduler.js";
import { solverOn } from "../src/qsp/solver.js";
import type { ChebyshevTarget, GpuStats, Method } from "../src/types.js";

export interface Route {
  backend: "hybrid" | "gpu";
  method: Method;
}

export const ROUTES: Record<string, Route> = {
  hybrid: { backend: "hybrid", method: "nlfft" },
  gpu: { backend: "gpu", method: "nlfft" },
  "gpu, nlfft-split": { backend: "gpu", method: "nlfft-split" },
};

export interface Counts extends GpuStats {
  flops: number;
  /** Read from and written to device memory. */
  bytes: number;
  /** Times that the host waited for the queue to drain, readbacks apart. */
  waits: number;
  /** Layers stripped or stacked one after another, which no width speeds up. */
  layers: number;
  /** Measured: host subtrees, the spot check, conversions and the encoding of commands. */
  hostSeconds: number;
}

/** An object with the given members, and for any other a method that does nothing. */
function inert(members: object = {}): object {
  return new Proxy(members, { get: (known, name) => (name in known ? known[name] : () => ANYTHING) });
}
const ANYTHING = inert();

/** The GPU engine, on a device that runs nothing. */
export function idleGpu(onWait: () => void = () => {}): GpuEngine {
  const device = inert({
    lost: new Promise(() => {}),
    popErrorScope: async () => null,
    queue: inert({ onSubmittedWorkDone: async () => onWait() }),
    createBuffer: ({ size }: GPUBufferDescriptor) =>
      inert({ size, mapState: "mapped", mapAsync: async () => {}, getMappedRange: () => new ArrayBuffer(size) }),
  });
  const limits = { maxBufferBytes: MAX_PAGE_BYTES, maxBindingBytes: MAX_PAGE_BYTES, workgroupBytes: 2 ** 14 };
  const adapter = { name: "counting", software: false, compatibility: false, driver: "", limits };
  return new GpuEngine(device as GPUDevice, adapter, { pageBytes: MAX_PAGE_BYTES, maxBytes: Infinity });
}

/** `gpu`, with each operation repeated on `twin`, which answers the reads. */
function shadowed(gpu: GpuEngine, twin: Engine, tally: { twinSeconds: number; layers: number }): GpuEngine {
  const twins = new WeakMap<object, Storage>();
  const translate = <T>(value: T): T => {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (twins.has(value)) return twins.get(value) as T;
    if (Array.isArray(value)) return value.map(translate) as T;
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, translate(part)])) as T;
  };
  const onTwin = (name: string, args: unknown[]): unknown => {
    const start = performance.now();
    const result = twin[name](...translate(args));
    tally.twinSeconds += (performance.now() - start) / 1000;
    return result;
  };
  const special = {
    allocate(field: Field, length: number, dirty?: boolean): Storage {
      const storage = gpu.allocate(field, length, dirty);
      twins.set(storage, onTwin("allocate", [field, length, dirty]) as Storage);
      return storage;
    },
    read: (...from: Rows[]) => gpu.read(...from).then(() => onTwin("read", from)),
  };
  return new Proxy(gpu, {
    get(_, name: string) {
      if (Object.hasOwn(special, name)) return special[name];
      if (typeof gpu[name] !== "function" || !(name in twin)) return gpu[name];
      return (...args: unknown[]) => {
        if (name === "strip" || name === "stack") tally.layers += (args[0] as { gamma: Rows }).gamma.length;
        onTwin(name, args);
        return gpu[name](...args);
      };
    },
  });
}

export async function countSolve(target: ChebyshevTarget, { backend, method }: Route): Promise<Counts> {
  const tally = { twinSeconds: 0, layers: 0, waits: 0 };
  const gpu = idleGpu(() => tally.waits++);
  const engine = shadowed(gpu, new CpuEngine(1), tally);
  const measure = (): Promise<never> => Promise.reject(new Error("a named backend needs no rates"));
  const solver = solverOn(new Scheduler({ backend }, { open: async () => engine, measure, smallestGpuJob: 0 }));
  try {
    const { value, seconds } = await timeOnce(() => solver.solve(target, { method }));
    const { flops, bytes } = gpu.work();
    const { twinSeconds, ...counted } = tally;
    return { ...(value.stats.gpu as GpuStats), flops, bytes, ...counted, hostSeconds: seconds - twinSeconds };
  } finally {
    await solver.dispose();
  }
}
