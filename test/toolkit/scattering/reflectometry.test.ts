// reflectometry against sums over bounces and reference values. Graded layers have more tests in ../long/.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { reflectometry } from "../../../src/toolkit/scattering/index.js";
import { maxDifference } from "../../support/random.js";
import { bounces, gaussian, LIGHT, sampled } from "./lines.js";

const line = { source: 50, ohms: 120, load: 10, delay: 13.37e-9 };
const cable = { length: (line.delay * LIGHT) / 2, permittivity: 4, impedance: line.ohms };
const [step, count] = [1e-9, 300];
const record = { layers: [cable], source: line.source, load: line.load, step, count };
const bell = gaussian(40e-9, 6e-9);
const edge = (t) => (1 + Math.tanh((t - 120e-9) / 8e-9)) / 2;

function trueError({ reflected, transmitted }, pulse, exactLine = line) {
  const exact = bounces(pulse, exactLine);
  return Math.max(
    maxDifference(reflected, sampled(exact.reflected, step, count)),
    maxDifference(transmitted, sampled(exact.transmitted, step, count)),
  );
}

const missOf = async (call) => {
  const error = await call.catch((caught) => caught);
  expect(error).toBeInstanceOf(ToleranceError);
  return error;
};

it("gives the reference values of a graded, lossy slab", async () => {
  const { reflected, transmitted, error, warnings, shape } = await reflectometry({
    layers: [{ length: 0.01, permittivity: "1 + 3*exp(-((z - 5e-3)/1e-3)^2)", conductivity: 0.5 }],
    pulse: "exp(-((t - 60e-12)/10e-12)^2)",
    step: 1e-12,
    count: 160,
  });
  expect(Math.abs(reflected[90] + 0.2088033885)).toBeLessThan(1e-10);
  expect(Math.abs(transmitted[100] - 0.4428218083)).toBeLessThan(1e-10);
  expect(error).toBeLessThan(1e-8);
  expect([warnings, shape]).toEqual([[], [160, 0]]);
});

describe("one section", () => {
  const tone = (t) => Math.sin(0.7e9 * t) * edge(t);
  it.each([
    ["a bell", bell, true],
    ["a step", edge, true],
    ["a tone that goes on", tone, true],
    ["a pulse far shorter than a step", gaussian(40.3e-9, 5e-11), false],
    ["a carrier that every sample misses", (t) => bell(t) * Math.sin(2 * Math.PI * 64e9 * t), false],
  ])("bounces %s", async (_, pulse, asSamples) => {
    for (const given of asSamples ? [pulse, sampled(pulse, step, count)] : [pulse]) {
      const found = await reflectometry({ ...record, pulse: given });
      expect(trueError(found, pulse)).toBeLessThanOrEqual(Math.min(found.error, 1e-9));
      expect(found.warnings).toEqual([]);
    }
  });

  it.each([0, 1e15])("rings without wrapping round, into %d ohms", async (load) => {
    const found = await reflectometry({ ...record, source: 0.01, load, pulse: edge });
    expect(trueError(found, edge, { ...line, source: 0.01, load })).toBeLessThanOrEqual(Math.min(found.error, 1e-9));
  });

  it.each([1e-250, 1e250])("takes a pulse of size %d", async (size) => {
    const pulse = (t) => size * bell(t);
    expect(trueError(await reflectometry({ ...record, pulse }), pulse) / size).toBeLessThan(1e-9);
  });

  it("reflects all of the pulse from a source of almost no impedance", async () => {
    const { reflected } = await reflectometry({ ...record, source: 1e-200, pulse: bell });
    expect(maxDifference(reflected, sampled(bell, step, count))).toBeLessThan(1e-9);
  });

  it("gives the field at depths in any order", async () => {
    const shares = [1, 0.3, 0, 0.3, 0.77];
    const { field, shape } = await reflectometry({
      ...record,
      pulse: bell,
      depths: shares.map((x) => x * cable.length),
    });
    const exact = bounces(bell, line);
    expect(shape).toEqual([count, 5]);
    expect(
      maxDifference(
        field,
        field.map((_, k) => exact.field(Math.floor(k / 5) * step, shares[k % 5])),
      ),
    ).toBeLessThan(1e-9);
  });

  it("only damps the pulse on Heaviside's distortionless line", async () => {
    const resistance = 100;
    const conductivity = (resistance * 2) / (120 * 376.730313412);
    const layers = [{ ...cable, resistance, conductivity }];
    const { reflected, transmitted } = await reflectometry({ layers, pulse: bell, step, count });
    const exact = (t) => Math.exp((-resistance * cable.length) / 120) * bell(t - line.delay);
    expect(maxDifference(transmitted, sampled(exact, step, count))).toBeLessThan(1e-9);
    expect(maxDifference(reflected, new Float64Array(count))).toBeLessThan(1e-9);
  });

  it("settles at the divider that a cable's resistance makes", async () => {
    const layers = [{ length: 1, permittivity: 1, impedance: "50*exp(z/2)", resistance: "60*z^2" }];
    const { transmitted } = await reflectometry({ layers, source: 50, load: 75, pulse: edge, step, count });
    expect(transmitted.at(-1)).toBeCloseTo((2 * 75) / (50 + 20 + 75), 8);
  });

  it("is exact for samples of any kind where delays are whole steps", async () => {
    const layers = [{ ...cable, length: (5 * step * LIGHT) / 2 }];
    const impulse = (t) => Number(Math.abs(t) < step / 2);
    const found = await reflectometry({ ...record, layers, pulse: sampled(impulse, step, count) });
    expect(trueError(found, impulse, { ...line, delay: 5 * step * (1 - 1e-14) })).toBeLessThan(1e-9);
  });
});

