// From a sweep of S11 to an impulse response.
//
// The sweep is put on the multiples of one step. That makes the response periodic: the first half of the period is the
// echo, and the second half is the time before 0, when all should be quiet.
import type { Values } from "../../../engine/engine.js";
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { cholesky, solveFactored, triangle } from "../../../numeric/cholesky.js";
import { fourier } from "../../../numeric/fourier.js";
import { localCubicAt, splineAt } from "../../../numeric/spline.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Job } from "../../tool.js";
import { bandWindow, fromLead, LEAD_PERIODS, median, stepGap } from "./band.js";
import { belowSweep } from "./kriging.js";
import type { Response } from "./types.js";

export const MOST_FREQUENCIES = 2 ** 20 + 1;
const FEWEST_BINS = 50;
/** The quiet before time 0 fixes so many missing bins. For more, it would magnify any noise or ringing too much. */
const MOST_FITTED = 4;
/** Measured data pass 1 by a few percent. Beyond this they are no reflection. */
const MOST_MODULUS = 1.5;
/** Steps within this share of their mean are equal ones that were written with few digits. */
const JITTER = 0.02;
/** A step response of this size before time 0 is worth a warning. */
const LOUD = 0.01;
/** Two interpolants that differ by this do not follow the data. */
const LOST = 0.06;

export interface Sweep {
  readonly frequencies: Float64Array;
  readonly s11: Values;
}

const hertz = (frequency: number): string => `${figure(frequency, 6).toExponential()} Hz`;

/** The step of the grid. `name` is the parameter to blame for the frequencies. */
function spacingOf(positive: Float64Array, hasZero: boolean, name: string): number {
  const [first, top] = [positive[0], positive[positive.length - 1]];
  const refuse = (message: string): never => {
    throw new InputError(message, name);
  };
  const steps = positive.subarray(1).map((frequency, k) => frequency - positive[k]);
  const rises = steps.filter((step) => step > 0);
  if (rises.length + 1 < FEWEST_BINS) {
    refuse(
      `The sweep needs at least ${FEWEST_BINS} frequencies above 0, and has ${positive.length && rises.length + 1}.`,
    );
  }
  // With a DC row, the first frequency is only one more step.
  if (first > (top / (hasZero ? FEWEST_BINS : 100)) * (1 + JITTER)) {
    refuse(
      `The sweep starts at ${hertz(first)}, and must start at 1% of its top or below: ${hertz(top / 100)}. ` +
        "The level of the impedance is in the low frequencies.",
    );
  }
  const gap = steps.findIndex((step) => step > top / 8);
  if (gap >= 0)
    refuse(
      `The sweep has a gap from ${hertz(positive[gap])} to ${hertz(positive[gap + 1])}, over an eighth of its top.`,
    );
  const [mean, typical] = [(top - first) / rises.length, median(rises)];
  const step = Math.abs(typical - mean) <= JITTER * mean ? mean : typical;
  return Math.max(Math.min(step, top / FEWEST_BINS), top / (MOST_FREQUENCIES - 1));
}

/** Where segments meet, points may repeat or crowd, and a spline through those would magnify their noise. */
function spreadOut(frequencies: Float64Array, from: number, least: number): number[] {
  const kept = [from];
  for (let k = from + 1; k < frequencies.length; k++) {
    if (frequencies[k] - frequencies[kept[kept.length - 1]] >= least) kept.push(k);
  }
  return kept;
}

