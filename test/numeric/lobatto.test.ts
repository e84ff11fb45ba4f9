import { expect, test } from "vitest";
import { applyAlong, differentiation, interpolation, lobatto, stiffness } from "../../src/numeric/lobatto.js";

const gap = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

test("degree 4 has the tabulated nodes and weights", () => {
  const { nodes, weights } = lobatto(4);
  expect(gap(nodes, [-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1])).toBeLessThan(3e-16);
  expect(gap(weights, [1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10])).toBeLessThan(5e-16);
});

test.each([1, 2, 3, 8, 33, 256])("degree %i integrates to twice that, less one", (degree) => {
  const { nodes, weights } = lobatto(degree, 0, 1);
  expect([nodes[0], nodes[degree]]).toEqual([0, 1]);
  const integral = nodes.reduce((sum, x, j) => sum + weights[j] * x ** (2 * degree - 1), 0);
  expect(integral * 2 * degree).toBeCloseTo(1, 12);
});

test.each([24, 25, 120])("degree %i differentiates, in both forms, and interpolates", (degree) => {
  const rule = lobatto(degree, -2, 1);
  const { nodes, weights } = rule;
  const u = nodes.map(Math.sin);
  expect(gap(applyAlong(differentiation(rule), u, [u.length], 0), nodes.map(Math.cos))).toBeLessThan(1e-11);
  const load = u.map((value, j) => value * weights[j]);
  load[0] -= Math.cos(-2);
  load[degree] += Math.cos(1);
  expect(gap(applyAlong(stiffness(rule), u, [u.length], 0), load)).toBeLessThan(1e-11);
  const points = [-2, -1.234, nodes[5], 5e-324, 0.999, 1];
  expect(gap(applyAlong(interpolation(rule, points), u, [u.length], 0), points.map(Math.sin))).toBeLessThan(1e-14);
});

test.each([1, 2, 3, 4, 8])("a matrix of %i rows is applied along every axis, and added", (rows) => {
  const shape = [2, 7, 1, 3, 5];
  const input = Float64Array.from({ length: 210 }, (_, k) => (k * k) % 17);
  for (const [axis, columns] of shape.entries()) {
    const entries = Float64Array.from({ length: rows * columns }, (_, k) => ((k * 5) % 11) - 4);
    const inner = shape.slice(axis + 1).reduce((a, b) => a * b, 1);
    const expected = Float64Array.from({ length: (210 / columns) * rows }, (_, at) => {
      const [outer, row] = [Math.floor(at / inner / rows), Math.floor(at / inner) % rows];
      let sum = 1;
      for (let k = 0; k < columns; k++)
        sum += entries[row * columns + k] * input[(outer * columns + k) * inner + (at % inner)];
      return sum;
    });
    const output = new Float64Array(expected.length).fill(1);
    expect(applyAlong({ rows, columns, entries }, input, shape, axis, output)).toEqual(expected);
  }
});
