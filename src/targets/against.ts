// Compares any polynomial, such as the response of someone else's angles, with the function of a family.
import type { Control } from "../control.js";
import { MAX_DEGREE } from "../limits.js";
import { timesX } from "../poly/chebyshev.js";
import { ChebyshevGrid, CircleGrid } from "../poly/grid.js";
import type { ComplexArray, Origin, Series } from "../types.js";
import type { Draft, Yardstick } from "./family.js";
import { circleError, measureError } from "./fit/measure.js";
import { clampedSine, type Measured } from "./fit/problem.js";
import { FEWEST_SAMPLES } from "./fit/series.js";
import { isLaurent } from "./index.js";
import { prepare } from "./prepare.js";
import { boundOf } from "./scaling.js";

export interface Comparison {
  /** The largest weight x |response / scale - function| on the function's domain. The scale may be negative. */
  distance(scale: number): Promise<number>;
  /** The constant c, of either sign, for which the response is nearest to c times the function. */
  likelyScale(): Promise<number>;
  /** What the target was built to, unless it was built to a degree. */
  readonly epsilon: number | undefined;
}

type Measures = Omit<Comparison, "epsilon">;
type Coefficients = Draft["coefficients"];

/** The weighted response p and function f at one point. */
type Reading = readonly [pRe: number, pIm: number, fRe: number, fIm: number];

const READINGS = 512;

/** Readings that crowd towards the ends of each interval, as the ripples do. `response` takes the angle asin x. */
function readingsOf(measured: Measured, response: (u: number) => readonly [number, number]): Reading[] {
  const { f, im, weight, intervals, landmarks = [] } = measured;
  const points = intervals.flatMap((interval) => {
    const [low, high] = interval.map(Math.asin);
    const angle = (j: number): number => low + (high - low) * Math.sin((Math.PI * j) / (2 * READINGS)) ** 2;
    const inside = landmarks.filter((x) => x >= interval[0] && x <= interval[1]);
    return [...inside, ...Array.from({ length: READINGS + 1 }, (_, j) => clampedSine(angle(j), intervals))];
  });
  return points.map((x) => {
    const [w, [real, imaginary]] = [weight ? weight(x) : 1, response(Math.asin(x))];
    return [w * real, w * imaginary, w * f(x), im ? w * im(x) : 0];
  });
}

/** The c that makes the largest |p - c f| least. That is convex in c, and least squares come close. */
function nearestMultiple(readings: Reading[]): number {
  const total = (term: (reading: Reading) => number): number => readings.reduce((sum, r) => sum + term(r), 0);
  const miss = (c: number): number =>
    Math.sqrt(readings.reduce((most, r) => Math.max(most, (r[0] - c * r[2]) ** 2 + (r[1] - c * r[3]) ** 2), 0));
  const start = total((r) => r[0] * r[2] + r[1] * r[3]) / total((r) => r[2] ** 2 + r[3] ** 2);
  if (!Number.isFinite(start)) return 0;
  const reach = (2 * miss(start)) / readings.reduce((most, r) => Math.max(most, Math.hypot(r[2], r[3])), 0);
  let [low, high] = [start - reach, start + reach];
  for (let step = 0; step < 20; step++) {
    const [middle, nudge] = [(low + high) / 2, (high - low) / 64];
    if (miss(middle - nudge) < miss(middle + nudge)) high = middle + nudge;
    else low = middle - nudge;
  }
  return miss(low) < 0.999 * miss(start) ? low : start;
}

const over = (list: Float64Array, scale: number): Float64Array => list.map((value) => value / scale);

/** Each side is a function on [0, 1], to be compared with the response times a sign. */
function onSides(sides: [Measured, number][], response: Float64Array, control: Control): Measures {
  const used = sides.filter(([{ intervals }]) => intervals.length > 0);
  return {
    async distance(scale) {
      let largest = 0;
      for (const [side, sign] of used) {
        largest = Math.max(largest, await measureError(over(response, sign * scale), side, control, FEWEST_SAMPLES));
      }
      return largest;
    },
    async likelyScale() {
      const grid = await ChebyshevGrid.of(used[0][0].timesX ? timesX(response) : response, control);
      return nearestMultiple(used.flatMap(([side, sign]) => readingsOf(side, (u) => [sign * grid.at(u), 0])));
    },
  };
}

