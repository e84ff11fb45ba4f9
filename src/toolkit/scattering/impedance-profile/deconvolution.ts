// From the echo of a pulse to an impulse response, by division of their spectra (Rahman and Marklein, section 4.1).

import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { fourier } from "../../../numeric/fourier.js";
import { peakOf } from "../../../numeric/peak.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { UserFunction } from "../../function.js";
import { spaced } from "../../lists.js";
import type { Job } from "../../tool.js";
import { bandWindow, fade, fromLead, LEAD_PERIODS, median, stepGap } from "./band.js";
import { type Band, bandOf, baselineOf, differenced, noisier } from "./echo-noise.js";
import type { Response } from "./types.js";

const FEWEST_SAMPLES = 32;
const MOST_POINTS = 2 ** 23;
/** The share of the record that is faded out, and then dropped. */
const TAPER = 1 / 8;
/** The band must hold so many cycles in a record. */
const FEWEST_CYCLES = 4;
/** Shares of the pulse's peak that count as rest: at the end of the record, and at its start. */
const [FAINT_TAIL, FAINT_START] = [1e-4, 0.01];
/** A pulse that ends above this share of its peak is a step. */
const STEP_LEVEL = 0.05;

const hertz = (frequency: number): string => `${figure(frequency).toExponential()} Hz`;

async function samplesOf(job: Job, pulse: UserFunction, count: number, step: number): Promise<Float64Array> {
  if (!pulse.samples) return (await pulse.at(job.control, spaced(0, (count - 1) * step, count))).re;
  const { re, shape } = pulse.samples;
  if (re.length === count && !shape?.every((side) => side < count)) return re;
  throw new InputError(`pulse must be one list of ${count} samples, as reflected is, and has ${re.length}.`, "pulse");
}

function narrowBand({ top, atZero, echoPeak }: Band, step: number): InputError {
  if (echoPeak > 1.5) {
    const message =
      "reflected is stronger than pulse. It is the echo alone, without the incident wave, in the pulse's units, " +
      "and both must start before the pulse does.";
    return new InputError(message, "reflected");
  }
  const message =
    atZero < 0.05
      ? "pulse has too little DC content: its area is nearly zero, so its echo does not fix the impedance."
      : `pulse can be used only up to ${hertz(top / step)}, under ${FEWEST_CYCLES} cycles a record. It is too long, has a baseline, or is lost in the noise.`;
  return new InputError(message, "pulse");
}

/** What came before the record still echoes in it, and a profile fits that just as well. The pulse's peak is 1. */
function checkStart(job: Job, pulse: Float64Array): void {
  const start = Math.abs(pulse[0]);
  const isIdeal = [0, pulse[0]].some((rest) => pulse.every((value, n) => n === 0 || value === rest));
  if (start <= FAINT_START || isIdeal) return;
  job.warn(
    `pulse is already ${figure(start, 2)} of its peak at the first sample, and is taken as zero before it. ` +
      "If it began earlier, the profile may be wrong: start the record before the pulse.",
  );
}

