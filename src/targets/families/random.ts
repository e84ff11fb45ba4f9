// A seeded random polynomial, for benchmarks and tests.
import type { Control } from "../../control.js";
import { multiply } from "../../poly/long-lists.js";
import { chebyshevPeak } from "../../poly/peak.js";
import type { Definition, Draft } from "../family.js";
import { DEGREE, sizeParameters } from "../parameters.js";

/** Numbers in (0, 1) from the sfc32 generator. */
function uniformStream(seed: number): () => number {
  const state = Int32Array.of(0, seed, Math.floor(seed / 2 ** 32), 1);
  const next = (): number => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  };
  for (let k = 0; k < 16; k++) next();
  return next;
}

/** Normal coefficients, by Marsaglia's polar method, divided by the peak of their series. */
async function draw(degree: number, seed: number, control: Control): Promise<Draft> {
  const uniform = uniformStream(seed);
  const coefficients = new Float64Array(degree + 1);
  const fill = (from: number, to: number): void => {
    for (let k = from; k > to; ) {
      const x = 2 * uniform() - 1;
      const y = 2 * uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      coefficients[k] = x * factor;
      if (k >= 2) coefficients[k - 2] = y * factor;
      k -= 4;
    }
  };
  for (let k = degree; k >= 0; k -= 2 ** 18) {
    fill(k, Math.max(-1, k - 2 ** 18));
    await control.checkpoint();
  }
  const { bound } = await chebyshevPeak(coefficients, control);
  await multiply(coefficients, 1 / bound, control);
  return { coefficients, error: 0, bound: 1 };
}

export const random: Definition = {
  name: "random",
  summary: "a seeded random polynomial",
  formula: "normal Chebyshev coefficients of the degree's parity, divided by the peak of their sum",
  parameters: [
    { ...DEGREE, description: "the degree", required: true, example: 1000 },
    { name: "seed", kind: "integer", description: "the same seed gives the same polynomial", default: 0, example: 7 },
    ...sizeParameters({ scale: 0.5 }),
  ],
  plan: ({ degree, seed }: { degree: number; seed: number }) => ({
    top: 1,
    driver: "degree",
    estimateDegree: () => degree,
    draft: (_goal, control) => draw(degree, seed, control),
  }),
};
