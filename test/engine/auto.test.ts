// How `auto` starts, shares and gives up a device. Devices and time are pretended, so nothing depends on real speed.
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { Control } from "../../src/control.js";
import { cpuSteps } from "../../src/engine/cost-model.js";
import { SYSTEM_DEVICES } from "../../src/engine/device-source.js";
import { Scheduler } from "../../src/engine/scheduler.js";
import { BackendError, createSolver, solve, targets } from "../../src/index.js";
import { FREE_START } from "../support/devices.js";

const HOST_STEP = 2.5e-10;
const RATES = { hostStep: HOST_STEP, gpuStep: 1e-11, dispatch: 1e-6, readback: 1e-4, leaf: 1e-3, leafSize: 256 };
const SLOW_GPU = { ...RATES, gpuStep: 1e-8 };
/** About 0.4 s and 8 s on the CPU. */
const [MEDIUM, HUGE] = [1e6, 16e6];

const cpuSeconds = (length) => cpuSteps({ length, count: 1 }) * HOST_STEP;
const sleep = (seconds) => new Promise((resolve) => seconds < Infinity && setTimeout(resolve, 1000 * seconds));
const pass = (seconds) => vi.advanceTimersByTimeAsync(1000 * seconds);

function pretendEngine() {
  const engine = { failed: false, stats: () => ({}), trim: vi.fn(), dispose: () => (engine.failed = true) };
  return engine;
}

/** A source whose steps take the given seconds, and jobs that report where they ran and how long they waited. */
function machine({ opening = 0.3, calibrating = 0.1, rates = RATES, slowness = 1 } = {}) {
  const engines = [];
  const source = {
    smallestGpuJob: 2 ** 19,
    open: vi.fn(async () => {
      await sleep(opening);
      engines.push(pretendEngine());
      return engines.at(-1);
    }),
    measure: vi.fn(async (_gpu, _host, { known, signal }) => {
      for (const name of ["gpuStep", "leaf"]) {
        if (!known[name]) await sleep(calibrating / 2);
        signal.throwIfAborted();
        known[name] = rates[name];
      }
      return rates;
    }),
  };
  /** Like a plain call, each job has a scheduler of its own. */
  const start = (length, { signal, onGpu = () => {}, ...options } = {}) => {
    const began = performance.now();
    return new Scheduler(options, source).run({ length, count: 1 }, new Control({ signal }), async (placement) => {
      const waited = (performance.now() - began) / 1000;
      await (placement.backend === "cpu" ? sleep(slowness * cpuSeconds(length)) : onGpu());
      return { ...placement, waited };
    });
  };
  const run = (length, options) => finish(start(length, options));
  const series = async (count, length) => {
    const results = [];
    while (results.length < count) results.push(await run(length));
    return results;
  };
  return { source, engines, start, run, series };
}

/** Moves time on until the promise settles. */
async function finish(promise) {
  let settled = false;
  Promise.allSettled([promise]).then(() => (settled = true));
  for (await pass(0); !settled; await pass(0)) vi.advanceTimersToNextTimer();
  return promise;
}

const failing = (message) => ({ onGpu: () => Promise.reject(new BackendError(message)) });
const onCpuBecause = (reason) => ({ backend: "cpu", reason: expect.stringMatching(reason) });

