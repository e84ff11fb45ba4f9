import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { readAngles } from "../../src/io/phases/index.js";
import { distance, gqspValue, polar, product } from "../conventions/products.js";
import { npy } from "./samples.js";

const f64 = (...values) => Float64Array.from(values);
const GQSP = { psi: f64(0.1, 0.2, 0.3, 0.4), phi: f64(1.5, 2, 2.5, 3) };
const QUALTRAN = { theta: GQSP.psi, phi: GQSP.phi, lambda: 0.7 };

test.each([
  ["[0.1, -0.2]", { phases: f64(0.1, -0.2) }],
  ["k,phase\n0,0.1\n1,-0.2", { phases: f64(0.1, -0.2) }],
  ["[pi/4, -np.pi/2, 3*Pi/4, π]", { phases: f64(Math.PI / 4, -Math.PI / 2, (3 * Math.PI) / 4, Math.PI) }],
  ["tensor([0.1, -0.2], requires_grad=True)", { phases: f64(0.1, -0.2) }],
  ['{"phases": [0.1], "convention": "reduced", "degree": 1}', { phases: f64(0.1), convention: "reduced", degree: 1 }],
  ['{"@type": "@qspx/phase_factors/chebqsp", "phi": [0.1]}', { phases: f64(0.1), convention: "nlft-qsp" }],
  ['{"@type": "@qspx/phase_factors/qsvt", "phi": [0.1]}', { phases: f64(0.1), convention: "reflection" }],
  ["[[0.1, 0.2, 0.3, 0.4], [1.5, 2, 2.5, 3]]", { phases: GQSP }],
  ["0.1 1.5\n0.2 2\n0.3 2.5\n0.4 3", { phases: GQSP }],
  ["k,phi,psi\n0,1.5,0.1\n1,2,0.2\n2,2.5,0.3\n3,3,0.4", { phases: GQSP, convention: "gqsp" }],
  ["[[0.1 0.2 0.3 0.4]\n [1.5 2.  2.5 3. ]\n [0.7 0.  0.  0. ]]", { phases: QUALTRAN }],
  [npy("<f8", "3, 4", f64(...GQSP.psi, ...GQSP.phi, 0.7, 0, 0, 0)), { phases: QUALTRAN }],
  [
    '{"theta": [0.1, 0.2, 0.3, 0.4], "phi": [1.5, 2, 2.5, 3], "lambd": 0.7}',
    { phases: QUALTRAN, convention: "qualtran" },
  ],
])("reads %#", async (source, expected) => expect(await readAngles(source)).toEqual(expected));

test.each([
  ["[[0.1, 0.2], [0.3, 0.4]]", "gqsp", /rows were read as psi and phi.*CSV header/],
  [npy("<f8", "3, 3", f64(0.1, 0.2, 0, 0.3, 0.4, 0, 0.5, 0, 0)), undefined, /rows were read as theta, phi and lambda/],
  ["[[0.1, 0.3], [0.2, 0.4], [0.5, 0]]", undefined, /read as psi and phi.*name their convention/],
  ["[[0.1, 0.2], [0.3, 0.4], [0.5, 0]]", "qualtran"],
  ["psi,phi\n0.1,0.3\n0.2,0.4", "gqsp"],
  ['[{"psi": 0.1, "phi": 0.3}, {"psi": 0.2, "phi": 0.4}]', undefined],
])("a table that can be read in two ways warns: %#", async (source, convention, warning) => {
  const warnings = [];
  const { phases } = await readAngles(source, { convention, onWarning: (message) => warnings.push(message) });
  expect(phases.phi.slice(0, 2)).toEqual(f64(0.3, 0.4));
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("a lambda in every layer, as PennyLane allows, keeps the polynomial", async () => {
  const rows = [
    [0.3, 0.9, -0.4, 1],
    [1, -2, 3, 0.5],
    [0.2, 2.9, -1, 0.6],
  ];
  const signal = [polar(1, 0.8), [0, 0], [0, 0], [1, 0]];
  const factors = [3, 2, 1, 0].flatMap((k) => {
    const [c, s, phi, lambda] = [Math.cos(rows[0][k]), Math.sin(rows[0][k]), rows[1][k], rows[2][k]];
    return [signal, [polar(c, lambda + phi), polar(s, phi), polar(s, lambda), [-c, 0]]];
  });
  const { phases } = await readAngles(JSON.stringify(rows), { convention: "pennylane-gqsp" });
  expect(distance(gqspValue(phases, 0.8), product(factors.slice(1))[0])).toBeLessThan(1e-15);
});

test.each([
  ["0.1 0.2\n0.3 0.4", {}, /a row or a column. Add a header/],
  ["0.1 0.2\n0.3 0.4\n0.5 0.6", { convention: "wx-re" }, /not one list/],
  ["[0.1, 0.2, 0.3, 0.4]", { convention: "gqsp" }, /rows or columns of psi and phi/],
  ["0 0.1\n2 0.2\n4 0.3", {}, /Are rows missing/],
  ["[0.1, 0.2j]", {}, /Angle 1 is complex/],
  ['{"phases": [0.1], "convention": "wz"}', {}, /Unknown convention/],
  ['{"phases": [0.1], "scale": "big"}', {}, /"scale" must be a finite number/],
  ['{"format": "phasewright/1", "phases": [0.1]}', {}, /"convention"/],
  ['{"format": "phasewright/2", "phases": [0.1]}', {}, /Upgrade/],
  ['{"chebyshev": [0.1]}', {}, /holds a polynomial/],
  ['{"@type": "@qspx/phase_factors/xqsp", "phi": [0.1]}', {}, /chebqsp, qsvt and gqsp can be read/],
])("refuses %j with %j", async (text, options, message) => {
  const error = await readAngles(text, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
