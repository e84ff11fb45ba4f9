// Seeded functions with cusps, kinks, jumps, spikes and singular ends, whose approximationError is checked independently.
// `npm test` runs a few small ones; `npm run stress` runs 480, up to degree 1000.
import { expect, it } from "vitest";
import { targets } from "../../src/index.js";
import { uniform } from "../support/random.js";

const FULL = import.meta.env.MODE === "stress";
const [COUNT, HIGHEST_DEGREE] = FULL ? [480, 1000] : [16, 40];
const { abs, asin, cos, exp, max, min, PI, sign, sin, sqrt } = Math;

// Each kind has a place c in (0, 1) and an exponent a. `singular` lists points with the function's exact value there,
// which Float64 need not reach. All stay below 0.8.
// biome-ignore format: one kind to two lines
const KINDS = {
  cusp: (c, a) => ({ expr: `0.8*abs(abs(x) - ${c})^${a}`, f: (x) => 0.8 * abs(abs(x) - c) ** a,
    singular: [[c, 0], [-c, 0]] }),
  "cusp between floats": (c, a) => ({ expr: `0.7 - 0.7*abs(x^2 - ${c})^${a}`, f: (x) => 0.7 - 0.7 * abs(x * x - c) ** a,
    singular: [[sqrt(c), 0.7]] }),
  "odd cusp": (c, a) => ({ expr: `0.7*sign(x)*abs(x)^${a}*cos(${9 * c}*x)`, f: (x) => 0.7 * sign(x) * abs(x) ** a * cos(9 * c * x),
    singular: [[0, 0]] }),
  "faint cusp": (c, a) => ({ expr: `0.7*cos(9*x) + 1e-6*abs(x^2 - ${c})^${a}`, f: (x) => 0.7 * cos(9 * x) + 1e-6 * abs(x * x - c) ** a,
    singular: [[sqrt(c), 0.7 * cos(9 * sqrt(c))]] }),
  "many cusps": (c, a) => ({ expr: `0.7*abs(sin(${10 + 30 * c}*x))^${a}`, f: (x) => 0.7 * abs(sin((10 + 30 * c) * x)) ** a,
    singular: [0, 1, 2, 3].map((k) => [(k * PI) / (10 + 30 * c), 0]) }),
  "narrow notch": (c, a) => ({ expr: `0.6*min(1, 1e7*abs(abs(x) - ${c}))^${a}*cos(x)`, f: (x) => 0.6 * min(1, 1e7 * abs(abs(x) - c)) ** a * cos(x),
    singular: [[c, 0]], byDegreeOnly: true }),
  spike: (c) => ({ expr: `0.3*x^2 + 0.4/(1 + 1e13*(abs(x) - ${c})^2)`, f: (x) => 0.3 * x * x + 0.4 / (1 + 1e13 * (abs(x) - c) ** 2),
    singular: [[c, 0.3 * c * c + 0.4]], byDegreeOnly: true }),
  jump: (c) => ({ expr: `0.7*x*(abs(x) > ${c})`, f: (x) => 0.7 * x * (abs(x) > c),
    singular: [[c, 0], [c, 0.7 * c]], byDegreeOnly: true }),
  kink: (c) => ({ expr: `0.7*max(${c}, cos(3*x))`, f: (x) => 0.7 * max(c, cos(3 * x)),
    singular: [[Math.acos(c) / 3, 0.7 * c]] }),
  "ends of [-1, 1]": (c, a) => ({ expr: `0.4*(1 - x^2)^${a}*x + ${c / 4}*arcsin(x)`, f: (x) => 0.4 * (1 - x * x) ** a * x + (c / 4) * asin(x),
    singular: [[1, (c * PI) / 8]] }),
  "end missed by rounding": (_, a) => ({ expr: `0.7*cos(pi/2*x)^${a}`, f: (x) => 0.7 * cos((PI / 2) * x) ** a,
    singular: [[1, 0]] }),
  "end of an interval": (c, a) => ({ expr: `0.7*(x - ${c})^${a}`, f: (x) => 0.7 * (x - c) ** a,
    singular: [[c, 0]], intervals: [[c, 1]], byDegreeOnly: true }),
  "cusp of the weight": (c, a) => ({ expr: "0.7*abs(x)", f: (x) => 0.7 * abs(x),
    singular: [[0, 0], [c, 0.7 * c]], weight: `9 - 8*abs(x - ${c})^${a}/2`, w: (x) => 9 - 4 * abs(x - c) ** a }),
  "cusp without parity": (c, a) => ({ expr: `0.4*abs(x + ${c})^${a}`, f: (x) => 0.4 * abs(x + c) ** a,
    singular: [[-c, 0]], gqsp: true }),
  "complex cusp": (c, a) => ({ expr: `0.3*exp(2*i*x)*abs(x^3 - ${c})^${a}`, f: (x) => [cos(2 * x), sin(2 * x)].map((v) => 0.3 * v * abs(x ** 3 - c) ** a),
    singular: [[Math.cbrt(c), [0, 0]]], gqsp: true, byDegreeOnly: true }),
  "part of a cusp": (c, a) => ({ expr: `0.4*abs(x - ${c})^${a}*exp(x/4)`, f: (x) => 0.4 * abs(x - c) ** a * exp(x / 4),
    singular: [], part: "odd" }),
};

