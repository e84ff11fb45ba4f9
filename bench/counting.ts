// Counts what a call asks of a GPU and times the host's share, with no GPU.
//
// The call is first rehearsed, on a software adapter or a stand-in, and the answers to its reads are kept. It is then
// repeated on the real GPU engine and a real WebGPU device whose shaders are empty, with those answers. So it takes its
// true course, and the host makes every call and copy that it would make on hardware.
import { median } from "../src/bench/timing.js";
import type { Engine, Rows, Values } from "../src/engine/engine.js";
import { findAdapters } from "../src/engine/gpu/adapters.js";
import { GpuEngine } from "../src/engine/gpu/engine.js";
import { openGpu } from "../src/engine/gpu/index.js";
import type { GpuWork } from "../src/engine/gpu/queue.js";
import { MAX_PAGE_BYTES } from "../src/engine/gpu/storage.js";
import { Scheduler } from "../src/engine/scheduler.js";
import { BackendError } from "../src/errors.js";
import { type Solver, solverOn } from "../src/library/solver.js";
import type { GpuStats } from "../src/types.js";
import { standInFor } from "./stand-in.js";

export type Route = "hybrid" | "gpu";
export const ROUTES: readonly Route[] = ["hybrid", "gpu"];

export interface Counts extends GpuStats, Omit<GpuWork, "waitedSeconds"> {
  /** Measured, warm: all of the call but its waits for the device. */
  hostSeconds: number;
}

const WARM_UP_RUNS = 2;
const TIMED_RUNS = 7;

/** The GPU engine as it is on hardware, on a core adapter's device that is given empty shaders. */
export async function hollowGpu(): Promise<GpuEngine> {
  for await (const { adapter, info } of findAdapters()) {
    if (info.compatibility || info.limits.maxBindingBytes < MAX_PAGE_BYTES) continue;
    const device = await adapter.requestDevice({ requiredLimits: { maxStorageBufferBindingSize: MAX_PAGE_BYTES } });
    const empty = device.createShaderModule({ code: "@compute @workgroup_size(1) fn main() {}" });
    device.createShaderModule = () => empty;
    return new GpuEngine(device, { ...info, software: false }, { pageBytes: MAX_PAGE_BYTES, maxBytes: Infinity });
  }
  throw new BackendError("counting needs a core adapter with bindings of 256 MiB, such as SwiftShader");
}

function solverWith(backend: Route, engine: GpuEngine): Solver {
  const measure = (): Promise<never> => Promise.reject(new Error("a named backend needs no rates"));
  return solverOn(new Scheduler({ backend }, { open: async () => engine, measure, smallestGpuJob: 0 }));
}

/** Passes what each read gives through `filter`. */
function filterReads(engine: Engine, filter: (values: Values[]) => Values[]): void {
  const read = engine.read.bind(engine);
  engine.read = async (...from: Rows[]) => filter(await read(...from));
}

/** `adapter` names the one that rehearses the call. Without it a stand-in does, in a small part of the time. */
export async function countCall(
  backend: Route,
  call: (solver: Solver) => Promise<unknown>,
  { adapter, runs = TIMED_RUNS }: { adapter?: string | undefined; runs?: number } = {},
): Promise<Counts> {
  const gpu = await hollowGpu();
  const answers: Values[][] = [];
  const understudy = adapter
    ? await openGpu({ adapter, allowSoftware: true })
    : (Object.assign(standInFor(gpu), { stats: () => gpu.stats() }) as GpuEngine);
  filterReads(understudy, (values) => {
    answers.push(structuredClone(values));
    return values;
  });
  const [rehearsal, solver] = [solverWith(backend, understudy), solverWith(backend, gpu)];
  try {
    await call(rehearsal).finally(() => rehearsal.dispose());
    let next = 0;
    // The solve may reuse the arrays that it reads, so the answers are copied into those.
    filterReads(gpu, (values) => {
      for (const [k, { re, im }] of answers[next++ % answers.length].entries()) {
        values[k].re.set(re);
        if (im) values[k].im?.set(im);
      }
      return values;
    });
    const times: number[] = [];
    let before = { ...gpu.stats(), ...gpu.work() };
    for (let run = 0; run < WARM_UP_RUNS + runs; run++) {
      before = { ...gpu.stats(), ...gpu.work() };
      times.push((await gpu.time(() => call(solver))).hostSeconds);
      if (next % answers.length !== 0) throw new Error("the call did not follow its rehearsal");
    }
    const counts = { ...gpu.stats(), ...gpu.work() };
    for (const key of Object.keys(counts) as (keyof typeof counts)[]) if (key !== "adapter") counts[key] -= before[key];
    return { ...counts, hostSeconds: median(times.slice(WARM_UP_RUNS)) };
  } finally {
    await solver.dispose();
  }
}
