// evolve on every adapter.
import { afterEach, expect, it, vi } from "vitest";
import { GpuEngine } from "../../../src/engine/gpu/engine.js";
import { evolve } from "../../../src/toolkit/waves/index.js";
import { ADAPTERS } from "../../support/adapters.js";
import { maxDifference } from "../../support/random.js";

afterEach(() => vi.restoreAllMocks());

const x = [-2, -0.5, 1, 3];
const tolerance = 1e-3;

async function compare(parameters, adapter) {
  const multiply = vi.spyOn(GpuEngine.prototype, "multiply");
  const cpu = await evolve(parameters, { tolerance });
  expect(multiply).not.toHaveBeenCalled();
  const gpu = await evolve(parameters, { tolerance, backend: "gpu", adapter });
  expect(multiply.mock.calls.length).toBeGreaterThan(25 * gpu.steps);
  expect([gpu.backend, gpu.steps, gpu.modes]).toEqual(["gpu", cpu.steps, cpu.modes]);
  const flat = ({ q }) => (q.re ? [...q.re, ...q.im] : q);
  expect(maxDifference(flat(gpu), flat(cpu))).toBeLessThan(1e-9);
}

it.each(ADAPTERS)("gpu agrees with cpu on %s, for a batch of KdV steps and pulses", (adapter) =>
  compare({ equation: "kdv", initial: ["0.1*erf(x/4)", "0.2*exp(-x^2/16)"], x, t: [0.1, 0.3] }, adapter),
);

// The other equations add no operation of the engine, so the quickest adapter will do.
it.each([
  { equation: "nls", nonlinearity: -2, initial: "0.5 + 0.2*i + 0.1*erf(x/3)", x, t: 0.3 },
  { equation: "eckhaus", initial: "0.3*exp(i*x) + 0.2", period: [0, 2 * Math.PI], x, t: 0.3 },
])("gpu agrees with cpu for $equation", (parameters) =>
  compare(parameters, ADAPTERS.find((name) => name.includes("llvmpipe")) ?? ADAPTERS[0]),
);
