import { expect, test } from "vitest";
import { applyAlong } from "../../src/numeric/lobatto.js";
import { Mirrored } from "../../src/numeric/mirrored.js";

test.each([0, 1, 2, 3])("the even and odd halves give the whole product along axis %i", (axis) => {
  const shape = [4, 7, 1, 6];
  const n = shape[axis];
  const entries = Float64Array.from({ length: n * n }, (_, k) => ((k * (n * n - 1 - k)) % 13) - 5);
  const matrix = { rows: n, columns: n, entries };
  const input = Float64Array.from({ length: 168 }, (_, k) => (k * k) % 17);
  const [output, expected] = [input.toReversed(), input.toReversed()];
  const mirrored = new Mirrored(matrix, shape, axis);
  for (let twice = 0; twice < 2; twice++) {
    mirrored.addTo(output, input);
    applyAlong(matrix, input, shape, axis, expected);
  }
  expect(output).toEqual(expected);
});