export async function responseOfEcho(
  job: Job,
  reflected: Float64Array,
  step: number,
  given: UserFunction,
): Promise<Response> {
  const count = reflected.length;
  if (count < FEWEST_SAMPLES) {
    throw new InputError(
      `With pulse, reflected needs at least ${FEWEST_SAMPLES} samples, and has ${count}.`,
      "reflected",
    );
  }
  const samples = await samplesOf(job, given, count, step);
  const peak = peakOf(samples);
  if (peak === 0) throw new InputError("pulse is zero at every sample. t is in seconds, from the first.", "pulse");
  const [pulse, echo] = [samples, reflected].map((list) => list.map((value) => value / peak));
  checkStart(job, pulse);
  await job.control.checkpoint();
  const ending = pulse.subarray(Math.floor((1 - TAPER) * count));
  const level = Math.abs(median(ending));
  const spectrumOf = (list: Float64Array, isStep: boolean, size: number, taper = TAPER): Promise<ComplexArray> => {
    const re = (isStep ? differenced(list) : list).map((value, n) => value * fade(1 + (n / count - 1) / taper));
    return fourier(job, { re }, size, { wanted: size / 2 + 1 });
  };

  let size = powerOfTwoAtLeast(2 * count);
  const analysed = async (isStep: boolean) => {
    const [x, y] = [await spectrumOf(pulse, isStep, size), await spectrumOf(echo, isStep, size)];
    return { x, y, isStep, band: bandOf(x, y, echo, isStep, Math.min(Math.abs(pulse[0]), FAINT_START)) };
  };
  const usual = await analysed(level > STEP_LEVEL);
  // Fading out even a low tail can put a zero in the pulse's spectrum, and differencing does not.
  const asStep = !usual.isStep && level > FAINT_TAIL ? await analysed(true) : usual;
  const chosen = asStep.band.top > 2 * usual.band.top ? asStep : usual;
  const { band, isStep } = chosen;
  let { x, y } = chosen;
  const { top, noise } = band;
  if (top * count < FEWEST_CYCLES) throw narrowBand(band, step);
  if (band.atTop > 0.5 && top < 0.5) {
    job.warn(`Noise limits the band to ${hertz(top / step)}, far less than pulse has. Finer detail is blurred.`);
  } else if (band.leftOut > 0.1) {
    job.warn(
      `The spectrum of pulse has a gap at ${hertz(top / step)}, and was used only below it. Finer detail is blurred.`,
    );
  }
  await job.control.checkpoint();
  const baseline = baselineOf(pulse, echo, noise);
  if (baseline !== 0)
    job.warn(
      `reflected is ${figure(baseline * peak, 2)} before the pulse arrives. If that is a baseline, subtract it.`,
    );
  const lead = Math.ceil(LEAD_PERIODS / top);
  if (count + lead > MOST_POINTS) {
    throw new InputError(
      "reflected is sampled far more finely than pulse needs: keep every tenth sample, say.",
      "reflected",
    );
  }
  const needed = Math.min(MOST_POINTS, powerOfTwoAtLeast(2 * (count + lead)));
  if (needed > size) {
    size = needed;
    [x, y] = [await spectrumOf(pulse, isStep, size), await spectrumOf(echo, isStep, size)];
  }

  const quotient = async (over: ComplexArray, under: ComplexArray): Promise<Float64Array> => {
    const [re, im] = [0, 1].map(() => new Float64Array(Math.ceil(top * size)));
    for (let k = 0; k < re.length; k++) {
      const weight = ((k > 0 ? 2 : 1) * bandWindow(k / size / top)) / (under.re[k] ** 2 + under.im[k] ** 2);
      re[k] = weight * (over.re[k] * under.re[k] + over.im[k] * under.im[k]);
      im[k] = weight * (over.im[k] * under.re[k] - over.re[k] * under.im[k]);
    }
    return (await fourier(job, { re, im }, size, { inverse: true })).re;
  };
  const response = await quotient(y, x);
  const changed = noisier(echo, noise).map((value) => value - baseline);
  await job.control.checkpoint();
  const other = await quotient(
    await spectrumOf(changed, isStep, size, TAPER / 2),
    await spectrumOf(pulse, isStep, size, TAPER / 2),
  );

  // A layer is seen only if the pulse's echo from it, up to its peak and a little more, comes before the taper.
  const edge = (isStep ? differenced(pulse) : pulse).map(Math.abs);
  const arrival = edge.indexOf(peakOf(edge));
  const layers = Math.floor((1 - TAPER) * count - arrival - 2 / top);
  if (layers < 1)
    throw new InputError("pulse comes too late in the record: its echo falls in the last eighth.", "pulse");
  const [values, rival] = [response, other].map((list) => fromLead(list, lead, lead + layers));
  // Before the window's ringing sets in, an echo would have come ahead of its pulse.
  const early = Math.ceil(8 / top);
  const unexplained = stepGap(response.subarray(size - Math.max(lead, arrival + early), size - early));
  return { values, rival, lead, step, top: top / step, unexplained };
}