function onCircle(measured: Measured, response: ComplexArray, control: Control): Measures {
  return {
    distance: (scale) =>
      circleError({ re: over(response.re, scale), im: over(response.im, scale) }, measured, control, FEWEST_SAMPLES),
    async likelyScale() {
      const grid = await CircleGrid.of(response, control);
      const at = (t: number): [number, number] => [grid.at("re", t), grid.at("im", t)];
      return nearestMultiple([-2, 2].flatMap((turn) => readingsOf(measured, (u) => at(Math.PI + turn * u))));
    },
  };
}

const partsOf = (c: Coefficients): Float64Array[] => (c instanceof Float64Array ? [c] : [c.re, c.im]);

/** Chebyshev coefficients line up at their start, and Laurent coefficients at their middle. */
function againstSeries(series: () => Promise<Coefficients>, response: Coefficients, control: Control): Measures {
  const given = partsOf(response);
  const isReal = given.length === 1;
  let exact: Promise<Coefficients> | undefined;
  const wantedParts = async (): Promise<Float64Array[]> => {
    exact ??= series();
    return partsOf(await exact);
  };
  const startOf = (list: Float64Array, length: number): number => (isReal ? 0 : (length - list.length) / 2);
  return {
    async distance(scale) {
      const [re, im] = (await wantedParts()).map((wanted, part) => {
        const list = given[part];
        const difference = new Float64Array(Math.max(list.length, wanted.length));
        difference.set(wanted, startOf(wanted, difference.length));
        const start = startOf(list, difference.length);
        for (let k = 0; k < list.length; k++) difference[start + k] -= list[k] / scale;
        return difference;
      });
      return boundOf(isReal ? re : { re, im }, control);
    },
    async likelyScale() {
      let [product, square] = [0, 0];
      (await wantedParts()).forEach((wanted, part) => {
        const start = startOf(wanted, given[part].length);
        for (let k = 0; k < wanted.length; k++) square += wanted[k] ** 2;
        for (let k = 0; k < wanted.length; k++) product += wanted[k] * (given[part][start + k] ?? 0);
      });
      return square > 0 ? product / square : 0;
    },
  };
}

/** The coefficients of the powers from -n to n, unless n is beyond every target. */
function centred({ coefficients, lowestPower }: Series): ComplexArray | undefined {
  const n = Math.max(Math.abs(lowestPower), Math.abs(lowestPower + coefficients.re.length - 1));
  if (!(n <= MAX_DEGREE)) return undefined;
  const [re, im] = partsOf(coefficients).map((list) => {
    const padded = new Float64Array(2 * n + 1);
    padded.set(list, n + lowestPower);
    return padded;
  });
  return { re, im };
}

function measuresFor(yardstick: Yardstick, response: Coefficients, control: Control): Measures {
  if ("series" in yardstick) return againstSeries(() => yardstick.series(control), response, control);
  if ("circle" in yardstick) return onCircle(yardstick.circle, response as ComplexArray, control);
  const real = response as Float64Array;
  const parity = (real.length - 1) % 2;
  const sides: [Measured, number][] = [["half" in yardstick ? yardstick.half : yardstick.right, 1]];
  if ("left" in yardstick) sides.push([yardstick.left, parity ? -1 : 1]);
  // With the wrong parity, p - f on one side of 0 is p + f on the other.
  else if (parity !== yardstick.parity) sides.push([yardstick.half, -1]);
  return onSides(sides, real, control);
}

/**
 * `response` is all the Chebyshev coefficients of a polynomial with the parity of its degree, or for a GQSP target a
 * Laurent series. There is no comparison without an origin or a function, nor between real QSP and GQSP.
 */
export function compareWithFunction(
  { family, parameters }: Origin,
  response: Float64Array | Series,
  control: Control,
): Comparison | undefined {
  if (family === undefined || parameters === undefined) return undefined;
  const { plan, settings } = prepare(family, parameters);
  const isReal = response instanceof Float64Array;
  if (!plan.yardstick || isReal === isLaurent(family, parameters)) return undefined;
  const coefficients = isReal ? response : centred(response);
  const parts = coefficients ? partsOf(coefficients) : [];
  const size = Math.max(...parts.map((list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
  const measures = coefficients && Number.isFinite(size) && measuresFor(plan.yardstick, coefficients, control);
  return {
    epsilon: settings.epsilon,
    distance: async (scale) => (measures && size / Math.abs(scale) < 1e150 ? measures.distance(scale) : Infinity),
    likelyScale: async () => (measures ? measures.likelyScale() : 0),
  };
}
