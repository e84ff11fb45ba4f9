// The largest |u| of the interpolant, which lies between the nodes, and the moment at which it reaches a level.
import { spaced } from "../../lists.js";
import type { Collocation } from "./collocation.js";
import { extremeOf } from "./problem.js";
import type { RungeKutta } from "./runge-kutta.js";

export interface Peak {
  readonly height: number;
  readonly x: number;
  readonly y: number;
}

export interface Crossing extends Peak {
  readonly t: number;
  /** How far t may be off because the nodes are too far apart for the peak. */
  readonly blur: number;
}

type Moment = Peak & { readonly t: number };

/** A resolved peak has a node beside it with at least this share of its height. */
const NODE_SHARE = 0.7;
const MOST_SUMMITS = 8;
/** The side of the patch that closes in on a peak. */
const PATCH = 7;

/** The highest nodes that no neighbour exceeds. The very highest need not stand on the highest peak. */
function summitsOf({ x, y }: Collocation, u: Float64Array, least: number): Peak[] {
  const heightAt = (i: number, j: number): number =>
    i < 0 || j < 0 || i >= x.length || j >= y.length ? 0 : Math.abs(u[i * y.length + j]);
  const summits: Peak[] = [];
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < y.length; j++) {
      const height = heightAt(i, j);
      if (height < least) continue;
      const around = Math.max(heightAt(i - 1, j), heightAt(i + 1, j), heightAt(i, j - 1), heightAt(i, j + 1));
      if (height >= around) summits.push({ height, x: x[i], y: y[j] });
    }
  }
  return summits.sort((one, other) => other.height - one.height).slice(0, MOST_SUMMITS);
}

function climb(grid: Collocation, u: Float64Array, start: Peak): Peak {
  let peak = start;
  let radius = 1.5 / grid.degree;
  for (let round = 0; round < 40 && radius > 1e-6; round++) {
    const [x, y] = [peak.x, peak.y].map((at) => spaced(Math.max(0, at - radius), Math.min(1, at + radius), PATCH));
    const before = peak;
    grid
      .sampler(
        x,
        y,
      )(u)
      .forEach((value, k) => {
        if (Math.abs(value) > peak.height)
          peak = { height: Math.abs(value), x: x[Math.floor(k / PATCH)], y: y[k % PATCH] };
      });
    // At the patch's rim the slope may go on, so the patch moves without shrinking.
    if (Math.max(Math.abs(peak.x - before.x), Math.abs(peak.y - before.y)) < 0.9 * radius) radius /= 3;
  }
  return peak;
}

function peakOf(grid: Collocation, u: Float64Array): Peak {
  return summitsOf(grid, u, NODE_SHARE * Math.abs(extremeOf(u)))
    .map((summit) => climb(grid, u, summit))
    .reduce((best, peak) => (peak.height > best.height ? peak : best));
}

/** Whether the nodes are high enough for the interpolant to reach the level. */
export const isNear = (u: Float64Array, level: number): boolean => Math.abs(extremeOf(u)) >= NODE_SHARE * level;

/**
 * Two runs can agree by accident on a peak that neither resolves. The tail of the spectrum gives the share of u that is in
 * doubt, and near a double pole the lowest node beside the peak has |u|^(-1/2) of time to go.
 */
function blurOf(grid: Collocation, u: Float64Array): number {
  const extreme = extremeOf(u);
  const [top, row] = [u.indexOf(extreme), grid.y.length];
  const beside = Math.min(...[-row, -1, 1, row].map((offset) => Math.abs(u[top + offset] ?? extreme)));
  return (grid.tail(u) * grid.degree) / (8 * (1 + Math.abs(extreme)) * Math.sqrt(1 + beside));
}

/** The step's end, unless |u| at the peak turns back within the step: then the turn. */
function highestOf({ grid, now, next }: RungeKutta, level: number, at: (t: number) => Moment): Moment {
  const last = at(next.t);
  if (last.height >= level) return last;
  const [u, early, late] = [next.u, now.v, next.v].map(grid.sampler([last.x], [last.y])).map(([value]) => value);
  return u * early > 0 && u * late < 0 ? at(now.t + ((next.t - now.t) * early) / (early - late)) : last;
}

/** When max |u| reaches the level within the step that was last tried, if it does. */
export function crossingOf(stepper: RungeKutta, level: number): Crossing | undefined {
  const { grid, now } = stepper;
  const at = (t: number): Moment => ({ t, ...peakOf(grid, stepper.between(t)) });
  const found = (moment: Moment): Crossing => ({ ...moment, blur: blurOf(grid, stepper.between(moment.t)) });
  let high = highestOf(stepper, level, at);
  if (high.height < level) return undefined;
  let low = at(now.t);
  if (low.height >= level) return found(low);
  // False position, with a bisection every third round in case one end sticks.
  for (let round = 1; round <= 60; round++) {
    const share = round % 3 === 0 ? 0.5 : (level - low.height) / (high.height - low.height);
    const middle = at(low.t + share * (high.t - low.t));
    if (Math.abs(middle.height - level) <= 1e-11 * level) return found(middle);
    if (middle.height < level) low = middle;
    else high = middle;
  }
  return found(high);
}
