// Seeded targets across families, degrees and distances from 1, each checked by the double-double product.
// `npm test` runs a few small ones; `npm run stress` runs 2000, up to degree 10^5.
import { expect, it } from "vitest";
import { solve, ToleranceError, targets } from "../../src/index.js";
import { chebyshevPeak, circlePeak } from "../../src/poly/peak.js";
import { gqspError, qspError } from "../support/oracle.js";
import { chebyshevT, randomComplex } from "../support/polynomials.js";
import { uniform } from "../support/random.js";

const FULL = import.meta.env.MODE === "stress";
const [COUNT, HIGHEST_DEGREE] = FULL ? [2000, 1e5] : [120, 1500];
const DISTANCES = [0.5, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12, 0];

/** A feature width at which degree d approximates to between one and ten digits, as u goes from 0 to 1. */
const width = (d, u) => Math.min(0.3, (2 + 20 * u) / (d + 1));
const odd = (d) => d | 1;
const even = (d) => Math.max(2, d - (d % 2));

const FAMILIES = {
  random: (d, u) => targets.random({ degree: d, seed: Math.floor(u * 1e6) }),
  chebyshev: (d) => ({ coefficients: Float64Array.from(chebyshevT(d)) }),
  cos: (d, u) => targets.cos({ tau: (0.3 + 0.6 * u) * (d + 1) }),
  sin: (d, u) => targets.sin({ tau: -(0.3 + 0.6 * u) * (d + 1) }),
  inverse: (d, u) => targets.inverse({ kappa: 1 / width(d, u), degree: odd(d) }),
  sign: (d, u) => targets.sign({ delta: width(d, u), degree: odd(d) }),
  heaviside: (d, u) => targets.heaviside({ delta: 2 * width(d, u), degree: even(d) }),
  gaussian: (d, u) => targets.gaussian({ mu: 0.5, sigma: width(d, u) / 2, degree: even(d) }),
  "eigenstate filter": (d, u) => targets.eigenstateFilter({ delta: width(d, u), degree: even(d) }),
  "fixed point": (d, u) => targets.fixedPoint({ overlap: width(d, u / 2), degree: odd(d) }),
  tanh: (d, u) => targets.function({ f: (x) => Math.tanh(x / width(d, u)) / 2, degree: odd(d) }),
  "random GQSP": async (d, u) => ({ coefficients: await randomComplex(d, 0.5, Math.floor(u * 1e6)) }),
  exp: (d, u) => targets.exp({ tau: (0.2 + 0.25 * u) * (d + 1) }),
};

/** The polynomial with its peak moved to `peak`, and its independent check, at the old peak among other points. */
async function rescale(coefficients, peak, u) {
  const complex = "re" in coefficients;
  const { value, at } = await (complex ? circlePeak(coefficients) : chebyshevPeak(coefficients));
  const stretch = (list) => list.map((x) => (x * peak) / value);
  if (complex) {
    const gqsp = { re: stretch(coefficients.re), im: stretch(coefficients.im) };
    return { polynomial: { gqsp }, check: (phases) => gqspError(phases, gqsp, [at, 6 * u]) };
  }
  const chebyshev = stretch(coefficients);
  return { polynomial: { chebyshev }, check: (phases) => qspError(phases, chebyshev, [at, u, 1 / chebyshev.length]) };
}

it(`never returns a wrong result among ${COUNT} targets`, { timeout: 4 * 3600_000 }, async () => {
  const next = uniform(2026);
  const names = Object.keys(FAMILIES);
  const missed = [];
  for (let k = 0; k < COUNT; k++) {
    const name = names[k % names.length];
    const distance = DISTANCES[Math.floor(next() * DISTANCES.length)];
    const [degree, u] = [Math.floor((HIGHEST_DEGREE + 2) ** next()) - 1, next()];
    const { polynomial, check } = await rescale((await FAMILIES[name](degree, u)).coefficients, 1 - distance, u);
    const outcome = await solve(polynomial).catch((error) => error);
    const label = `#${k} ${name}, degree about ${degree}, distance ${distance}`;
    if (outcome instanceof Error) expect(outcome, label).toBeInstanceOf(ToleranceError);
    const result = outcome.best ?? outcome;
    expect(check(result.phases), label).toBeLessThanOrEqual(result.error);
    if (outcome.best) missed.push(`${label}: ${result.error.toExponential(1)}`);
    else expect(result.error, label).toBeLessThanOrEqual(1e-12);
  }
  if (FULL) console.log([`${COUNT - missed.length} of ${COUNT} met the tolerance.`, ...missed].join("\n"));
  else expect(missed).toEqual([]);
});