/** Adds the bins `from` to `to - 1` that leave the least echo on the entries `start` to `end - 1`, by least squares. */
async function fillLowBins(
  job: Job,
  response: Float64Array,
  [from, to]: number[],
  [start, end]: number[],
): Promise<void> {
  const size = response.length;
  const count = 2 * (to - from) - (from === 0 ? 1 : 0);
  if (count <= 0) return;
  const waves = new Float64Array(count);
  const wavesAt = (n: number): void => {
    for (let k = from, j = 0; k < to; k++) {
      waves[j++] = Math.cos((2 * Math.PI * k * n) / size);
      if (k > 0) waves[j++] = Math.sin((2 * Math.PI * k * n) / size);
    }
  };
  const [matrix, right] = [triangle(count), new Float64Array(count)];
  for (let n = start; n < end; n++) {
    // A smooth weight keeps the high frequencies out of the fit.
    const weight = Math.sin((Math.PI * (n - start + 0.5)) / (end - start)) ** 2;
    wavesAt(n);
    for (let j = 0; j < count; j++) {
      for (let k = 0; k <= j; k++) matrix[j][k] += weight * waves[j] * waves[k];
      right[j] -= weight * waves[j] * response[n];
    }
    if (n % 2 ** 16 === 0) await job.control.checkpoint();
  }
  await cholesky(job.control, matrix);
  const amounts = solveFactored(matrix, right);
  for (let n = 0; n < size; n++) {
    wavesAt(n);
    for (let j = 0; j < count; j++) response[n] += amounts[j] * waves[j];
    if (n % 2 ** 16 === 0) await job.control.checkpoint();
  }
}

/** A bin above 0 stands for its mirror image too. */
const oneSided = (bins: Float64Array): Float64Array => bins.map((value, k) => (k > 0 ? 2 : 1) * value);

/** Raises the step response of `rival` by the size of those of `doubts`, which are low bins. So no two can cancel. */
async function addDoubts(
  job: Job,
  rival: Float64Array,
  doubts: ComplexArray[],
  size: number,
  lead: number,
): Promise<void> {
  const squares = new Float64Array(rival.length);
  for (const { re, im } of doubts) {
    const response = await fourier(job, { re: oneSided(re), im: oneSided(im) }, size, { inverse: true });
    const change = fromLead(response.re, lead, rival.length);
    for (let n = 0, sum = 0; n < change.length; n++) {
      sum += change[n];
      squares[n] += sum * sum;
    }
  }
  for (let n = 0; n < rival.length; n++) rival[n] += Math.sqrt(squares[n]) - Math.sqrt(squares[n - 1] ?? 0);
}

function checkSweep({ frequencies, s11: { re, im } }: Sweep, isFile: boolean): void {
  if (re.length !== frequencies.length) {
    throw new InputError(`s11 has ${re.length} entries, and frequencies has ${frequencies.length}.`, "s11");
  }
  const fall = frequencies.findIndex((frequency, k) => frequency < (k > 0 ? frequencies[k - 1] : 0));
  if (fall >= 0) {
    throw new InputError(
      `frequencies must rise from 0 or above, and entry ${fall} is ${frequencies[fall]}.`,
      "frequencies",
    );
  }
  const modulus = (k: number): number => Math.hypot(re[k], im ? im[k] : 0);
  const k = re.findIndex((_, j) => modulus(j) > MOST_MODULUS);
  if (k < 0) return;
  throw new InputError(
    `|S11| is ${figure(modulus(k))} at ${hertz(frequencies[k])}, and a passive line has at most 1. ` +
      (isFile
        ? "Does the option line name the right format: RI, MA or DB?"
        : "Give real and imaginary parts, not dB or degrees."),
    isFile ? "touchstone" : "s11",
  );
}

function judgeQuiet(job: Job, before: Float64Array, after: Float64Array, period: number): void {
  const energy = (list: Float64Array): number => list.reduce((sum, value) => sum + value * value, 0);
  const loudness = stepGap(before);
  if (loudness <= LOUD) return;
  const message =
    `The step response is ${figure(loudness, 2)} before time 0, where it should be quiet. Either the line still echoes ` +
    `after ${figure(period / 2).toExponential()} s, and needs a sweep with finer steps and a lower start, or the data are noisy.`;
  if (energy(before) <= 2 * energy(after) || loudness <= 5 * LOUD) job.warn(message);
  else job.fail(`${message} If they have the convention exp(-i omega t), conjugate them.`);
}

