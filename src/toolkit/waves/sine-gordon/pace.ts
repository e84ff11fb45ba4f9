// How fast the data make the solution change, whatever the nodes: the longest step that can follow them.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import { joined, largest, movedTo, type Problem, partOf, sobolCloud, valuesAt } from "./problem.js";

export interface Pace {
  readonly longestStep: number;
  /** The largest |current|, which adds to the square of every frequency. */
  readonly current: number;
  /** For each of the problem's walls, when its slope is largest. */
  readonly peakTimes: readonly number[];
}

const PLACES = 1024;
const TIMES = 2048;
const WALL_PLACES = 3;

/** The widest spacing, in samples, from which straight lines give all the samples to within `allowed`. */
function widestStride(samples: Float64Array, allowed: number): number {
  for (let stride = 2; stride < samples.length; stride *= 2) {
    for (let k = 0; k < samples.length - 1; k++) {
      const left = k - (k % stride);
      const line = samples[left] + ((samples[left + stride] - samples[left]) * (k - left)) / stride;
      if (Math.abs(samples[k] - line) > allowed) return stride / 2;
    }
  }
  return samples.length - 1;
}

async function checkSteady(control: Control, { current, box, end }: Problem): Promise<void> {
  if (current.samples) return;
  const places = sobolCloud(box, 64);
  const first = await valuesAt(control, current, places);
  for (const share of [0.137, Math.SQRT1_2, 1]) {
    const gap = largest(first, await valuesAt(control, current, places, share * end));
    if (gap > 0) {
      throw new InputError(`current must not depend on t, and it differs at t = ${figure(share * end, 3)}.`, "current");
    }
  }
}

export async function paceOf(control: Control, problem: Problem, tolerance: number): Promise<Pace> {
  const { box, end, nodes = sobolCloud(box, PLACES) } = problem;
  await checkSteady(control, problem);
  const current = largest(await valuesAt(control, problem.current, nodes));
  const speed = largest(await valuesAt(control, problem.velocity, nodes));
  // sin u swings at the pendulum's frequency, or as fast as u turns. The error grows as (rate h)^4 rate t.
  const rate = current > 0 ? Math.max(Math.sqrt(current), speed / 2) : 0;
  let longestStep = Math.min(0.5, 2.5 * (tolerance / Math.max(1, rate * end)) ** 0.25) / rate;

  // A short pulse on a wall could otherwise fall between the steps of both runs.
  const times = Float64Array.from({ length: TIMES + 1 }, (_, k) => (end * k) / TIMES);
  const peakTimes: number[] = [];
  for (const { axis, slope } of problem.walls) {
    const inside = sobolCloud(box, box.length > 1 ? WALL_PLACES : 1);
    const places = joined(...box[axis].map((wall) => movedTo(inside, axis, wall)));
    let [peak, peakTime] = [0, 0];
    for (let k = 0; k < places[0].length && end > 0 && slope.constant === undefined; k++) {
      const place = partOf(places, k, k + 1).map(([x]) => new Float64Array(times.length).fill(x));
      const { re: samples } = await slope.at(control, times, ...place);
      const size = largest(samples);
      if (size > peak) [peak, peakTime] = [size, times[samples.findIndex((value) => Math.abs(value) === size)]];
      // Forces are taken every half step.
      const stride = widestStride(samples, Math.max(size / 10, tolerance / end));
      longestStep = Math.min(longestStep, (2 * stride * end) / TIMES);
    }
    peakTimes.push(peakTime);
  }
  return { longestStep, current, peakTimes };
}
