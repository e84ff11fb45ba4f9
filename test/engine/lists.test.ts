// The host's SIMD passes over lists, against the plain ones, at lengths around the ends of their pieces.
import { afterAll, describe, expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { PLAIN_LISTS } from "../../src/engine/reference/lists.js";
import { dirtyArray, recycle } from "../../src/engine/spares.js";
import { chebyshevToCircle, mirrorDown } from "../../src/poly/chebyshev.js";
import { noise } from "../support/random.js";

const engine = new CpuEngine(1);
afterAll(() => engine.dispose());
const both = (work) => [work(engine.lists), work(PLAIN_LISTS)];
const filled = (length) => new Float64Array(length).fill(7);

/** Within a unit in the last place. */
function expectClose(actual, expected) {
  const wrong = expected.findIndex((x, k) => x !== actual[k] && !(Math.abs(actual[k] - x) <= 2.3e-16 * Math.abs(x)));
  expect(wrong).toBe(-1);
}

describe.each([1, 2, 3, 6, 2047, 2048, 2049, 4096, 4097, 8195, 10000])("length %i", (length) => {
  const list = noise(length, length);

  test("absoluteSums", () => {
    const [actual, expected] = both((passes) => passes.absoluteSums(list));
    for (const k of [0, 1]) expect(actual[k]).toBeCloseTo(expected[k], 9);
    expect(engine.lists.absoluteSums(list.with(length - 1, Number.NaN))[(length - 1) % 2]).toBeNaN();
  });

  test("spreadHalves", () => {
    const [actual, expected] = both((passes) => {
      const to = filled(length);
      passes.spreadHalves(to, noise(length + 1, 1));
      return to;
    });
    expect(actual).toEqual(expected);
  });

  test("the upper half alone, mirrored down, is the whole", async () => {
    const half = chebyshevToCircle(list, length - 1, true);
    await mirrorDown(half, new Control());
    expect(half).toEqual(chebyshevToCircle(list));
  });

  test("isPalindrome sees one wrong entry, wherever it is", () => {
    const palindrome = list.map((x, k) => x + list[length - 1 - k]);
    expect(engine.lists.isPalindrome(palindrome)).toBe(true);
    for (const k of [0, 1, 2047, 2048, (length >> 1) - 1, length >> 1, length - 1]) {
      if (k < 0 || k >= length) continue;
      expect(engine.lists.isPalindrome(palindrome.with(k, 9))).toBe(2 * k === length - 1);
    }
  });

  test.each([1 / 32, 0.05, 3])("tangents and arctangents up to %d", (size) => {
    const angles = noise(length + 1, 2, size);
    const [actual, expected] = both((passes) => {
      const [tangents, odd, even] = [filled(length + 1), filled(2 * length + 1), filled(2 * length + 2)];
      const squares = passes.tangents(tangents, angles, length);
      expect([odd, even].map((to) => passes.mirroredArctangents(to, angles))).toEqual([true, true]);
      expect(passes.mirroredArctangents(filled(even.length), angles.with(length, Number.NaN))).toBe(false);
      return { lists: [tangents, odd, even], squares };
    });
    for (const [k, truth] of expected.lists.entries()) expectClose(actual.lists[k], truth);
    expect(actual.squares).toBeCloseTo(expected.squares, 8);
  });

  test.each([1, 2, 7, 11])("repeatedSize with period %i", (period) => {
    const periodic = list.map((_, k) => (k % 5 === 4 ? list[k] : list[k % period]));
    const [actual, expected] = both((passes) => passes.repeatedSize(periodic, 840));
    expect(actual).toBeCloseTo(expected, 9);
  });
});

test("a recycled array is handed out once, and at its own length", () => {
  const array = dirtyArray(1234);
  recycle({ re: array });
  expect(dirtyArray(1233)).toHaveLength(1233);
  expect(dirtyArray(1234)).toBe(array);
  expect(dirtyArray(1234)).not.toBe(array);
});
