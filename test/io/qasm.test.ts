import { describe, expect, test } from "vitest";
import { writeDocument } from "../../src/io/phases/index.js";
import { fromCanonical } from "../../src/qsp/conventions/index.js";
import { CONVENTIONS } from "../../src/qsp/conventions/table.js";
import { distance, gqspValue, polar, product, qspValue } from "../conventions/products.js";
import { noise } from "../support/random.js";

const O = [0, 0];
const STANDARD_GATES = {
  x: () => [O, [1, 0], [1, 0], O],
  z: () => [[1, 0], O, O, [-1, 0]],
  p: (a) => [[1, 0], O, O, polar(1, a)],
  rz: (a) => [polar(1, -a / 2), O, O, polar(1, a / 2)],
  rx: (a) => [
    [Math.cos(a / 2), 0],
    [0, -Math.sin(a / 2)],
    [0, -Math.sin(a / 2)],
    [Math.cos(a / 2), 0],
  ],
  ry: (a) => [
    [Math.cos(a / 2), 0],
    [-Math.sin(a / 2), 0],
    [Math.sin(a / 2), 0],
    [Math.cos(a / 2), 0],
  ],
};

const TURN = 2 * Math.PI;
/** What becomes of a gate's argument: the specification makes it an angle, and Qiskit keeps the real number. */
const READINGS = { specification: (a) => a - TURN * Math.floor(a / TURN), Qiskit: (a) => a };

/** The matrix of a circuit, by the definitions in stdgates.inc. */
function runCircuit(text, theta, reading) {
  const gates = { ...STANDARD_GATES };
  const run = (body, scope) => {
    const factor = (word) => (word.startsWith("-") ? -factor(word.slice(1)) : (scope[word] ?? Number(word)));
    const value = (expression) => reading(expression.split(" * ").reduce((total, word) => total * factor(word), 1));
    const calls = Array.from(body.matchAll(/(\w+)(?:\((.*?)\))? [qr];/g));
    return product(calls.map(([, name, list]) => gates[name](...(list?.split(", ").map(value) ?? []))).reverse());
  };
  for (const [, name, names = "", body] of text.matchAll(/gate (\w+)(?:\((.*?)\))? r \{(.*)\}/g)) {
    gates[name] = (...values) => run(body, Object.fromEntries(names.split(", ").map((key, k) => [key, values[k]])));
  }
  return run(text.split("qubit q;")[1], { theta });
}

function circuitOf(convention, phases, degree) {
  const text = [...writeDocument({ convention, degree, phases, scale: 1, error: 0 }, "qasm")].join("");
  for (const [, argument] of text.split("qubit q;")[1].matchAll(/r[xyz]\((.*?)\)/g)) {
    expect(/^\d/.test(argument) && Number(argument) < TURN, argument).toBe(true);
  }
  return text;
}

const namesOf = (kind) => CONVENTIONS.filter((each) => each.kind === kind).map(({ name }) => name);

describe.each(Object.entries(READINGS))("as %s reads them, circuits give the polynomial", (_, reading) => {
  test.each([0, 1, 2, 3, 4])("in every convention, at degree %i", (degree) => {
    const sigma = Float64Array.from({ length: degree + 1 }, (_, j) => 0.2 - 0.13 * j * (degree - j));
    for (const convention of namesOf("qsp")) {
      if (convention === "gslw" && degree === 0) continue;
      const text = circuitOf(convention, fromCanonical(sigma, convention), degree);
      const part = Number(text.includes("Im <0|U|0>"));
      const sign = /-(Re|Im) </.test(text) ? -1 : 1;
      for (const theta of [0, 0.7, 2.5, Math.PI]) {
        expect(sign * runCircuit(text, theta, reading)[0][part]).toBeCloseTo(
          qspValue("wx-im", sigma, Math.cos(theta)),
          13,
        );
      }
    }
    const angles = { psi: noise(degree + 1, 3), phi: noise(degree + 1, 4, 3) };
    for (const convention of namesOf("gqsp")) {
      const text = circuitOf(convention, fromCanonical(angles, convention), degree);
      const entry = Number(text.includes("<0|U|1>"));
      for (const theta of [-2, 0.7, 5]) {
        expect(distance(runCircuit(text, theta, reading)[entry], gqspValue(angles, theta))).toBeLessThan(1e-14);
      }
    }
  });

  test("for angles of any size", () => {
    const wide = Float64Array.of(Math.PI, -Math.PI, 4, -7, 100.5, -0, 1e9, 3);
    const text = circuitOf("wx-im", wide, 7);
    expect(runCircuit(text, 0.7, reading)[0][1]).toBeCloseTo(qspValue("wx-im", wide, Math.cos(0.7)), 13);
    const phi = noise(8, 4, 9);
    for (const [convention, angles, entry] of [
      ["gqsp", { psi: wide, phi }, 1],
      ["qualtran", { theta: wide, phi, lambda: -8 }, 0],
    ]) {
      const matrix = runCircuit(circuitOf(convention, angles, 7), 0.7, reading);
      expect(distance(matrix[entry], gqspValue(angles, 0.7))).toBeLessThan(1e-13);
    }
  });
});
