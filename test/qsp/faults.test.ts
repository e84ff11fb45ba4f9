// Faults in the middle of a solve: `auto` finishes on the CPU and says why, and a named backend gives a typed error.
import { describe, expect, it } from "vitest";
import { cheapestPlan } from "../../src/engine/cost-model.js";
import { leaseCpuEngine } from "../../src/engine/cpu/index.js";
import { SYSTEM_DEVICES } from "../../src/engine/device-source.js";
import { openGpu } from "../../src/engine/gpu/index.js";
import { measureRates } from "../../src/engine/rates.js";
import { Scheduler } from "../../src/engine/scheduler.js";
import { BackendError, createSolver, solve, targets } from "../../src/index.js";
import { solverOn } from "../../src/library/solver.js";
import { tampered } from "../engine/devices.js";
import { ADAPTERS } from "../support/adapters.js";
import { FAST_GPU, FREE_START, watchedSolver } from "../support/devices.js";
import { qspError } from "../support/oracle.js";
import { rejection } from "../support/polynomials.js";

const adapter = ADAPTERS.at(-1);
const small = await targets.random({ degree: 600, seed: 1 });

/** Runs `before` ahead of each call of an engine's operation. */
function intercept(engine, operation, before) {
  const original = engine[operation].bind(engine);
  engine[operation] = (...parameters) => {
    before(...parameters);
    return original(...parameters);
  };
}

/** Makes the layers that a device strips wrong by this factor. */
function skewLayers(engine, factor) {
  const strip = engine.strip.bind(engine);
  engine.strip = (job) => {
    strip(job);
    engine.combine(job.gamma, { rows: job.gamma, scale: factor });
  };
}

const FAULTS = {
  "a destroyed device": [(engine, device) => intercept(engine, "strip", () => device.destroy()), /lost|destroyed/i],
  "no memory": [(engine) => intercept(engine, "strip", () => engine.allocate("complex", 2 ** 40)), /memory/i],
  "a wrong result": [(engine) => skewLayers(engine, 1.01), /wrong result/],
  "a wrong result that the device vouches for": [
    (engine) => {
      skewLayers(engine, 1 + 1e-9);
      engine.peak = (to) => engine.fill(to, 0);
    },
    /wrong result/,
  ],
};

describe.each(Object.keys(FAULTS))("%s", (fault) => {
  const [tamper, message] = FAULTS[fault];

  // Only the first fault is the driver's to report, and an adapter may take many seconds to compile the shaders.
  it.each(fault === "a destroyed device" ? ADAPTERS : [adapter])("is a BackendError on %s", async (name) => {
    const { solver } = watchedSolver(name, { backend: "gpu" }, { tamper });
    const error = await rejection(solver.solve(small));
    expect(error).toBeInstanceOf(BackendError);
    expect(error.message).toMatch(message);
    await solver.dispose();
  });

  it("sends auto to the CPU", async () => {
    const { solver, engines } = watchedSolver(adapter, { hostBelow: 0 }, { tamper, smallestGpuJob: 1 });
    for (let call = 0; call < 2; call++) {
      const result = await solver.solve(small);
      expect(result).toMatchObject({ backend: "cpu", reason: expect.stringMatching(message) });
      expect(qspError(result.phases, small.coefficients)).toBeLessThan(1e-12);
    }
    expect(engines.map((engine) => engine.failed)).toEqual([true]);
    await solver.dispose();
  });
});

it("corrects a device that is only a little imprecise", async () => {
  const { solver } = watchedSolver(adapter, { backend: "gpu" }, { tamper: (engine) => skewLayers(engine, 1 + 1e-9) });
  const result = await solver.solve(small);
  expect(result.method).toBe("nlfft-split");
  expect(qspError(result.phases, small.coefficients)).toBeLessThan(1e-12);
  await solver.dispose();
});

it("keeps what solveMany had finished when the device fails for good", async () => {
  const tamper = (engine, device) => intercept(engine, "transform", ({ to }) => to.size > 512 && device.destroy());
  const { solver } = watchedSolver(adapter, { backend: "gpu" }, { tamper });
  const outcomes = await solver.solveMany([{ chebyshev: [0.1] }, { chebyshev: [0.2] }, small, small]);
  expect(outcomes.map((outcome) => outcome.ok || outcome.error.name)).toEqual([
    true,
    true,
    "BackendError",
    "BackendError",
  ]);
  await expect(solver.solveMany([small, small])).rejects.toThrow(BackendError);
  await solver.dispose();
});

it("opens a new device after losing one", async () => {
  const tamper = (_, device) => engines.length === 1 && device.destroy();
  const { solver, engines } = watchedSolver(adapter, { backend: "hybrid" }, { tamper });
  await expect(solver.solve(small)).rejects.toThrow(BackendError);
  expect((await solver.solve(small)).backend).toBe("hybrid");
  await solver.dispose();
});

