// impedanceProfile on the other engines.
import { expect, it } from "vitest";
import { call } from "../../../src/toolkit/call.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { impedanceProfileTool } from "../../../src/toolkit/scattering/impedance-profile/tool.js";
import { impedanceProfile } from "../../../src/toolkit/scattering/index.js";
import { ADAPTERS } from "../../support/adapters.js";
import { maxDifference } from "../../support/random.js";
import { FIVE_SECTIONS, s11Of } from "../scattering/lines.js";

const frequencies = spaced(2e7, 5e9, 250);
const sweep = { frequencies, s11: s11Of(FIVE_SECTIONS, frequencies) };
// An open end, behind which the stripping gives NaN.
const open = { reflected: new Float64Array(645).fill(0.1, 7, 8).fill(0.99, 300, 301), step: 1 };

it.each(ADAPTERS)("gpu agrees with cpu on %s", async (adapter) => {
  const found = [];
  let dispatches = 0;
  // Both run in one job, so that the shaders are compiled once.
  const run = async (settings, job) => {
    for (const each of [settings, open]) found.push(await impedanceProfileTool.run(each, job));
    dispatches = job.gpuStats().dispatches;
    return found[0];
  };
  const { backend } = await call({ ...impedanceProfileTool, run }, sweep, { backend: "gpu", adapter });
  expect(backend).toBe("gpu");
  expect(dispatches).toBeGreaterThan(0);
  for (const [k, parameters] of [sweep, open].entries()) {
    const exact = await impedanceProfile(parameters, { backend: "cpu" });
    expect(maxDifference(found[k].impedance, exact.impedance)).toBeLessThan(1e-8);
    expect(Math.abs(found[k].error - exact.error)).toBeLessThan(1e-9);
  }
});

it("reference agrees with cpu", async () => {
  const [found, exact] = await Promise.all(["reference", "cpu"].map((backend) => impedanceProfile(sweep, { backend })));
  expect(maxDifference(found.impedance, exact.impedance)).toBeLessThan(1e-9);
});
