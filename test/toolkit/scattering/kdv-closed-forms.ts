// Exact scattering data of -y'' + V y = xi^2 y, for the tests and the benchmark.
import { type Complex, exp, minus, over, plus, times } from "../../../src/numeric/complex.js";

/** Midpoint steps of a function. */
export function stepsOf(count: number, from: number, to: number, height: (x: number) => number) {
  const at = (place: number): number => from + ((to - from) * place) / count;
  return {
    edges: Float64Array.from({ length: count + 1 }, (_, k) => at(k)),
    heights: Float64Array.from({ length: count }, (_, k) => height(at(k + 0.5))),
  };
}

export interface ExactState {
  kappa: number;
  logC2: number;
}

/** The well -depth on [-width, 0], by the paper's (5.2) and (5.3). It is solved for the wavenumber inside. */
export function squareWell(depth: number, width: number): ExactState[] {
  const top = Math.sqrt(depth);
  return Array.from({ length: Math.ceil((top * width) / Math.PI) }, (_, j) => {
    let [low, high] = [0, top];
    for (let round = 0; round < 80; round++) {
      const wave = (low + high) / 2;
      if (wave * width + 2 * Math.asin(wave / top) < (j + 1) * Math.PI) low = wave;
      else high = wave;
    }
    // Near the top of the well the difference would cancel, and the tangent does not.
    const angle = (low * width - j * Math.PI) / 2;
    const kappa = angle < 0.5 / (top * width) ** 0.5 ? low * Math.tan(angle) : Math.sqrt((top - low) * (top + low));
    return { kappa, logC2: Math.log((2 * kappa * low * low) / depth / (2 + width * kappa)) };
  });
}

/** -n (n + 1) a^2 sech^2(a (x - centre)), for a whole n. */
export function sechWell(n: number, a = 1, centre = 0): ExactState[] {
  let logC2 = Math.log(a);
  return Array.from({ length: n }, (_, j) => {
    // c^2 = a (n + m)! / ((n - m)! m! (m - 1)!), at kappa = a m.
    const m = j + 1;
    logC2 += Math.log(((n + m) * (n - m + 1)) / (m * Math.max(1, m - 1)));
    return { kappa: a * m, logC2: logC2 + 2 * a * m * centre };
  }).reverse();
}

/** In the measure of `error`. A wrong number of states is infinitely far off. */
export function distanceFrom(exact: ExactState[], { kappa, c2 }: { kappa: Float64Array; c2: Float64Array }): number {
  if (kappa.length !== exact.length) return Infinity;
  const gaps = exact.map((state, j) =>
    Math.max(Math.abs(kappa[j] - state.kappa) / Math.max(1, state.kappa), Math.abs(Math.log(c2[j]) - state.logC2)),
  );
  return Math.max(0, ...gaps);
}

/** [a, b] of steps at a real xi, from each step's exact matrix. */
export function stepsSpectrum(edges: number[], heights: number[], xi: number): [a: Complex, b: Complex] {
  let y = exp([0, -xi * edges[0]]);
  let slope = times([0, -xi], y);
  for (const [k, height] of heights.entries()) {
    const [level, width] = [height - xi * xi, edges[k + 1] - edges[k]];
    const p = Math.sqrt(Math.abs(level));
    const [c, s] = (level > 0 ? [Math.cosh, Math.sinh] : [Math.cos, Math.sin]).map((f) => f(p * width));
    const mix = (ofY: number, ofSlope: number): Complex => plus(times([ofY, 0], y), times([ofSlope, 0], slope));
    [y, slope] = [mix(c, s / p), mix((level * s) / p, c)];
  }
  const [half, part] = [times([0.5, 0], y), times([0, 0.5 / xi], slope)];
  const turn = xi * edges[heights.length];
  return [times(plus(half, part), exp([0, turn])), times(minus(half, part), exp([0, -turn]))];
}

/** [a, b] of -n (n + 1) sech^2 x, which reflects nothing. */
export function sechSpectrum(n: number, xi: number): [a: Complex, b: Complex] {
  let a: Complex = [1, 0];
  for (let m = 1; m <= n; m++) a = times(a, over([xi, -m], [xi, m]));
  return [a, [0, 0]];
}

type Lists = { re: Float64Array; im: Float64Array };

/** In the measure of nft's `error`. */
export function spectrumDistance(exact: [Complex, Complex][], { a, b }: { a: Lists; b: Lists }): number {
  const gap = ({ re, im }: Lists, k: number, [x, y]: Complex): number => Math.hypot(re[k] - x, im[k] - y);
  return exact.reduce(
    (most, [p, q], k) => Math.max(most, Math.max(gap(a, k, p), gap(b, k, q)) / Math.max(1, Math.hypot(...p))),
    0,
  );
}