function clenshaw(c, x) {
  let [next, after] = [0, 0];
  for (let k = c.length - 1; k > 0; k--) [next, after] = [2 * x * next - after + c[k], next];
  return x * next - after + c[0];
}

/** The real and imaginary Chebyshev coefficients. Powers k and -k of a Laurent target add up to a cosine. */
function seriesOf({ basis, coefficients, lowestPower }) {
  if (basis === "chebyshev") return [coefficients, [0]];
  return [coefficients.re, coefficients.im].map((list) => {
    expect(list).toEqual(list.toReversed());
    return list.slice(-lowestPower).map((value, k) => (k ? 2 * value : value));
  });
}

/** The largest error at the singular points, beside them at every scale, and on a dense grid. */
function trueError(target, { f, w = () => 1, singular, part, intervals: [[low, high]] = [[-1, 1]] }, c) {
  const [re, im] = seriesOf(target);
  const wanted = part ? (x) => (f(x) - f(-x)) / 2 : f;
  const count = 2000 + 24 * re.length;
  const grid = Array.from({ length: count + 1 }, (_, j) => low + (high - low) * sin((PI * j) / (2 * count)) ** 2);
  const beside = [c, ...singular.map(([x]) => x)].flatMap((x) =>
    Array.from({ length: 1000 }, (_, k) => x + (k % 2 ? 1 : -1) * 2 ** (-k / 16)),
  );
  const points = [...grid, ...beside].filter((x) => x >= low && x <= high).map((x) => [x, wanted(x)]);
  return [...singular, ...points].reduce((largest, [x, value]) => {
    const [real, imaginary = 0] = [value].flat();
    const [p, q] = [clenshaw(re, x) / target.scale, clenshaw(im, x) / target.scale];
    return max(largest, w(x) * Math.hypot(p - real, q - imaginary));
  }, 0);
}

it(`never understates the error of ${COUNT} singular functions`, { timeout: 3600_000 }, async () => {
  const next = uniform(13);
  const names = Object.keys(KINDS);
  const faults = [];
  for (let k = 0; k < COUNT; k++) {
    const name = names[k % names.length];
    const [c, a] = [0.05 + 0.9 * next(), 0.05 * 30 ** next()].map((value) => Number(value.toPrecision(5)));
    const kind = KINDS[name](c, a);
    const { expr, f, weight, w, intervals, gqsp, part } = kind;
    const isCallback = next() < 0.4 && name !== "narrow notch";
    const options = { ...(isCallback ? { f, weight: w } : { expr, weight }), intervals, gqsp, part, scale: 0.5 };
    const degree = Math.floor(4 * (HIGHEST_DEGREE / 4) ** next());
    const built = [await targets.function({ ...options, degree })];
    // An epsilon that this degree reaches with ease keeps the second build short too.
    const epsilon = 1.5 * built[0].approximationError + 1e-12;
    if (next() < 0.4 && epsilon < 1 && !kind.byDegreeOnly) built.push(await targets.function({ ...options, epsilon }));
    for (const target of built) {
      const [error, claimed] = [trueError(target, kind, c), target.approximationError];
      const isDoubted = target.warnings?.some((warning) => warning.includes("may be too low"));
      const label = `#${k} ${name}, ${isCallback ? "callback" : expr}, c ${c}, a ${a}, degree ${degree}: ${claimed} for ${error}`;
      // Only a callback may leave a doubt, and even then the figure must hold.
      const isTight = name === "many cusps" || claimed <= 1.05 * error + 1e-13;
      if (!(error <= claimed + 1e-13) || !isTight || (isDoubted && !isCallback)) faults.push(label);
    }
    if (built[1]) expect(built[1].approximationError).toBeLessThanOrEqual(epsilon);
  }
  expect(faults).toEqual([]);
});
