// Where the radiation lies, in frequency and in time. That is read off the plain Fourier transform of its spectrum.
import { onHost } from "../../../engine/context.js";
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { modulus } from "../../../numeric/complex.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Job } from "../../tool.js";
import { distance } from "./arrays.js";
import { highestOf } from "./bound-states.js";
import { type Band, pulseOf, type Spectrum } from "./spectrum.js";

/** Points on the band. A function's first look is fine, so that a narrow line is not passed over. */
const [FEWEST_FOR_SAMPLES, FEWEST_FOR_FUNCTION, MOST_POINTS] = [2 ** 10, 2 ** 15, 2 ** 20];
/** A pulse that lies any number of periods away has another phase on a grid that is moved by this irrational share of a cell. */
const SECOND_OFFSET = 0.5 + (3 - Math.sqrt(5)) / 2;
/** With one point to each cell of time, the tails of a flat spectrum's sinc would all fall on its zeros. */
const DENSITY = 2;
/** The share of the tolerance that each thing left out may take. */
const SHARE = 1 / 16;
/** Of the pulse's peak. */
const ROUNDING = 2e-15;
/** To leave out this share of the peak is not to approximate the signal at all. */
export const BULK = 0.1;

interface Extent {
  /** The times between which the pulse matters, and that of its peak. */
  readonly from: number;
  readonly to: number;
  readonly peakTime: number;
  /** The largest modulus of the pulse outside these times. */
  outside(from: number, to: number): number;
}

export interface Survey extends Extent {
  /** The part of the band that matters. Absent if none does. */
  readonly band?: Band | undefined;
  /** The largest modulus of the spectrum. */
  readonly peak: number;
  /** About how much a change in the pulse grows on its way to q. */
  readonly gain: number;
  /** A rough size of q. */
  readonly height: number;
  /** How far q may be off for what was cut from the band, or lies beyond the times surveyed. */
  readonly unseen: number;
}

function moduliOf({ re, im }: ComplexArray, factor = 1): Float64Array {
  const moduli = new Float64Array(re.length);
  for (let k = 0; k < re.length; k++) moduli[k] = factor * modulus(re[k], im[k]);
  return moduli;
}

function largest(list: Float64Array): number {
  let most = 0;
  for (let k = 0; k < list.length; k++) most = Math.max(most, list[k]);
  return most;
}

/** Near a modulus of 1, a change counts 1 / (1 - modulus^2) times. Each soliton filters it, and may add as much again. */
function gainOf({ isBounded, states }: Spectrum, moduli: Float64Array): number {
  let [plain, weighted] = [0, 0];
  for (let k = 0; isBounded && k < moduli.length; k++) {
    plain += moduli[k];
    weighted += moduli[k] / (1 - moduli[k] ** 2);
  }
  return (1 + states.length) * (plain > 0 ? weighted / plain : 1);
}

/** Cuts off each end of the band as far as it adds at most `allowed` to the pulse. `cut` is what both ends added. */
function trim({ from, to }: Band, moduli: Float64Array, allowed: number): { band?: Band; cut: number } {
  const cell = (to - from) / moduli.length;
  let [first, end, low, high] = [0, moduli.length, 0, 0];
  const part = (k: number): number => (moduli[k] * cell) / Math.PI;
  while (first < end && low + part(first) <= allowed) low += part(first++);
  while (first < end && high + part(end - 1) <= allowed) high += part(--end);
  if (first === end) return { cut: low + high };
  // A cell is kept at each side, since the spectrum may rise anywhere between two samples.
  const band = { from: from + Math.max(0, first - 1) * cell, to: to - Math.max(0, moduli.length - end - 1) * cell };
  return { band, cut: low + high };
}

/** What one grid on the band shows. */
interface Look {
  readonly band: Band;
  /** Of the spectrum. */
  readonly moduli: Float64Array;
  readonly peak: number;
  /** The moduli of the pulse. Entry k is at the time (last - k) step. */
  readonly envelope: Float64Array;
  readonly last: number;
  readonly step: number;
  readonly top: number;
  /** How far the pulse may be off because the grid is too coarse. */
  readonly aliased: number;
}

