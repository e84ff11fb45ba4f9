// nft for the KdV equation on every adapter.
import { afterEach, expect, it, vi } from "vitest";
import { GpuEngine } from "../../../src/engine/gpu/engine.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { nft } from "../../../src/toolkit/scattering/index.js";
import { ADAPTERS } from "../../support/adapters.js";
import { spectrumDistance } from "../scattering/kdv-closed-forms.js";

afterEach(() => vi.restoreAllMocks());

it.each(ADAPTERS)("gpu agrees with cpu on %s", async (adapter) => {
  const product = vi.spyOn(GpuEngine.prototype, "product");
  const parameters = { equation: "kdv", q: "(3*x - 4)*exp(-x^2)", interval: [-6, 6], xi: spaced(-2, 2, 20) } as const;
  const cpu = await nft(parameters, { backend: "cpu" });
  expect(product).not.toHaveBeenCalled();
  const gpu = await nft(parameters, { backend: "gpu", adapter });
  expect(product).toHaveBeenCalled();
  const exact = Array.from(cpu.a.re, (_, k) => [cpu.a, cpu.b].map(({ re, im }) => [re[k], im[k]]));
  expect(spectrumDistance(exact, gpu)).toBeLessThan(1e-11);
  expect([gpu.backend, gpu.boundStates]).toEqual(["gpu", cpu.boundStates]);
});
