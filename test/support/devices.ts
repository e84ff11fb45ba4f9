// Solvers whose device a test can watch, limit or sabotage.
import { onTestFinished } from "vitest";
import { openGpu } from "../../src/engine/gpu/index.js";
import { Scheduler } from "../../src/engine/scheduler.js";
import { solverOn } from "../../src/library/solver.js";
import { tampered } from "../engine/devices.js";

/** Invented rates, under which `auto` takes the GPU whenever it can. */
export const FAST_GPU = { hostStep: 1e-6, gpuStep: 1e-13, dispatch: 1e-7, readback: 1e-4, leaf: 1e-3, leafSize: 256 };

/** Parts of a source under which `auto` finds a start free, and never meets a deadline. */
export const FREE_START = { startCosts: { open: 0, calibrate: 0 }, clock: { now: () => 0, after: () => () => {} } };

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
    const devices = [];
    const adapter = await tampered(name, (device) => devices.push(device));
    const engine = await openGpu({ adapter, allowSoftware: true, maxBindingBytes });
    engines.push(engine);
    tamper(engine, devices[0]);
    return engine;
  };
  const source = { ...FREE_START, smallestGpuJob, open, measure: async () => rates };
  // `auto` leaves its device open for the process.
  onTestFinished(() => {
    for (const engine of engines) engine.dispose();
  });
  return { engines, solver: solverOn(new Scheduler(options, source)) };
}
