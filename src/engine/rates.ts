// Measures the rates that the cost model needs, in some tens of milliseconds on real hardware.
import type { Rates } from "./cost-model.js";
import type { Progress } from "./device-source.js";
import { type Engine, MIN_TRANSFORM_SIZE } from "./engine.js";
import { head, Workspace } from "./rows.js";

const LONG_TRANSFORM = 2 ** 19;
/** A transform that takes this many seconds is bound by its arithmetic, so a longer one would tell no more. */
const LONG_ENOUGH = 0.005;

const stepsOf = (size: number): number => size * Math.log2(size);

/** The time that queuing `work` a number of times adds to one read, for each time. The first pass warms up. */
function timeEach(space: Workspace, repeats: number, work: () => void): Promise<number> {
  const mark = space.rows(1);
  const pass = async (times: number): Promise<number> => {
    const start = performance.now();
    for (let k = 0; k < times; k++) work();
    await space.engine.read(mark);
    return (performance.now() - start) / 1000;
  };
  return pass(1).then(async () => {
    const idle = await pass(0);
    const busy = await pass(repeats);
    return repeats === 0 ? idle : Math.max(busy - idle, busy / 10) / repeats;
  });
}

function timeTransform(engine: Engine, size: number, repeats: number): Promise<number> {
  return new Workspace(engine, "complex", 1).use((space) => {
    const job = { to: space.spectra(size), from: space.rows(size) };
    return timeEach(space, repeats, () => engine.transform(job));
  });
}

/** Works up to the long transform, which would keep a slow device busy past every job's deadline. */
async function timeDeviceStep(gpu: Engine, signal: AbortSignal | undefined): Promise<number> {
  for (let size = LONG_TRANSFORM / 16; ; size *= 4) {
    const seconds = await timeTransform(gpu, size, 4);
    if (size >= LONG_TRANSFORM || seconds >= LONG_ENOUGH) return seconds / stepsOf(size);
    signal?.throwIfAborted();
  }
}

function timeLeaf(gpu: Engine): Promise<number> {
  const { leafSize } = gpu;
  return new Workspace(gpu, "real", 1).use((space) => {
    const job = { a: space.rows(leafSize), b: space.rows(leafSize), gamma: space.rows(leafSize), sign: 1 as const };
    gpu.write(head(job.a, 1), { re: Float64Array.of(1) });
    return timeEach(space, 8, () => {
      gpu.strip(job);
      gpu.stack(job);
    });
  });
}

export async function measureRates(gpu: Engine, host: Engine, progress: Progress = { known: {} }): Promise<Rates> {
  const { known, signal } = progress;
  const rate = async (name: keyof Rates, time: () => Promise<number>): Promise<number> => {
    signal?.throwIfAborted();
    const value = known[name] ?? (await time());
    // After an abort a solve runs beside the measurement, which is then not to be trusted.
    signal?.throwIfAborted();
    known[name] = value;
    return value;
  };
  return {
    gpuStep: await rate("gpuStep", () => timeDeviceStep(gpu, signal)),
    dispatch: await rate("dispatch", () => timeTransform(gpu, MIN_TRANSFORM_SIZE, 50)),
    readback: await rate("readback", () => timeTransform(gpu, MIN_TRANSFORM_SIZE, 0)),
    leaf: await rate("leaf", () => timeLeaf(gpu)),
    hostStep: await rate(
      "hostStep",
      async () => (await timeTransform(host, LONG_TRANSFORM, 3)) / stepsOf(LONG_TRANSFORM),
    ),
    leafSize: gpu.leafSize,
  };
}
