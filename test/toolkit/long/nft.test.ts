// nft for the NLS equations: large inputs, a seeded sweep, and the other backends.
import { expect, it } from "vitest";
import { exp } from "../../../src/numeric/complex.js";
import { call } from "../../../src/toolkit/call.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { readSettings } from "../../../src/toolkit/parameter.js";
import { nft } from "../../../src/toolkit/scattering/index.js";
import { nftTool } from "../../../src/toolkit/scattering/nft/tool.js";
import { ADAPTERS } from "../../support/adapters.js";
import { uniform } from "../../support/random.js";
import {
  continuousError,
  entry,
  gap,
  sechData,
  sechSamples,
  sechStatesError,
  solitonError,
  solitonSignal,
} from "../scattering/nls-closed-forms.js";

const interval = [-32, 32];

it.each([
  [2 ** 16, 2 ** 16],
  [2 ** 22, 1000],
])("transforms %i samples at %i values of xi", async (samples, values) => {
  const xi = spaced(-8, 8, values);
  const result = await nft({ q: sechSamples(5.4, samples), interval, xi });
  expect(continuousError(result, xi, (x) => sechData(5.4, x))).toBeLessThan(result.error);
  expect(sechStatesError(result, 5.4)).toBeLessThan(result.error);
});

it("loses none of 20 bound states, between which |a| is below rounding", async () => {
  const result = await nft({ q: "20.3*sech(t)", interval: [-36, 36] });
  expect(sechStatesError(result, 20.3)).toBeLessThan(result.error);
});

it("finds random solitons within its error", async () => {
  const random = uniform(11);
  for (let count = 1; count <= 12; count++) {
    const solitons = Array.from({ length: count }, () => ({
      zeta: [8 * random() - 4, 0.6 + 1.5 * random()],
      norming: exp([10 * random() - 5, 7 * random()]),
    })).sort((x, y) => y.zeta[1] - x.zeta[1]);
    const q = Array.from(spaced(-40, 40, 6000), solitonSignal(solitons));
    const result = await nft({ q, interval: [-40, 40] }, { tolerance: count % 2 ? 1e-4 : 1e-8 });
    // The signal itself is good to about 1e-12.
    expect(solitonError(result, solitons)).toBeLessThan(result.error + 1e-12);
  }
});

const xi = spaced(-2, 2, 9);
const CASES = [
  { q: "2.2*sech(t)*exp(i*t)", interval: [-16, 16], xi },
  { q: "(2 + i)*sech(t)", interval: [-16, 16], xi, equation: "defocusing" },
];

async function expectAsOnCpu(found, parameters) {
  const cpu = await nft(parameters, { backend: "cpu" });
  const exact = (x) => ({ a: entry(cpu.a, xi.indexOf(x)), b: entry(cpu.b, xi.indexOf(x)) });
  expect(continuousError(found, xi, exact)).toBeLessThan(1e-11);
  expect(found.boundStates.re).toHaveLength(cpu.boundStates.re.length);
  for (const j of cpu.boundStates.re.keys()) {
    expect(gap(entry(found.boundStates, j), entry(cpu.boundStates, j))).toBeLessThan(1e-11);
  }
}

it.each(ADAPTERS)("gpu agrees with cpu on %s", async (adapter) => {
  const found = [];
  let dispatches = 0;
  // Both run in one job, so that the shaders are compiled once.
  const run = async (_, job) => {
    for (const each of CASES) found.push(await nftTool.run(readSettings("nft", nftTool.parameters, each), job));
    dispatches = job.gpuStats().dispatches;
    return found[0];
  };
  const { backend } = await call({ ...nftTool, run }, CASES[0], { backend: "gpu", adapter });
  expect(backend).toBe("gpu");
  expect(dispatches).toBeGreaterThan(0);
  for (const [k, parameters] of CASES.entries()) await expectAsOnCpu(found[k], parameters);
});

it("reference agrees with cpu", async () => {
  for (const parameters of CASES) await expectAsOnCpu(await nft(parameters, { backend: "reference" }), parameters);
});

it("names close states as the cause of a miss", async () => {
  const q = solitonSignal([
    { zeta: [0, 1], norming: [1, 0] },
    { zeta: [0, 1.004], norming: [-1, 0] },
  ]);
  await expect(nft({ q, interval: [-20, 20] }, { tolerance: 1e-12 })).rejects.toThrow("only 4e-3 apart");
});