describe("auto", () => {
  it("takes the GPU, and the breadth-first inverse, where rates favour them", async () => {
    const { solver } = watchedSolver(adapter, {}, { smallestGpuJob: 1 });
    expect(await solver.solve(await targets.random({ degree: 3000 }))).toMatchObject({
      backend: "gpu",
      method: "nlfft-split",
    });
    await solver.dispose();
  });

  it("runs on the CPU when no device opens, and says why", async () => {
    const open = () => openGpu({ adapter: "no such adapter", allowSoftware: true });
    const result = await solverOn(new Scheduler({}, { ...FREE_START, smallestGpuJob: 1, open })).solve(small);
    expect(result).toMatchObject({ backend: "cpu", reason: expect.stringMatching(/no such adapter/) });
  });

  it("opens no device for a small job", async () => {
    const { solver, engines } = watchedSolver(adapter, {});
    expect(await solver.solve(small)).toMatchObject({ backend: "cpu", reason: expect.stringMatching(/small/) });
    expect(engines).toEqual([]);
  });

  it("never takes a software adapter", async () => {
    // Whatever this machine has, it says that it is one.
    const real = await tampered(adapter, () => expect.unreachable());
    const info = { device: "emulator", description: "", isFallbackAdapter: true };
    const scheduler = new Scheduler({ adapter: { ...real, info } }, { ...SYSTEM_DEVICES, ...FREE_START });
    const result = await solverOn(scheduler).solve(await targets.random({ degree: 2 ** 19 }));
    expect(result).toMatchObject({ backend: "cpu", reason: expect.stringMatching(/software/) });
  });

  it("measures rates that it can rank plans by", async () => {
    const [gpu, lease] = [await openGpu({ adapter, allowSoftware: true }), leaseCpuEngine()];
    const rates = await measureRates(gpu, lease.engine);
    expect(Object.values(rates).every((rate) => rate > 0 && rate < Infinity)).toBe(true);
    expect(gpu.heldBytes).toBe(0);

    // Stopped during its second measurement, it keeps the first, and does not repeat that when it goes on.
    const [controller, known, sizes] = [new AbortController(), {}, []];
    intercept(gpu, "transform", ({ to }) => {
      sizes.push(to.size);
      if (known.gpuStep) controller.abort();
    });
    await expect(measureRates(gpu, lease.engine, { known, signal: controller.signal })).rejects.toThrow(/abort/i);
    expect([Object.keys(known), gpu.heldBytes]).toEqual([["gpuStep"], 0]);
    const { gpuStep } = known;
    const [first] = sizes.splice(0);
    expect(await measureRates(gpu, lease.engine, { known })).toMatchObject({ gpuStep });
    expect(sizes).not.toContain(first);
    gpu.dispose();
    lease.release();
    const job = { length: 1e6, count: 1 };
    expect(cheapestPlan(job, { ...FAST_GPU, hostStep: 1e-9, gpuStep: 1e-8 }, 16384).backend).toBe("cpu");
    expect(cheapestPlan(job, { ...FAST_GPU, hostStep: 1e-9, gpuStep: 3e-10 }, 16384).backend).toBe("gpu");
    const slowLeaves = { ...FAST_GPU, hostStep: 1e-9, gpuStep: 3e-10, leaf: 0.1 };
    expect(cheapestPlan(job, slowLeaves, 16384).backend).toBe("hybrid");
  });
});

describe("a solver", () => {
  it.each(["cpu", "gpu", "hybrid"])("gives overlapping calls on %s the results they get alone", async (backend) => {
    const solver = createSolver({ backend, adapter, hostBelow: 128 });
    const size = backend === "cpu" ? 100000 : 400;
    const list = await Promise.all([0, 1, 2, 3].map((seed) => targets.random({ degree: size + seed, seed })));
    const together = await Promise.all(list.map((target) => solver.solve(target)));
    for (const [k, target] of list.entries()) {
      const alone = await solver.solve(target);
      expect(Buffer.from(together[k].phases.buffer).equals(Buffer.from(alone.phases.buffer))).toBe(true);
      expect(together[k].stats.gpu?.dispatches).toBe(alone.stats.gpu?.dispatches);
    }
    await solver.dispose();
  });

  it("leaves host and GPU memory flat over 1000 solves", async () => {
    const lease = leaseCpuEngine();
    const { solver, engines } = watchedSolver(adapter, { backend: "gpu" });
    const footprint = () => [
      lease.engine.memoryBytes,
      lease.engine.heldBytes,
      engines[0].heldBytes,
      engines[0].pooledBytes,
    ];
    let warm = [];
    for (let k = 0; k < 1000; k++) {
      await solver.solve({ chebyshev: [0, 0.1 + (k % 10) / 100] });
      await solve(small);
      if (k === 100) warm = footprint();
    }
    expect(footprint()).toEqual(warm);
    expect(engines[0].heldBytes).toBe(0);
    await solver.dispose();
    lease.release();
  });
});

describe("an abort", () => {
  it.each(["completing", "inverting", "verifying"])(
    "while %s rejects with its reason and frees memory",
    async (stage) => {
      const target = await targets.random({ degree: 1e6 });
      const lease = leaseCpuEngine();
      const held = lease.engine.heldBytes;
      const controller = new AbortController();
      const onProgress = (progress) => progress.stage === stage && controller.abort(new Error("enough"));
      await expect(solve(target, { backend: "cpu", signal: controller.signal, onProgress })).rejects.toThrow("enough");
      expect(lease.engine.heldBytes).toBe(held);
      lease.release();
    },
  );

  it.each(["gpu", "auto"])("closes the device of %s, and spares the calls behind it", async (backend) => {
    const controller = new AbortController();
    const tamper = (engine) => engines.length === 1 && intercept(engine, "strip", () => controller.abort());
    const { solver, engines } = watchedSolver(adapter, { backend, hostBelow: 0 }, { tamper, smallestGpuJob: 1 });
    const [first, second] = [rejection(solver.solve(small, { signal: controller.signal })), solver.solve(small)];
    expect((await first).name).toBe("AbortError");
    expect((await second).backend).toBe("gpu");
    expect(engines[0].failed).toBe(true);
    await solver.dispose();
  });

  it("that came before the call starts nothing", async () => {
    await expect(solve(small, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/i);
  });
});
