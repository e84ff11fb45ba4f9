// evolve on every adapter.
import { afterEach, describe, expect, it, vi } from "vitest";
import { GpuEngine } from "../../../src/engine/gpu/engine.js";
import { evolve } from "../../../src/toolkit/waves/index.js";
import { ADAPTERS } from "../../support/adapters.js";
import { maxDifference } from "../../support/random.js";

afterEach(() => vi.restoreAllMocks());

const x = [-2, -0.5, 1, 3];
const CASES = {
  "a batch of KdV steps": { equation: "kdv", initial: ["0.2*erf(x/3)", "0.3*exp(-x^2/9)"], x, t: [0.1, 0.3] },
  "NLS between two levels": { equation: "nls", nonlinearity: -2, initial: "0.5 + 0.2*i + 0.1*erf(x/3)", x, t: 0.3 },
  "periodic Eckhaus": { equation: "eckhaus", initial: "0.3*exp(i*x) + 0.2", period: [0, 2 * Math.PI], x, t: 0.3 },
} as const;

describe.each(ADAPTERS)("gpu agrees with cpu on %s", (adapter) => {
  it.each(Object.entries(CASES))("for %s", async (_, parameters) => {
    const multiply = vi.spyOn(GpuEngine.prototype, "multiply");
    const cpu = await evolve(parameters, { tolerance: 1e-4 });
    expect(multiply).not.toHaveBeenCalled();
    const gpu = await evolve(parameters, { tolerance: 1e-4, backend: "gpu", adapter });
    expect(multiply.mock.calls.length).toBeGreaterThan(25 * gpu.steps);
    expect([gpu.backend, gpu.steps, gpu.modes]).toEqual(["gpu", cpu.steps, cpu.modes]);
    const flat = ({ q }) => (q.re ? [...q.re, ...q.im] : q);
    console.log(_, gpu.steps, gpu.modes, maxDifference(flat(gpu), flat(cpu)));
    expect(maxDifference(flat(gpu), flat(cpu))).toBeLessThan(1e-9);
  });
});
