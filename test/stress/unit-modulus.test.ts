// Seeded targets whose modulus is within rounding, or within the tolerance, of 1 on a whole interval or the whole
// circle, from either side. `npm test` runs a few small ones; `npm run stress` runs 1000, up to degree 30,000.
import { expect, it } from "vitest";
import { fft, solve, targets } from "../../src/index.js";
import { chebyshevPeak, circlePeak } from "../../src/poly/peak.js";
import { gqspError, qspError } from "../support/oracle.js";
import { chebyshevT } from "../support/polynomials.js";
import { noise, uniform } from "../support/random.js";

const FULL = import.meta.env.MODE === "stress";
const [COUNT, HIGHEST_DEGREE] = FULL ? [Number(process.env.STRESS_COUNT ?? 1000), 3e4] : [45, 300];
const TOLERANCES = [undefined, undefined, undefined, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2];
/** The peak less 1, as a share of the tolerance. Half of it is the most that counts as rounding. */
const OFFSETS = [-0.5, -0.05, 0, 0, 0.01, 0.2, 0.45];

/** The coefficients of powers -d to d of a function of the angle, from its samples. */
async function series(value, d) {
  const n = 2 ** Math.ceil(Math.log2(4 * d + 8));
  const samples = Array.from({ length: n }, (_, j) => value((2 * Math.PI * j) / n));
  const all = await fft(samples);
  const central = (part) => Float64Array.from({ length: 2 * d + 1 }, (_, k) => part[(k - d + n) % n] / n);
  return { re: central(all.re), im: central(all.im) };
}

const unit = (angle) => [Math.cos(angle), Math.sin(angle)];
const reach = (d, epsilon) => Math.min(0.3, (3 - Math.log(epsilon)) / (d + 1));
const atLeast = (epsilon) => Math.max(epsilon, 1e-13);
const built = async (target) => (await target).coefficients;

/** Each has degree about d, and ripples of about epsilon where it is near 1. */
const FAMILIES = {
  "Hamiltonian simulation": (d, epsilon) => built(targets.exp({ tau: d / 2.5 + 0.1, epsilon: atLeast(epsilon) })),
  "a random phase": (d, _, u) => {
    const [first, second] = [(u * d) / 16, ((1 - u) * d) / 32];
    return series((t) => unit(first * Math.sin(t + 9 * u) + second * Math.cos(2 * t)), Math.ceil(d / 8) + 40);
  },
  "a noisy power of z": (d, epsilon, u) => {
    const [re, im] = [1, 2].map((seed) => noise(d + 1, seed + d, epsilon / Math.sqrt(d + 1)));
    re[Math.floor(u * (d + 1))] += 1;
    return { re, im };
  },
  "a band on the circle": async (d, epsilon) => {
    const c = await built(targets.heaviside({ delta: 2 * reach(d, epsilon), epsilon: atLeast(epsilon) }));
    const re = Float64Array.from({ length: 2 * c.length - 1 }, (_, k) => c[Math.abs(k + 1 - c.length)] / 2);
    re[c.length - 1] *= 2;
    return { re, im: new Float64Array(re.length) };
  },
  sign: (d, epsilon) => built(targets.sign({ delta: reach(d, epsilon), epsilon: atLeast(epsilon) })),
  heaviside: (d, epsilon) => built(targets.heaviside({ delta: 2 * reach(d, epsilon), epsilon: atLeast(epsilon) })),
  "a noisy constant": (d, epsilon) =>
    noise(2 * (d >> 1) + 1, d, epsilon / Math.sqrt(d + 1)).map((c, k) => (k % 2 ? 0 : c + Number(k === 0))),
  "fixed point": (d, epsilon) => built(targets.fixedPoint({ overlap: reach(d, epsilon), epsilon: atLeast(epsilon) })),
  chebyshev: (d) => Float64Array.from(chebyshevT(d)),
};

it(`solves ${COUNT} targets that stay near 1`, { timeout: 4 * 3600_000 }, async () => {
  const next = uniform(2027);
  const pick = (list) => list[Math.floor(next() * list.length)];
  const names = Object.keys(FAMILIES);
  const failed = [];
  for (let k = 0; k < COUNT; k++) {
    const [name, tolerance, offset] = [names[k % names.length], pick(TOLERANCES), pick(OFFSETS)];
    const allowed = tolerance ?? 1e-12;
    const [degree, ripple, u] = [Math.floor(HIGHEST_DEGREE ** next()), allowed * 10 ** (-4 * next()), next()];
    const coefficients = await FAMILIES[name](degree, ripple, u);
    const complex = "re" in coefficients;
    const { value, at } = await (complex ? circlePeak(coefficients) : chebyshevPeak(coefficients));
    const stretch = (list) => list.map((x) => x * ((1 + offset * allowed) / value));
    const given = complex ? { re: stretch(coefficients.re), im: stretch(coefficients.im) } : stretch(coefficients);
    const label = `#${k} ${name}, degree about ${degree}, ripple ${ripple}, offset ${offset}, tolerance ${allowed}`;
    const result = await solve(complex ? { gqsp: given } : { chebyshev: given }, { tolerance }).catch((error) => error);
    if (result instanceof Error) {
      failed.push(`${label}: ${result.message}`);
      continue;
    }
    const seen = complex ? gqspError(result.phases, given, [at, 6 * u]) : qspError(result.phases, given, [at, u]);
    expect(seen, label).toBeLessThanOrEqual(result.error);
    expect(result.error, label).toBeLessThanOrEqual(allowed);
  }
  expect(failed).toEqual([]);
});
