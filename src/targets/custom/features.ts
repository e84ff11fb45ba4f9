// Finds where a function that is known only by its values has kinks, cusps, poles and narrow features.
//
// A scan looks for samples that stand out in the eighth differences, and follows each down to neighbouring floats.
import type { Interval } from "../family.js";
import { ROUGH_REACH, roughness } from "../fit/roughness.js";
import { FEWEST_SAMPLES } from "../fit/series.js";
import type { RealFunction } from "../options.js";
import { gridOn } from "./zeros.js";

/** A place where the samples do not settle what the function does, and by about how much. */
export interface Doubt {
  kind: "moving" | "narrow" | "crowded" | "noisy" | "cancelled";
  x: number;
  size: number;
}

export interface Scan {
  points: number[];
  doubts: Doubt[];
  /** The largest |f| that was seen. */
  size: number;
  /** The steps in a quarter turn of the angle that the function needed. */
  steps: number;
}

const MOST_STEPS = 2 ** 18;
const MOST_POINTS = 1024;

/** So many of the roughest places that do not stand alone are followed too. */
const SPOT_CHECKS = 16;

/** A wave with eight samples to a period has this roughness for each unit of its range. */
const RESOLVED = 3e-4;

/** One or two units in the last place of x. */
export const floatStep = (x: number): number => 2 ** (Math.floor(Math.log2(Math.abs(x) || 1e-100)) - 52);

/** Rounding within a formula can move a feature by this much in x. */
export const BLUR = 16 * Number.EPSILON;

/** What rounding, of the values and of x, can add to the roughness. */
const noiseOf = (size: number, slope: number): number => 8 * Number.EPSILON * (size + Math.abs(slope));

/** How far f at x stands out from a smooth curve through points just beside it, or 0 if by rounding alone. */
export function prominence(f: RealFunction, x: number): number {
  const values = Float64Array.from({ length: 2 * ROUGH_REACH + 1 }, (_, k) => f(x + (k - ROUGH_REACH) * 1e-5));
  const rough = Math.abs(roughness(values.map((value) => value || 0))[0]);
  return rough > noiseOf(8 * Math.abs(f(x)), (values[8] - values[0]) * 1e5 || 0) ? rough : 0;
}

function indexOfLargest(values: Float64Array): number {
  return values.reduce((best, value, k) => (Math.abs(value) > Math.abs(values[best]) ? k : best), 0);
}

const ZOOM_STEPS = 32;

interface Zoom {
  x: number;
  /** How far off x may be. */
  reach: number;
  /** Whether the function was still rough far below the scan's step. */
  isSingular: boolean;
  /** The height of a smooth spike that is narrower than the scan's step. */
  spike: number;
}

/** Closes in on the roughest point between two, by a factor of four at a time. Smooth stretches and noise give none. */
function zoom(f: RealFunction, from: number, to: number, first: number, size: number): Zoom | undefined {
  const [low, high] = [from, to];
  const slope = (f(high) - f(low)) / (high - low);
  let [x, before, spike, hasGrown] = [(from + to) / 2, first, 0, false];
  for (let level = 0; ; level++) {
    const unit = floatStep(Math.max(Math.abs(from), Math.abs(to)));
    const step = unit * Math.ceil((to - from) / ZOOM_STEPS / unit);
    const start = Math.max(low, Math.min(from, high - ZOOM_STEPS * step));
    const at = (k: number): number => Math.min(high, start + k * step);
    const values = Float64Array.from({ length: ZOOM_STEPS + 1 }, (_, k) => f(at(k)));
    const rough = roughness(values);
    const peak = indexOfLargest(rough);
    const strength = Math.abs(rough[peak]);
    const turns = rough.filter((value, k) => value * rough[k + 1] < -((1e-4 * strength) ** 2)).length;
    // Noise turns at nearly every sample. Further in, so does a true cusp, through the rounding of its argument.
    if (level < 4 && turns >= 16 && strength < 1e-6 * size) return undefined;
    const isSmooth = strength < before / 1000;
    if (isSmooth || !(strength > noiseOf(size, Math.min(Math.abs(slope), size / (high - low))))) {
      if (level === 0) return undefined;
      const isSpike = isSmooth && hasGrown && spike > 2 * Math.abs(f(high) - f(low));
      return { x, reach: to - from, isSingular: !isSmooth, spike: isSpike ? spike : 0 };
    }
    hasGrown ||= strength > first / 2;
    spike = Math.max(spike, ...values.map((value) => Math.abs(value - f(low))));
    [x, before] = [at(peak + ROUGH_REACH), strength];
    // At a power of two the spacing of floats changes, and the window could go to and fro for ever.
    if (step <= unit || step < 1e-22 || level > 40) return { x, reach: to - from, isSingular: true, spike: 0 };
    // One more step on each side keeps the point clear of the ends, where the differences do not see it.
    const isLast = step <= 4 * unit;
    const reach = isLast ? (ZOOM_STEPS / 2) * unit : ROUGH_REACH * step;
    [from, to] = [Math.max(low, x - reach), Math.min(high, x + reach)];
  }
}

