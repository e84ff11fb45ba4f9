// Conversions of lists long enough to pause in.
import { expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { convert, response } from "../../src/index.js";
import { stepsFromCanonical, stepsToCanonical, withPauses } from "../../src/qsp/conventions/index.js";
import { PIECE } from "../../src/qsp/conventions/steps.js";

const degree = 2 * PIECE + 2;
const sigma = new Float64Array(degree + 1).map((_, j) => 0.1 + Math.min(j, degree - j) / degree);

test.each(["reflection", "reduced", "gslw", "qualtran", "qrisp"])(
  "%s pauses both ways, and loses no angle at a pause",
  async (convention) => {
    let pauses = 0;
    const control = { checkpoint: async () => void pauses++ };
    const canonical = ["qualtran", "qrisp"].includes(convention) ? { psi: sigma, phi: sigma } : sigma;
    const phases = await withPauses(stepsFromCanonical(canonical, convention), control);
    const outward = pauses;
    const back = await withPauses(stepsToCanonical({ phases, convention, degree }), control);
    expect(Math.min(outward, pauses - outward)).toBeGreaterThan(0);
    expect((back.phi ?? back).every((angle, j) => Math.abs(angle - sigma[j]) < 1e-15)).toBe(true);
  },
);

test("a bad angle is named by its place in the whole list", async () => {
  const phases = sigma.slice();
  phases[PIECE + 7] = Number.NaN;
  await expect(withPauses(stepsToCanonical({ phases }), new Control())).rejects.toThrow(`phases[${PIECE + 7}]`);
});

test.each([Array, Float64Array, Int8Array])("the caller may reuse its angles at once (%#)", async (List) => {
  const angles = { phases: List.of(1, 0, 1), convention: "wx-re" };
  const calls = () => Promise.all([response(angles), convert(angles, "classiq").then(({ phases }) => phases)]);
  const expected = await calls();
  const pending = calls();
  angles.phases.fill(0);
  angles.convention = "gqsp";
  expect(await pending).toEqual(expected);
});
