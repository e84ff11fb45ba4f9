// inverseNft at its limits, and on every adapter.
import { afterEach, expect, it, vi } from "vitest";
import { GpuEngine } from "../../../src/engine/gpu/engine.js";
import { ToleranceError } from "../../../src/errors.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { inverseNft, nft } from "../../../src/toolkit/scattering/index.js";
import { ADAPTERS } from "../../support/adapters.js";
import { sech, sechSpectrum, sechStates, signalError } from "../scattering/inverse-nft-cases.js";
import { entry, gap } from "../scattering/nls-closed-forms.js";

afterEach(() => vi.restoreAllMocks());

const t = spaced(-25, 25, 101);

it("puts 64 solitons on radiation", async () => {
  const result = await inverseNft({ t, ...sechSpectrum(64.3, "b") }, { tolerance: 1e-10 });
  expect(signalError(result, t, sech(64.3))).toBeLessThan(result.error);
});

it("takes |b| within 1e-9 of 1", async () => {
  const result = await inverseNft({ t, ...sechSpectrum(0.49999, "b") }, { tolerance: 1e-6 });
  expect(signalError(result, t, sech(0.49999))).toBeLessThan(result.error);
});

it("gives more times than one batch holds", async () => {
  const many = spaced(-30, 30, 2 ** 18 + 99);
  const result = await inverseNft({ t: many, ...sechSpectrum(1.3, "b") }, { tolerance: 1e-2 });
  expect(signalError(result, many, sech(1.3))).toBeLessThan(result.error);
});

it("finds a line that fills a millionth of its band, under solitons", async () => {
  const result = await inverseNft({ t, ...sechSpectrum(2.3, "b"), band: [-3e6, 4e6] });
  expect(signalError(result, t, sech(2.3))).toBeLessThan(result.error);
});

it("refuses a pulse that is further from t = 0 than it can tell", async () => {
  const b = "0.5*exp(-xi^2 - 2*i*1e7*xi)";
  await expect(inverseNft({ t: 1e7, band: [-6, 6], b })).rejects.toThrow("nearer to t = 0");
});

it("gives a signal with the flat spectrum 0.97, though a cut-off one would pass 1", async () => {
  const interval = [-400, 400] as const;
  const { q } = await inverseNft({ t: spaced(...interval, 8193), band: [-1, 1], b: 0.97 }, { tolerance: 1e-2 });
  const { b } = await nft({ q, interval, xi: [-0.5, 0, 0.3, 2], discrete: false }, { tolerance: 1e-4 });
  for (const [k, exact] of [0.97, 0.97, 0.97, 0].entries()) expect(gap(entry(b, k), [exact, 0])).toBeLessThan(3e-3);
});

it("follows the echoes between two mirrors beyond the reflection's own pulses", async () => {
  const reflection = "0.45*exp(-xi^2)*(1 + exp(60*i*xi))";
  const [interval, xi] = [[-1500, 20] as const, [-0.7, 0.1, 0.4]];
  const parameters = { equation: "defocusing", t: spaced(...interval, 2 ** 14), band: [-5, 5], reflection } as const;
  const { q } = await inverseNft(parameters, { tolerance: 1e-6 });
  const found = await nft({ equation: "defocusing", q, interval, xi }, { tolerance: 1e-7 });
  for (const [k, x] of xi.entries()) {
    const size = 0.45 * Math.exp(-x * x);
    const exact = [size * (1 + Math.cos(60 * x)), size * Math.sin(60 * x)] as const;
    expect(gap(entry(found.reflection, k), exact)).toBeLessThan(1e-5);
  }
});

it("reports a miss where the spectrum has too few digits, with an error that covers the true one", async () => {
  const miss = await inverseNft({ t, ...sechSpectrum(2.7, "b", -1) }, { tolerance: 1e-11 }).catch((error) => error);
  expect(miss).toBeInstanceOf(ToleranceError);
  expect(miss.message).toContain("last digits");
  expect(signalError(miss.best, t, sech(2.7))).toBeLessThan(miss.best.error);
});

it.each(["surveying", "stripping", "adding solitons"])("stops when aborted while %s", async (name) => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage.startsWith(name) && controller.abort(new Error("enough"));
  const parameters = { t, band: [-9, 9], b: "0.5*sech(pi*xi)", ...sechStates(3) };
  await expect(inverseNft(parameters, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
});

it.each(ADAPTERS)("gpu agrees with cpu on %s", async (adapter) => {
  const strip = vi.spyOn(GpuEngine.prototype, "strip");
  for (const spectrum of [sechSpectrum(2.3, "b"), sechSpectrum(0.5, "b", -1)]) {
    strip.mockClear();
    const cpu = await inverseNft({ t, ...spectrum }, { backend: "cpu", tolerance: 1e-4 });
    expect(strip).not.toHaveBeenCalled();
    const gpu = await inverseNft({ t, ...spectrum }, { backend: "gpu", adapter, tolerance: 1e-4 });
    expect(strip).toHaveBeenCalled();
    expect(gpu.backend).toBe("gpu");
    expect(signalError(gpu, t, (_, k) => entry(cpu.q, k))).toBeLessThan(1e-10);
  }
});