/** A sweep whose steps grow, as a logarithmic one's do, is of use only as far as they still follow S11. */
function resolvedTop(x: Float64Array, bins: Float64Array, one: ComplexArray, other: ComplexArray): number {
  let k = 0;
  for (let j = 0; j < bins.length; j++) {
    while (x[k + 1] < bins[j]) k++;
    const isLost = Math.abs(one.re[j] - other.re[j]) + Math.abs(one.im[j] - other.im[j]) > LOST;
    if (isLost && x[k + 1] - x[k] > 2 && x[k] >= FEWEST_BINS) return x[k];
  }
  return x[x.length - 1];
}

export async function responseOfSweep(job: Job, sweep: Sweep, isFile: boolean): Promise<Response> {
  checkSweep(sweep, isFile);
  const { frequencies, s11 } = sweep;
  const zeros = frequencies.lastIndexOf(0) + 1;
  const spacing = spacingOf(frequencies.subarray(zeros), zeros > 0, isFile ? "touchstone" : "frequencies");
  await job.control.checkpoint();
  const kept = spreadOut(frequencies, zeros, spacing / 8);
  const pick = (list?: Float64Array): Float64Array =>
    new Float64Array(kept.length).map((_, j) => (list ? list[kept[j]] : 0));
  const x = pick(frequencies).map((frequency) => frequency / spacing);
  const [real, imaginary] = [pick(s11.re), pick(s11.im)];
  const [lowest, last] = [Math.max(1, Math.ceil(x[0] - JITTER)), x[x.length - 1]];
  const bins = new Float64Array(Math.ceil(last) - lowest).map((_, k) => lowest + k);
  await job.control.checkpoint();
  const [splined, local] = [splineAt, localCubicAt].map((at) => ({
    re: at(x, real, bins),
    im: at(x, imaginary, bins),
  }));
  await job.control.checkpoint();
  const top = resolvedTop(x, bins, splined, local);
  if (top < last)
    job.warn(
      `Above ${hertz(top * spacing)} the sweep's steps are too wide to follow S11, so that part was left out. Finer detail is blurred.`,
    );
  const size = powerOfTwoAtLeast(4 * Math.floor(top));
  // A short sweep has a short period, and must keep most of its second half for the fit.
  const lead = Math.ceil((Math.min(LEAD_PERIODS, top / 5) * size) / top);

  const atZero = zeros > 0 ? s11.re[0] : undefined;
  const overFirst = (bin: number): number => bin / x[0];
  const missing = new Float64Array(lowest).map((_, k) => overFirst(k));
  const below =
    lowest > MOST_FITTED
      ? await belowSweep(job.control, x.map(overFirst), { re: real, im: imaginary }, atZero, missing)
      : undefined;

  const responseOf = async (values: ComplexArray, quietFrom: number): Promise<Float64Array> => {
    const [re, im] = (["re", "im"] as const).map((name) => {
      const spectrum = new Float64Array(Math.ceil(top));
      if (below) spectrum.set(oneSided(below.found[name]));
      for (let k = lowest; k < top; k++) spectrum[k] = 2 * values[name][k - lowest] * bandWindow(k / top);
      return spectrum;
    });
    re[0] = atZero ?? re[0];
    const response = (await fourier(job, { re, im }, size, { inverse: true })).re;
    if (!below) await fillLowBins(job, response, [zeros > 0 ? 1 : 0, lowest], [quietFrom * size, size - lead]);
    return response;
  };
  const [response, other] = [await responseOf(splined, 1 / 2), await responseOf(local, 9 / 16)];

  const length = lead + size / 2;
  const [values, rival] = [fromLead(response, lead, length), fromLead(other, lead, length)];
  if (below) await addDoubts(job, rival, below.doubts, size, lead);
  const before = response.subarray(size / 2, size - lead);
  judgeQuiet(job, before, values, 1 / spacing);
  const doubt = stepGap(values, rival);
  if (below && doubt > LOUD)
    job.advise(`A line that echoes for so long needs a sweep that starts below ${hertz(frequencies[zeros])}.`);
  const unexplained = stepGap(before) + doubt;
  // What is heard before time 0 is a sample of the noise that is there after it too.
  for (let n = 0; n < before.length; n++) rival[lead + n] += before[n];
  return { values, rival, lead, step: 1 / (size * spacing), top: top * spacing, unexplained };
}
