// Rounding that adds up: when it is suspected, and how it is measured.
import { afterAll, expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { upload, withSpace } from "../../src/engine/context.js";
import { leaseCpuEngine } from "../../src/engine/cpu/index.js";
import { mayRoundAlike, measureBias } from "../../src/nlft/rounding.js";
import { noise } from "../support/random.js";

const lease = leaseCpuEngine();
afterAll(() => lease.release());
const context = { engine: lease.engine, host: lease.engine, hostBelow: 0, control: new Control() };
const LENGTH = 2 ** 21 + 5;

it("suspects tiny layers even when their size doubles along the way, but not ordinary ones", () => {
  const re = Float64Array.from({ length: LENGTH }, (_, k) => (0.1 / LENGTH) * (1 + k / LENGTH));
  expect(mayRoundAlike(context, { re })).toBe(true);
  expect(mayRoundAlike(context, { re: noise(LENGTH, 1, 1e-4) })).toBe(false);
});

it.each([0, 3e-13, 1e-9])("measures a loss of %d in a", async (loss) => {
  // a = 0.8 (1 + loss z^3) and b = 0.6 z^n.
  const [a, b] = [{ re: new Float64Array(LENGTH) }, { re: new Float64Array(LENGTH) }];
  [a.re[0], a.re[3], b.re[LENGTH - 1]] = [0.8, 0.8 * loss, 0.6];
  const bias = await withSpace(context, a, 1, (space) =>
    measureBias(context, { a: upload(space, a), b: upload(space, b) }),
  );
  expect(Math.abs(bias - 2 * 0.64 * loss)).toBeLessThan(1e-16);
});
