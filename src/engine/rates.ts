// Measures the rates that the cost model needs, in some tens of milliseconds on real hardware.
import type { Rates } from "./cost-model.js";
import { type Engine, MIN_TRANSFORM_SIZE } from "./engine.js";
import { head, Workspace } from "./rows.js";

const LONG_TRANSFORM = 2 ** 19;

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

export async function measureRates(gpu: Engine, host: Engine): Promise<Rates> {
  const steps = LONG_TRANSFORM * Math.log2(LONG_TRANSFORM);
  const { leafSize } = gpu;
  return {
    hostStep: (await timeTransform(host, LONG_TRANSFORM, 3)) / steps,
    gpuStep: (await timeTransform(gpu, LONG_TRANSFORM, 4)) / steps,
    dispatch: await timeTransform(gpu, MIN_TRANSFORM_SIZE, 50),
    readback: await timeTransform(gpu, MIN_TRANSFORM_SIZE, 0),
    leaf: await new Workspace(gpu, "real", 1).use((space) => {
      const job = { a: space.rows(leafSize), b: space.rows(leafSize), gamma: space.rows(leafSize), sign: 1 as const };
      gpu.write(head(job.a, 1), { re: Float64Array.of(1) });
      return timeEach(space, 8, () => {
        gpu.strip(job);
        gpu.stack(job);
      });
    }),
    leafSize,
  };
}
