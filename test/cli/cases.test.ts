// Small inputs that go wrong in other tools, each through the command, with the angles checked by direct products.
import { expect } from "vitest";
import { CONVENTIONS } from "../../src/qsp/conventions/index.js";
import { chebyshevValue, circleValue, distance, gqspValue, polar, qspValue } from "../conventions/products.js";
import { test } from "./command.js";

const POINTS = [-1, -0.83, -0.31, 0, 0.12, 0.57, 0.96, 1];

function realError({ convention, phases, degree }, f) {
  return Math.max(...POINTS.map((x) => Math.abs(qspValue(convention, phases, x, degree) - f(x))));
}

function complexError({ phases, convention }, pairs) {
  return Math.max(...POINTS.map((x) => distance(gqspValue(phases, 3 * x, convention), circleValue(pairs, 3 * x))));
}

test.for([
  ["0, 0.3", "", 1, (x) => 0.3 * x],
  ["0.5", "", 0, () => 0.5],
  ["0", "", 0, () => 0],
  ["0, 0, 1", "--basis monomial", 2, (x) => x ** 2],
  ["0, 0, 0, 1", "--basis monomial", 3, (x) => x ** 3],
  ["0, 0, 0, 1", "", 3, (x) => 4 * x ** 3 - 3 * x],
  ["0.2, 1e-17, 0.3, -1e-17, 0.1", "", 4, (x) => chebyshevValue([0.2, 0, 0.3, 0, 0.1], x)],
])("[%s] %s is solved, unscaled", async ([list, flags, degree, f], { shell }) => {
  const result = await shell.json(`solve --coefficients '${list}' ${flags}`);
  expect(result).toMatchObject({ degree, scale: 1 });
  expect(realError(result, f)).toBeLessThan(1e-12);
});

test.for([
  ["'0, 1.1'", /1\.1\b.* x = \D?1\b/],
  ["'0, 3, 0, -3' --basis monomial", /1\.1547.* x = \D?0\.577/],
])("%s is refused, with its peak, the place, and a scale that works", async ([input, peak], { shell }) => {
  const message = await shell.refusal(`solve --coefficients ${input}`);
  expect(message).toMatch(peak);
  const scale = Number(/--scale (\d\.\d+)/.exec(message)[1]);
  expect((await shell.json(`solve --coefficients ${input} --scale ${scale}`)).scale).toBe(scale);
});

test("mixed parity is refused, pointing to GQSP or a split", async ({ shell }) => {
  const message = await shell.refusal("solve --coefficients '0.2, 0.3, 0.1'");
  for (const word of [/parity/, /gqsp/i, /even/, /odd/]) expect(message).toMatch(word);
});

test("solving twice gives the same bits", async ({ shell }) => {
  const solve = async () => (await shell.json("solve --coefficients '0, 0.5, 0, 0.3'")).phases;
  expect(await solve()).toEqual(await solve());
});

test("a 1/x fit of degree 101 in the monomial basis is told of its lost digits", async ({ shell }) => {
  // (1 - (1 - x^2)^51) / x, scaled to stay below 1.
  const monomial = new Array(102).fill(0);
  for (let k = 1, term = 0.1 * 51; k <= 51; term *= -(51 - k) / (k + 1), k++) monomial[2 * k - 1] = term;
  const { status, stderr } = await shell.run("solve --basis monomial", { input: JSON.stringify(monomial) });
  expect([0, 2]).toContain(status);
  expect(stderr).toMatch(/monomial/);
  expect(stderr).toMatch(/digits/);
});

test.for([
  [
    "0.5, 0, 0.5",
    [
      [0.5, 0],
      [0, 0],
      [0.5, 0],
    ],
  ],
  [
    "0.3, 0.2, 0",
    [
      [0.3, 0],
      [0.2, 0],
      [0, 0],
    ],
  ],
  [
    "0.3, 5e-9i, 0.2",
    [
      [0.3, 0],
      [0, 5e-9],
      [0.2, 0],
    ],
  ],
])("GQSP [%s] is solved", async ([list, pairs], { shell }) => {
  for (const convention of ["gqsp", "qualtran"]) {
    const result = await shell.json(`solve --gqsp --coefficients '${list}' --convention ${convention}`);
    expect(result.degree).toBe(2);
    expect(complexError(result, pairs)).toBeLessThan(1e-12);
  }
});

test("a chirp of degree 40 is solved in the qualtran convention", async ({ shell }) => {
  const pairs = Array.from({ length: 41 }, (_, k) => polar(1 / 82, k * k));
  const result = await shell.json("solve --gqsp --convention qualtran", { input: JSON.stringify(pairs) });
  expect(complexError(result, pairs)).toBeLessThan(1e-12);
});

test("a GQSP peak that lies between four samples is refused", async ({ shell }) => {
  const input = JSON.stringify([polar(1.001 / 2, 0), polar(1.001 / 2, Math.PI / 4)]);
  expect(await shell.refusal("solve --gqsp", { input })).toMatch(/reaches (1\.001|1 \+ 1\.00e-3)/);
});

test("cos(150 x) is not cut short at its tiny T_2 term", async ({ shell }) => {
  const result = await shell.json("solve --target cos --tau 150 --epsilon 5e-4");
  expect(result.degree).toBeGreaterThan(160);
  expect(realError(result, (x) => result.scale * Math.cos(150 * x))).toBeLessThan(5e-4);
});

test.for([4, 5, 6, 7])("every export reproduces the target at degree %i", async (degree, { shell }) => {
  const list = Array.from({ length: degree + 1 }, (_, k) => ((degree - k) % 2 ? 0 : 0.2 * Math.cos(k)));
  const pairs = list.map((c) => [c, 0]);
  shell.write("f.json", JSON.stringify(list));
  for (const { name, kind } of CONVENTIONS) {
    const result = await shell.json(`solve f.json --convention ${name} ${kind === "gqsp" ? "--gqsp" : ""}`);
    const error = kind === "gqsp" ? complexError(result, pairs) : realError(result, (x) => chebyshevValue(list, x));
    expect(error, name).toBeLessThan(1e-12);
  }
});
