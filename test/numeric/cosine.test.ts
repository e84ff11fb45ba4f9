import { expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { cosineSumsAlong } from "../../src/numeric/cosine.js";
import { maxDifference, noise } from "../support/random.js";

const engine = new CpuEngine(1);
const context = { engine, host: engine, hostBelow: 0, control: new Control() };

it.each([
  [1, { length: 1, wanted: 1, span: 1 }],
  [3, { length: 7, wanted: 5, span: 7, inputShift: 0.5 }],
  [4, { length: 12, wanted: 12, span: 12, outputShift: 0.5 }],
  [5, { length: 9, wanted: 4, span: 9, inputShift: 0.5, outputShift: 0.5 }],
  [601, { length: 301, wanted: 6, span: 300 }],
])("sums %i lines as the definition does: %o", async (lines, sum) => {
  const { length, wanted, span, inputShift = 0, outputShift = 0 } = sum;
  const x = noise(lines * length, lines);
  const direct = new Float64Array(lines * wanted).map((_, at) => {
    const [j, line] = [Math.floor(at / lines), at % lines];
    const term = (m) => x[line * length + m] * Math.cos((Math.PI * (m + inputShift) * (j + outputShift)) / span);
    return Array.from({ length }, (_, m) => term(m)).reduce((total, each) => total + each);
  });
  expect(maxDifference(await cosineSumsAlong(context, x, sum, 1), direct)).toBeLessThan(1e-13);
  expect(engine.heldBytes).toBe(0);
});
