// The incident pulse as a damped Fourier series, and how well that series holds it. Time is counted in steps.

import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { predict } from "../../../numeric/burg.js";
import { fourier } from "../../../numeric/fourier.js";
import { peakOf } from "../../../numeric/peak.js";
import { erf } from "../../../parameters/formula/real.js";
import type { ComplexArray } from "../../../types.js";
import type { Callable } from "../../function.js";
import type { Job } from "../../tool.js";
import type { Settings } from "./types.js";

/** pulse(t) = the sum of c_k exp((damping + 2 pi i k) t / period) over k of both signs, with c_-k = conj c_k. */
export interface Series {
  readonly period: number;
  readonly damping: number;
  readonly c: ComplexArray;
}

export interface Pulse {
  readonly series: Series;
  /** The same pulse, from other points where it is a function, and with another damping. */
  readonly second: Series;
  /** Its largest size in the record. */
  readonly peak: number;
  /** The largest distance of `series` from it, over `peak`. */
  readonly misfit: number;
  /** Its size at t = 0, over `peak`. */
  readonly start: number;
}

/** What wraps round a period is damped by exp(-28), and rounding at the end of the record grows by exp(7). */
const [DAMPING, SECOND_DAMPING] = [28, 26];
/** Points in a period, for a function. */
const [FEWEST_POINTS, MOST_POINTS] = [2 ** 17, 2 ** 21];
const FEWEST_FREQUENCIES = 256;
/** The share of a cell by which the second points are moved. No carrier aliases on both sets. */
const OFFSET = (3 - Math.sqrt(5)) / 2;
/** Samples are continued by so many, which are predicted from the last ones. */
const [CONTINUED, HISTORY, PREDICTOR_ORDER] = [512, 128, 16];

/** Falls smoothly from 1 at x = 0 to 0 at x = 1, to rounding. */
const fall = (x: number): number => (x <= 0 ? 1 : (1 - erf(12 * x - 6)) / 2);

/** Of a frequency in cycles a point. A sharp edge would ring all through the record, where damping is undone. */
const lowPass = (frequency: number): number => fall((frequency - 0.4) / 0.1);
/** Its values at f and 1 - f add up to 1, so that the series passes through the samples. */
const interpolating = (frequency: number): number => fall((frequency - 0.4) / 0.2);

/** Values at the points (j + offset) / size of a period, which are zero past the list's end. */
interface Sampled {
  readonly values: Float64Array;
  readonly size: number;
  readonly offset: number;
}

/** Multiplies c_k by weight(k) exp(2 pi i k turns), for k below `length`. Frequencies past the list's end alias. */
function turned({ re, im }: ComplexArray, length: number, turns: number, weight: (k: number) => number): ComplexArray {
  const c = { re: new Float64Array(length), im: new Float64Array(length) };
  for (let k = 0; k < length; k++) {
    const size = weight(k);
    const cos = turns === 0 ? size : size * Math.cos(2 * Math.PI * k * turns);
    const sin = turns === 0 ? 0 : size * Math.sin(2 * Math.PI * k * turns);
    c.re[k] = re[k] * cos - im[k] * sin;
    c.im[k] = re[k] * sin + im[k] * cos;
  }
  return c;
}

/** The coefficients, without the highest ones where those add up to nothing that matters. */
async function analyse(job: Job, sampled: Sampled, damping: number, window: typeof lowPass): Promise<ComplexArray> {
  const { values, size, offset } = sampled;
  const damped = values.map((value, j) => (value * Math.exp((-damping * (j + offset)) / size)) / size);
  const wanted = Math.ceil(0.6 * size);
  const spectrum = await fourier(job, { re: damped }, size, { wanted });
  const negligible = (1e-3 * Math.max(job.tolerance, 1e-9) * Math.exp(-damping / 4)) ** 2;
  let length = window === lowPass ? size / 2 : wanted;
  for (let dropped = 0; length > 1; length--) {
    dropped += spectrum.re[length - 1] ** 2 + spectrum.im[length - 1] ** 2;
    if (dropped > negligible) break;
  }
  await job.control.checkpoint();
  return turned(spectrum, length, -offset / size, (k) => window(k / size));
}

/** The largest distance of the series from the first `count` values. */
async function distance(job: Job, c: ComplexArray, { values, size, offset }: Sampled, count: number): Promise<number> {
  const moved = turned(c, c.re.length, offset / size, (k) => (k === 0 ? size : 2 * size));
  const { re } = await fourier(job, moved, size, { inverse: true, wanted: count });
  let most = 0;
  for (let j = 0; j < count; j++) {
    most = Math.max(most, Math.abs(re[j] * Math.exp((DAMPING * (j + offset)) / size) - values[j]));
  }
  return most;
}

const overPeak = (sampled: Sampled, peak: number): Sampled => ({
  ...sampled,
  values: sampled.values.map((value) => value / peak),
});

