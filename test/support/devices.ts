// Solvers whose device a test can watch, limit or sabotage.
import { findAdapters, matchesName } from "../../src/engine/gpu/adapters.js";
import { openGpu } from "../../src/engine/gpu/index.js";
import { Scheduler } from "../../src/engine/scheduler.js";
import { solverOn } from "../../src/qsp/solver.js";

/** Invented rates, under which `auto` takes the GPU whenever it can. */
export const FAST_GPU = { hostStep: 1e-6, gpuStep: 1e-13, dispatch: 1e-7, readback: 1e-4, leaf: 1e-3, leafSize: 256 };

/**
 * A solver on the named software adapter, which its `auto` takes for hardware. `tamper(engine, device)` is called on
 * each engine once it has passed the self-test.
 */
export function watchedSolver(
  name,
  options,
  { tamper = () => {}, maxBindingBytes, rates = FAST_GPU, smallestGpuJob = 1e5 } = {},
) {
  const engines = [];
  const open = async () => {
    for await (const { adapter, info } of findAdapters()) {
      if (!matchesName(info, name)) continue;
      let device = null;
      const { limits, features } = adapter;
      const requestDevice = async (descriptor) => {
        device = await adapter.requestDevice(descriptor);
        return device;
      };
      const watched = { info: adapter.info, limits, features, requestDevice };
      const engine = await openGpu({ adapter: watched, allowSoftware: true, maxBindingBytes });
      engines.push(engine);
      tamper(engine, device);
      return engine;
    }
    throw new Error(`no adapter ${name}`);
  };
  return { engines, solver: solverOn(new Scheduler(options, { smallestGpuJob, open, measure: async () => rates })) };
}