describe("with pretended time", () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
  afterEach(() => void vi.useRealTimers());

  describe("the budget", () => {
    it("opens nothing for one solve at degree 10^6", async () => {
      const { source, run } = machine();
      expect(await run(MEDIUM)).toMatchObject({ ...onCpuBecause(/starting a GPU/), waited: 0 });
      expect(source.open).not.toHaveBeenCalled();
    });

    it("lets one huge job start the device", async () => {
      expect(await machine().run(HUGE)).toMatchObject({ backend: "gpu", preferSplit: true });
    });

    it.each([0.3, 3])("brings a series of medium jobs to a device that opens in %f s", async (opening) => {
      const { source, series } = machine({ opening });
      const results = await series(25, MEDIUM);
      expect(results.slice(-5).map(({ backend }) => backend)).toEqual(Array(5).fill("gpu"));
      for (const { waited } of results) expect(waited).toBeLessThanOrEqual(cpuSeconds(MEDIUM));
      expect(source.open).toHaveBeenCalledOnce();
    });

    it("learns from real solves that the CPU is slow", async () => {
      const { source, series } = machine({ slowness: 10 });
      expect((await series(2, MEDIUM))[1].waited).toBeCloseTo(0.4);
      expect(source.measure).toHaveBeenCalledOnce();
    });

    it("counts compiling against the first solve on a device only", async () => {
      const { run } = machine({ opening: 2, rates: { ...RATES, gpuStep: 0.7 * HOST_STEP } });
      expect(await run(HUGE)).toMatchObject(onCpuBecause(/compile/));
      expect((await run(HUGE)).backend).not.toBe("cpu");
      expect((await run(MEDIUM)).backend).not.toBe("cpu");
    });

    it.each([
      ["opening", /still opening/],
      ["calibrating", /still being timed/],
    ])("leaves a hang in %s at the deadline, and seldom waits for it again", async (step, reason) => {
      const { source, run, series } = machine({ [step]: Infinity });
      const first = await run(HUGE);
      expect(first).toMatchObject(onCpuBecause(reason));
      expect(first.waited).toBeCloseTo(cpuSeconds(HUGE), 1);
      expect((await series(200, HUGE)).filter(({ waited }) => waited > 0).length).toBeLessThan(15);
      expect(source.open).toHaveBeenCalledOnce();
    });

    it("holds each of two overlapping jobs to its own deadline", async () => {
      const { start } = machine({ opening: Infinity });
      const [, second] = await finish(Promise.all([start(HUGE), start(HUGE / 2)]));
      expect(second.waited).toBeCloseTo(cpuSeconds(HUGE / 2), 1);
    });

    it("takes up a calibration where it was stopped", async () => {
      const { run } = machine({ calibrating: 10 });
      expect(await run(HUGE)).toMatchObject(onCpuBecause(/being timed/));
      expect(await run(HUGE)).toMatchObject({ backend: "gpu", waited: expect.closeTo(5) });
    });
  });

  describe("the device", () => {
    it("is opened and timed once for overlapping jobs, which take turns", async () => {
      const { source, start } = machine();
      const results = await finish(Promise.all([0, 1, 2].map(() => start(HUGE, { onGpu: () => sleep(1) }))));
      expect(results.map(({ waited }) => waited)).toEqual([0.4, 1.4, 2.4]);
      expect([source.open.mock.calls.length, source.measure.mock.calls.length]).toEqual([1, 1]);
    });

    it("is one for each adapter name and each adapter object", async () => {
      const { engines, run } = machine();
      const adapters = [undefined, "a", "b", {}, {}];
      for (const adapter of [...adapters, ...adapters]) await run(HUGE, { adapter });
      expect(engines).toHaveLength(adapters.length);
    });

    it("keeps its rates when the host is timed for another number of threads", async () => {
      const { source, run } = machine();
      await run(HUGE);
      expect(await run(HUGE, { threads: 1 })).toMatchObject({ backend: "gpu", waited: 0 });
      expect(source.measure).toHaveBeenCalledTimes(2);
    });

    it("is timed again if a solve disturbed the first timing", async () => {
      const { source, start, series } = machine();
      await finish(Promise.all([start(MEDIUM), start(HUGE)]));
      await series(3, HUGE);
      expect(source.measure).toHaveBeenCalledTimes(2);
    });

    it("gives back its memory when idle and on dispose, and stays open", async () => {
      const { source, engines, run } = machine();
      await run(HUGE, { onGpu: () => sleep(10) });
      expect(engines[0].trim).not.toHaveBeenCalled();
      await pass(2);
      expect(engines[0].trim).toHaveBeenCalledOnce();
      const scheduler = new Scheduler({}, source);
      await scheduler.run({ length: HUGE, count: 1 }, new Control(), async () => {});
      await scheduler.dispose();
      expect(engines[0].trim).toHaveBeenCalledTimes(2);
      expect(engines.map(({ failed }) => failed)).toEqual([false]);
    });

    it.each([
      ["gpu", true],
      ["hybrid", false],
    ])("of the backend %s is its own, and closed by dispose", async (backend, preferSplit) => {
      const { source, engines, run } = machine();
      await run(HUGE);
      const scheduler = new Scheduler({ backend }, source);
      const placement = await finish(scheduler.run({ length: 8, count: 1 }, new Control(), async (given) => given));
      expect(placement).toMatchObject({ backend, preferSplit });
      await scheduler.dispose();
      expect(engines.map(({ failed }) => failed)).toEqual([false, true]);
    });
  });

  describe("the verdict", () => {
    it("that there is no GPU is kept", async () => {
      const { source, run } = machine();
      source.open.mockRejectedValue(new BackendError("no adapter"));
      await run(HUGE);
      await pass(1e6);
      expect(await run(MEDIUM)).toMatchObject(onCpuBecause(/no adapter/));
      expect(source.open).toHaveBeenCalledOnce();
    });

    it("after a wrong result is kept", async () => {
      const { run } = machine();
      await run(HUGE, failing("The GPU computed a wrong result"));
      await pass(1e6);
      expect(await run(HUGE)).toMatchObject(onCpuBecause(/wrong result/));
    });

    it("after running out of memory spares smaller jobs", async () => {
      const { source, run } = machine();
      await run(HUGE, failing("the GPU ran out of memory"));
      expect(await run(0.9 * HUGE)).toMatchObject(onCpuBecause(/memory/));
      expect((await run(HUGE / 2)).backend).toBe("gpu");
      expect(source.measure).toHaveBeenCalledOnce();
    });

    it("after a lost device lasts a minute, and two the next time", async () => {
      const { run } = machine();
      for (const minutes of [1, 2]) {
        await run(HUGE, failing("the GPU device was lost"));
        await pass(60 * minutes - 15);
        expect(await run(HUGE)).toMatchObject(onCpuBecause(/lost/));
        await pass(15);
        expect((await run(HUGE)).backend).toBe("gpu");
      }
    });

    it("after a fault in calibrating closes the device", async () => {
      const { source, engines, run } = machine();
      source.measure.mockRejectedValue(new BackendError("the GPU device was lost"));
      expect(await run(HUGE)).toMatchObject(onCpuBecause(/lost/));
      expect(engines.map(({ failed }) => failed)).toEqual([true]);
    });
  });

  it.each([
    ["opening", 0.1, [false]],
    ["calibrating", 0.32, [false]],
    ["solving", 1, [true, false]],
  ])("an abort while %s rejects at once, and spares the job behind", async (_, seconds, failed) => {
    const { engines, start } = machine();
    const controller = new AbortController();
    const [first, second] = [start(HUGE, { signal: controller.signal, onGpu: () => sleep(2) }), start(HUGE)];
    await pass(seconds);
    controller.abort(new Error("enough"));
    await expect(first).rejects.toThrow("enough");
    expect((await finish(second)).backend).toBe("gpu");
    expect(engines.map((engine) => engine.failed)).toEqual(failed);
  });
});