async function fromSamples(job: Job, samples: Float64Array): Promise<Pulse | undefined> {
  const count = samples.length;
  const peak = peakOf(samples);
  if (peak === 0) return undefined;
  // Cutting the samples off would make a jump, whose ringing reaches back into the record.
  const values = new Float64Array(count + CONTINUED);
  values.set(samples);
  const following = predict(samples.subarray(-HISTORY), PREDICTOR_ORDER, CONTINUED);
  for (let j = 0; j < CONTINUED; j++) values[count + j] = following[j] * fall(j / CONTINUED);
  const period = powerOfTwoAtLeast(4 * Math.max(count, CONTINUED));
  const sampled = overPeak({ values, size: period, offset: 0 }, peak);
  const seriesAt = async (damping: number): Promise<Series> => ({
    period,
    damping,
    c: await analyse(job, sampled, damping, interpolating),
  });
  // What the samples hold near their Nyquist frequency is the measure of what they miss. A jump misses four times that.
  const high = await distance(job, await analyse(job, sampled, DAMPING, lowPass), sampled, count);
  const start = Math.abs(samples[0]) / peak;
  const misfit = Math.max(start / 2, 4 * high);
  return { series: await seriesAt(DAMPING), second: await seriesAt(SECOND_DAMPING), peak, misfit, start };
}

/** The pulse in the narrowest band, of those that halve its own, that keeps it within `goal` of `moved`. */
async function narrowed(job: Job, pulse: Pulse, moved: Sampled, inRecord: number, goal: number): Promise<Pulse> {
  let best = pulse;
  for (let band = pulse.series.c.re.length >> 1; band >= FEWEST_FREQUENCIES; band >>= 1) {
    const [series, second] = [pulse.series, pulse.second].map((whole) => ({
      ...whole,
      c: turned(whole.c, Math.min(band, whole.c.re.length), 0, (k) => lowPass(k / band / 2)),
    }));
    const misfit = Math.max(pulse.misfit, await distance(job, series.c, moved, inRecord));
    if (misfit > goal) break;
    best = { ...pulse, series, second, misfit };
  }
  return best;
}

async function fromFunction(job: Job, pulse: Callable, step: number, count: number): Promise<Pulse | undefined> {
  const period = powerOfTwoAtLeast(4 * count);
  // Nothing after the record can change it, so the pulse fades out there.
  const fading = period / 16;
  const sample = async (size: number, offset: number): Promise<Sampled> => {
    const spacing = period / size;
    const times = new Float64Array(Math.ceil((count + fading) / spacing));
    for (let j = 0; j < times.length; j++) times[j] = (j + offset) * spacing * step;
    const { re } = await pulse.at(job.control, times);
    return { values: re.map((value, j) => value * fall(((j + offset) * spacing - count) / fading)), size, offset };
  };

  let best: Pulse | undefined;
  for (let size = Math.max(FEWEST_POINTS, period); size <= Math.max(MOST_POINTS, 2 * period); size *= 2) {
    const given = [await sample(size, 0), await sample(size, OFFSET)];
    const inRecord = (count * size) / period;
    const peak = Math.max(...given.map(({ values }) => peakOf(values.subarray(0, inRecord))));
    if (peak === 0) continue;
    const [first, moved] = given.map((sampled) => overPeak(sampled, peak));
    const c = await analyse(job, first, DAMPING, lowPass);
    const start = Math.abs(first.values[0]);
    const misfit = Math.max(start / 2, await distance(job, c, moved, inRecord));
    // More points do nothing for a jump, and every frequency costs a pass through the layers.
    if (best && misfit > best.misfit / 1.5 && misfit * peak < 3 * best.misfit * best.peak) continue;
    const second = { period, damping: SECOND_DAMPING, c: await analyse(job, moved, SECOND_DAMPING, lowPass) };
    best = { series: { period, damping: DAMPING, c }, second, peak, misfit, start };
    // A pulse that is not quite at rest at first gets no closer than that.
    const goal = Math.max(job.tolerance / 30, Math.min(start, 0.01));
    if (misfit <= goal) return narrowed(job, best, moved, inRecord, goal);
  }
  return best;
}

/** The series are those of the pulse over its peak. */
export async function pulseOf(job: Job, { pulse, step, count }: Settings): Promise<Pulse> {
  const { samples } = pulse;
  if (samples && (samples.re.length !== count || samples.shape?.every((side) => side < count))) {
    throw new InputError(`pulse must be one list of count = ${count} samples, and has ${samples.re.length}.`, "pulse");
  }
  const found = samples ? await fromSamples(job, samples.re) : await fromFunction(job, pulse, step, count);
  if (found) return found;
  throw new InputError(`pulse is zero all through the record, from t = 0 to ${count} steps. t is in seconds.`, "pulse");
}