async function look(job: Job, spectrum: Spectrum, band: Band, points: number): Promise<Look> {
  const width = band.to - band.from;
  const [step, last] = [Math.PI / (DENSITY * width), (DENSITY * points) / 2];
  const samples = await spectrum.sample(band, points);
  const pulse = await pulseOf(onHost(job), samples, DENSITY, last);
  const others = await spectrum.sample(band, points, SECOND_OFFSET);
  const gap = distance(pulse, await pulseOf(onHost(job), others, DENSITY, last, SECOND_OFFSET)) / step;
  const [moduli, envelope] = [moduliOf(samples), moduliOf(pulse, 1 / step)];
  const peak = await spectrum.peakNear(band, samples);
  // Both grids may have touched only the foot of a line.
  const missed = peak > 2 * largest(moduli) ? (peak * width) / (Math.PI * points) : 0;
  return { band, moduli, peak, envelope, last, step, top: largest(envelope), aliased: Math.max(gap, missed) };
}

/** The times between which the pulse reaches `level`, and how large it is outside any others. */
function extentOf({ envelope, last, step, top }: Look, level: number): Extent {
  const timeOf = (k: number): number => (last - k) * step;
  const placeOf = (t: number): number => Math.max(0, Math.ceil(last - t / step));
  let [latest, earliest] = [0, envelope.length - 1];
  while (envelope[latest] < Math.min(level, top)) latest++;
  while (envelope[earliest] < Math.min(level, top)) earliest--;
  return {
    from: timeOf(earliest + 1),
    to: timeOf(latest - 1),
    peakTime: timeOf(envelope.indexOf(top)),
    outside: (from, to) =>
      Math.max(largest(envelope.subarray(0, placeOf(to))), largest(envelope.subarray(placeOf(from)))),
  };
}

/** Doubles the points until two grids give one pulse, which shows that it lies within their period. */
export async function survey(job: Job, spectrum: Spectrum, isConstant: boolean): Promise<Survey> {
  const { signal, states, name } = spectrum;
  const wanted = signal.samples ? Math.max(FEWEST_FOR_SAMPLES, signal.samples.re.length) : FEWEST_FOR_FUNCTION;
  const fewest = Math.min(MOST_POINTS, powerOfTwoAtLeast(wanted));
  job.control.begin("surveying");
  for (let [band, points]: [Band, number] = [signal, fewest]; ; ) {
    const seen = await look(job, spectrum, band, points);
    const { moduli, peak, top, aliased } = seen;
    const gain = gainOf(spectrum, moduli);
    const height = Math.max(top / Math.max(1, peak), highestOf(states));
    const negligible = Math.max((SHARE * Math.min(job.tolerance, BULK) * height) / gain, ROUNDING * top);
    // A function that has been zero at every point so far may lie between them.
    const isHidden = top === 0 && !signal.samples && !isConstant;
    if ((aliased > negligible || isHidden) && points < MOST_POINTS) {
      points *= 2;
      continue;
    }
    // Only once the finest grid has found the rest of the band empty do the points move to a part of it.
    const part = aliased > negligible ? trim(band, moduli, ROUNDING * top).band : undefined;
    if (part && part.to - part.from < (band.to - band.from) / 2) {
      [band, points] = [part, fewest];
      continue;
    }

    if (isHidden) job.warn(`${name} is zero at all ${2 * points} points tried. If it lies between them, narrow band.`);
    if (aliased > Math.max(negligible, BULK * top)) {
      throw new InputError(
        `${name} varies too fast for ${points} points on band, which reach times up to ${figure(seen.last * seen.step)}. ` +
          "Narrow band, or move the signal nearer to t = 0.",
        name,
      );
    }
    const { band: kept, cut } = trim(band, moduli, negligible / 4);
    const extent = extentOf(seen, Math.max(negligible, 2 * aliased));
    return { ...extent, band: kept, peak, gain, height, unseen: gain * (aliased + cut) };
  }
}