describe("a pulse that cannot be resolved", () => {
  it.each([
    ["a corner", (t) => Math.max(0, Math.min(1, (t - 5e-9) / 7.3e-9)), /jump or a corner/],
    ["a spike between the samples", (t) => bell(t) + gaussian(77.26e-9, 2e-12)(t), /too quick/],
    ["an early start", gaussian(18e-9, 6e-9), /not start from rest/],
  ])("is a miss that covers its error: %s", async (_, pulse, advice) => {
    const { message, best } = await missOf(reflectometry({ ...record, pulse }));
    expect(message).toMatch(advice);
    expect(trueError(best, pulse)).toBeLessThan(Math.min(best.error, 1e-4));
  });

  it("is a warning for samples, unless a tolerance is given", async () => {
    const pulse = gaussian(20e-9, 1.5e-9);
    const parameters = { ...record, pulse: sampled(pulse, step, count) };
    const found = await reflectometry(parameters);
    expect(found.warnings).toEqual([expect.stringContaining("coarse")]);
    expect(trueError(found, pulse)).toBeLessThan(Math.min(found.error, 1e-3));
    await missOf(reflectometry(parameters, { tolerance: 1e-6 }));
  });
});

it("stops when it is aborted", async () => {
  const abort = new AbortController();
  const layers = Array.from({ length: 5000 }, () => cable);
  const onProgress = ({ stage, fraction }) => stage.startsWith("crossing") && fraction > 0 && abort.abort();
  const call = reflectometry({ ...record, layers, count: 2 ** 15, pulse: bell }, { signal: abort.signal, onProgress });
  await expect(call).rejects.toMatchObject({ name: "AbortError" });
});

it.each([
  [{ layers: [{ length: 1, permittivity: -1 }] }, "layers", /layers\[0\]: permittivity must be above 0/],
  [{ layers: [cable, { length: 1, permittivity: 1, conductivity: "2.5 - z" }] }, "layers", /layers\[1\]: .* at z = /],
  [{ layers: [{ length: 1, permittivity: "log(z - 2)" }] }, "layers", /layers\[0\]: permittivity is not finite/],
  [{ layers: [{ length: 0, permittivity: 1 }] }, "layers", /length must be above 0/],
  [{ layers: Array(9000).fill(cable), pulse: gaussian(1e-7, 1e-11) }, "layers", /limit of their product/],
  [{ pulse: "exp(-(t - 60)^2)" }, "pulse", /zero all through/],
  [{ pulse: [1, 2] }, "pulse", /count = 300 samples, and has 2/],
  [{ depths: [1, 3] }, "depths", /depths\[1\] is 3, outside/],
  [{ depths: new Float64Array(5), count: 2 ** 20 }, "depths", /limit is 4194304/],
  [{ count: 2 ** 20 + 1 }, "count", /at most 1048576/],
  [{ source: 0 }, "source", /above 0/],
])("refuses by name: %#", async (change, parameter, message) => {
  const error = await reflectometry({ ...record, pulse: bell, ...change }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});