describe("plain calls", () => {
  it("open no device for one solve at degree 10^6", async () => {
    const open = vi.spyOn(SYSTEM_DEVICES, "open");
    onTestFinished(() => open.mockRestore());
    expect(await solve(await targets.random({ degree: 1e6 }))).toMatchObject(onCpuBecause(/starting a GPU/));
    expect(open).not.toHaveBeenCalled();
  });

  it("share one device and one calibration with each other and with solvers", async () => {
    const original = { ...SYSTEM_DEVICES, startCosts: undefined, clock: undefined };
    onTestFinished(() => void Object.assign(SYSTEM_DEVICES, original));
    const [open, measure] = [vi.fn(async () => pretendEngine()), vi.fn(async () => SLOW_GPU)];
    Object.assign(SYSTEM_DEVICES, FREE_START, { smallestGpuJob: 1, open, measure });
    const [target, options] = [await targets.random({ degree: 600 }), { adapter: "pretended" }];
    const solver = createSolver(options);
    const results = [await solve(target, options), await solver.solve(target)];
    await solver.dispose();
    results.push(await solve(target, options));
    for (const result of results) expect(result).toMatchObject(onCpuBecause(/rates favour the CPU/));
    expect([open.mock.calls.length, measure.mock.calls.length]).toEqual([1, 1]);
  });
});