interface Samples {
  grid: Float64Array;
  values: Float64Array;
  /** The size of the roughness, or 0 where that is noise. */
  rough: Float64Array;
  size: number;
  /** The range of the noise in the values, as from single precision, where it is slight. */
  grain: number;
  /** The entries of `rough` at which the samples are too far apart to follow the function. */
  unresolved: number[];
}

/** Noise up to this share of the function is allowed for, and not searched. */
const SLIGHT = 1e-4;

function sample(f: RealFunction, interval: Interval, steps: number, negligible: number): Samples {
  const grid = gridOn(interval, steps);
  const values = grid.map((x) => f(x));
  const size = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const rough = roughness(values);
  const riseAt = (j: number): number =>
    Math.max(Math.abs(values[j + 1] - values[j]), Math.abs(values[j] - values[j - 1]));
  const rounding = rough.map((_, k) => {
    const j = k + ROUGH_REACH;
    return noiseOf(size, riseAt(j) / (grid[j + 1] - grid[j]));
  });
  // Noise turns at nearly every sample, where waves and cusps do not.
  const turns = rough.filter((value, k) => value * rough[k + 1] < 0 && Math.abs(value) > rounding[k]).map(Math.abs);
  const level = 8 * turns.sort()[turns.length - (rough.length >> 2)];
  const grain = level < Math.max(SLIGHT * size, negligible) ? level : 0;
  const unresolved: number[] = [];
  for (let k = 0; k < rough.length; k++) {
    rough[k] = Math.abs(rough[k]) > rounding[k] + grain ? Math.abs(rough[k]) : 0;
    if (rough[k] > 4 * RESOLVED * riseAt(k + ROUGH_REACH) + 100 * rounding[k]) unresolved.push(k);
  }
  return { grid, values, rough, size, grain, unresolved };
}

const isCrowded = ({ unresolved, grid }: Samples): boolean => unresolved.length > 64 + grid.length / 64;

function largestNear(rough: Float64Array, k: number, nearest: number, farthest: number): number {
  let largest = 0;
  for (let d = nearest; d <= farthest; d++) largest = Math.max(largest, rough[k - d] ?? 0, rough[k + d] ?? 0);
  return largest;
}

function scanInterval(f: RealFunction, interval: Interval, known: readonly number[], negligible: number): Scan {
  let steps = FEWEST_SAMPLES;
  let samples = sample(f, interval, steps, negligible);
  while (isCrowded(samples) && steps < MOST_STEPS) {
    steps *= 4;
    samples = sample(f, interval, steps, negligible);
  }
  const { grid, rough, size, grain } = samples;
  const scan: Scan = { points: [], doubts: grain ? [{ kind: "noisy", x: grid[0], size: grain }] : [], size, steps };
  const crowdedAt = (k: number): number =>
    scan.doubts.push({ kind: "crowded", x: grid[k + ROUGH_REACH], size: 2 * rough[k] });
  if (isCrowded(samples)) crowdedAt(indexOfLargest(rough));

  const [alone, together]: number[][] = [[], []];
  rough.forEach((strength, k) => {
    if (strength === 0 || strength <= (rough[k - 1] ?? 0) || strength < largestNear(rough, k, 1, ROUGH_REACH)) return;
    (strength > 8 * largestNear(rough, k, 2 * ROUGH_REACH, 3 * ROUGH_REACH) ? alone : together).push(k);
  });
  for (const list of [alone, together]) list.sort((a, b) => rough[b] - rough[a]);
  /** Whether a singular point was found that was not known. */
  const follow = (k: number): boolean => {
    const [from, to] = [grid[k], grid[k + 2 * ROUGH_REACH]];
    const isKnown = known.some((x) => x > from && x < to);
    const found = isKnown ? undefined : zoom(f, from, to, rough[k], size);
    if (!found || interval.some((end) => Math.abs(found.x - end) <= found.reach + 1e-20)) return false;
    scan.points.push(found.x);
    if (found.spike > 0) scan.doubts.push({ kind: "narrow", x: found.x, size: found.spike });
    return found.isSingular;
  };
  alone.slice(0, MOST_POINTS).forEach(follow);
  if (alone.length > MOST_POINTS && follow(alone[MOST_POINTS])) crowdedAt(alone[MOST_POINTS]);
  together.slice(0, SPOT_CHECKS).filter(follow).slice(0, 1).forEach(crowdedAt);
  return scan;
}

/** Scans intervals that do not cross 0. It does not search again around the `known` points, or in `negligible` noise. */
export function scanFeatures(
  f: RealFunction,
  intervals: readonly Interval[],
  known: readonly number[],
  negligible: number,
): Scan {
  const scans = intervals.map((interval) => scanInterval(f, interval, known, negligible));
  return {
    points: scans.flatMap(({ points }) => points),
    doubts: scans.flatMap(({ doubts }) => doubts),
    size: Math.max(...scans.map(({ size }) => size)),
    steps: Math.max(...scans.map(({ steps }) => steps)),
  };
}
