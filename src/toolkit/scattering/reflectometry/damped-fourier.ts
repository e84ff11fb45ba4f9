// The response of the layers in time: exact sections at damped frequencies, one FFT back, and Romberg where they are graded.
//
// It solves the forward problem of Rahman and Marklein, "Time-domain techniques for computation and reconstruction of
// one-dimensional profiles", in place of their march along characteristics.
import { InputError } from "../../../errors.js";
import { fourier } from "../../../numeric/fourier.js";
import { Romberg } from "../../../numeric/romberg.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Found, Job } from "../../tool.js";
import { BLOCK, Chain } from "./chain.js";
import { type Material, materialsOf } from "./material.js";
import { type Sections, sectionCount, sectionsOf, slabsOf } from "./panels.js";
import { type Pulse, pulseOf, type Series } from "./pulse.js";
import type { ReflectometryResult, Settings } from "./types.js";

const MOST_FIELD = 2 ** 22;
/** Sections times frequencies: what is refused, and what a further halving may take. */
const [MOST_WORK, MOST_REFINING] = [2 ** 31, 2 ** 28];
const MOST_SECTIONS = 2 ** 21;
/** Sections in a graded panel, before two resolutions that agree are believed. */
const FEWEST_PARTS = 4;
const ROMBERG_DEPTH = 5;
/** The misfit of the pulse is sampled, and its peak may lie between the points. */
const MISFIT_MARGIN = 3;

interface Line {
  readonly source: number;
  readonly load: number;
  readonly step: number;
  readonly count: number;
}

/**
 * The spectra of the reflected wave, the transmitted one and the field at each depth. They are real in time, so two
 * share a list, as x + iy. Frequencies beyond the output's Nyquist frequency are added to those that they alias to.
 */
async function spectraOf(job: Job, line: Line, sections: Sections, series: Series): Promise<ComplexArray[]> {
  const { R, L, G, C, marks } = sections;
  const { source, step } = line;
  const { period, damping, c } = series;
  const taps = [R.length, ...marks].map((place, k) => ({ place, output: k + 1 }));
  taps.sort((x, y) => y.place - x.place);
  const held = taps.map(() => [0, 1, 2].map(() => new Float64Array(BLOCK)));
  const spectra = Array.from({ length: Math.ceil((taps.length + 1) / 2) }, () => ({
    re: new Float64Array(period),
    im: new Float64Array(period),
  }));
  const add = (output: number, k: number, re: number, im: number): void => {
    const list = spectra[output >> 1];
    const isOdd = output & 1;
    list.re[k & (period - 1)] += isOdd ? -im : re;
    list.im[k & (period - 1)] += isOdd ? re : im;
    if (k === 0) return;
    list.re[-k & (period - 1)] += isOdd ? im : re;
    list.im[-k & (period - 1)] += isOdd ? re : -im;
  };

  // Impedances are in units of the source, and times in steps.
  const chain = new Chain(damping / period, (2 * Math.PI) / period);
  const { vRe, vIm, iRe, iIm, growth } = chain;
  for (let first = 0; first < c.re.length; first += BLOCK) {
    const count = Math.min(BLOCK, c.re.length - first);
    chain.start(line.load / source, first, count);
    for (let place = R.length, tap = 0; ; place--) {
      for (; taps[tap]?.place === place; tap++) {
        const [re, im, grown] = held[tap];
        re.set(vRe);
        im.set(vIm);
        grown.set(growth);
      }
      if (place % 1024 === 0) await job.control.checkpoint((first + count * (1 - place / R.length)) / c.re.length);
      if (place === 0) break;
      const j = place - 1;
      chain.cross(R[j] / source, L[j] / source / step, G[j] * source, (C[j] * source) / step);
    }
    for (let k = 0; k < count; k++) {
      // The incident wave is (V + I) / 2 and the reflected one (V - I) / 2. The factor makes the first the pulse.
      const x = (vRe[k] + iRe[k]) / 2;
      const y = (vIm[k] + iIm[k]) / 2;
      const incident = Math.hypot(x, y);
      const re = (c.re[first + k] * x + c.im[first + k] * y) / incident / incident;
      const im = (c.im[first + k] * x - c.re[first + k] * y) / incident / incident;
      add(0, first + k, (vRe[k] - x) * re - (vIm[k] - y) * im, (vRe[k] - x) * im + (vIm[k] - y) * re);
      for (let tap = 0; tap < taps.length; tap++) {
        const state = held[tap];
        const size = Math.exp(state[2][k] - growth[k]);
        const u = size * state[0][k];
        const v = size * state[1][k];
        add(taps[tap].output, first + k, u * re - v * im, u * im + v * re);
      }
    }
  }
  return spectra;
}

/** The outputs one after another, over the pulse's peak. */
async function respond(job: Job, line: Line, sections: Sections, series: Series): Promise<Float64Array> {
  const { count } = line;
  const { period, damping } = series;
  const outputs = sections.marks.length + 2;
  const found = new Float64Array(outputs * count);
  const undamping = new Float64Array(count).map((_, n) => period * Math.exp((damping * n) / period));
  for (const [pair, spectrum] of (await spectraOf(job, line, sections, series)).entries()) {
    const { re, im } = await fourier(job, spectrum, period, { inverse: true, wanted: count });
    for (const [part, list] of [re, im].slice(0, outputs - 2 * pair).entries()) {
      const start = (2 * pair + part) * count;
      for (let n = 0; n < count; n++) found[start + n] = list[n] * undamping[n];
    }
  }
  return found;
}

function largestGap(x: Float64Array, y?: Float64Array): number {
  let most = 0;
  for (let k = 0; k < x.length; k++) most = Math.max(most, Math.abs(x[k] - (y ? y[k] : 0)));
  return most;
}

function checkDepths(depths: Float64Array, count: number, { front, length }: Material): void {
  if (count * depths.length > MOST_FIELD) {
    throw new InputError(`count times depths is ${count * depths.length}, and the limit is ${MOST_FIELD}.`, "depths");
  }
  // The lengths may add up to a rounding less than the depth that was meant.
  const k = depths.findIndex((depth) => depth < 0 || depth > (front + length) * (1 + 1e-12));
  if (k < 0) return;
  const range = `0 to ${figure(front + length, 12)} m`;
  throw new InputError(`depths[${k}] is ${depths[k]}, outside the layers, which span ${range}.`, "depths");
}

function explainMisfit(job: Job, { misfit, start }: Pulse, isSampled: boolean): void {
  const share = (size: number): string => `${size.toExponential(0)} of its peak`;
  if (start >= misfit) {
    const message = `pulse does not start from rest: at t = 0 it is already ${share(start)}. Delay it.`;
    if (isSampled) job.warn(message);
    else job.advise(message);
  } else if (isSampled) {
    job.warn(`The samples of pulse are coarse or noisy: between them it is uncertain by about ${share(misfit)}.`);
  } else {
    job.advise(
      `pulse is resolved only to ${share(misfit)}: it has a jump or a corner, or is too quick for so long a record. ` +
        "Round its edges, as with erf or tanh.",
    );
  }
}

export async function dampedFourier(settings: Settings, job: Job): Promise<Found<ReflectometryResult>> {
  const { control, tolerance } = job;
  const { step, count, depths = new Float64Array(0) } = settings;
  const materials = materialsOf(settings.layers);
  const back = materials[materials.length - 1];
  checkDepths(depths, count, back);
  const source = settings.source ?? (await materials[0].impedanceAt(control, 0));
  const line = { source, load: settings.load ?? (await back.impedanceAt(control, 1)), step, count };

  control.begin("resolving the pulse");
  const pulse = await pulseOf(job, settings);
  const { series } = pulse;
  const frequencies = series.c.re.length;
  control.begin("resolving the layers");
  const top = (series.damping + 2 * Math.PI * frequencies) / (series.period * step);
  const slabs = await slabsOf(control, materials, depths, { top, tolerance });
  const isGraded = sectionCount(slabs, 2) > sectionCount(slabs, 1);
  const fewest = sectionCount(slabs, FEWEST_PARTS);
  if (fewest * frequencies > MOST_WORK) {
    throw new InputError(
      `The layers and depths make ${fewest} sections and the pulse needs ${frequencies} frequencies. The limit of their ` +
        "product is 2^31: take fewer layers, a shorter record or a slower pulse.",
      "layers",
    );
  }

  control.begin("crossing the layers");
  const coarsest = await sectionsOf(control, slabs, 1, depths.length);
  const romberg = new Romberg(ROMBERG_DEPTH);
  romberg.add(await respond(job, line, coarsest, series));
  const inTime = largestGap(romberg.best, await respond(job, line, coarsest, pulse.second));

  // Where a function cannot be resolved, the call fails anyway. Samples are followed as they are.
  const goal = Math.max(tolerance / 2, settings.pulse.samples ? 0 : pulse.misfit);
  let inDepth = isGraded ? Infinity : 0;
  for (let parts = 2; isGraded && (parts <= FEWEST_PARTS || inDepth > goal); parts *= 2) {
    const sections = sectionCount(slabs, parts);
    if (parts > FEWEST_PARTS && (sections > MOST_SECTIONS || sections * frequencies > MOST_REFINING)) break;
    control.begin(`crossing ${sections} sections`);
    romberg.add(await respond(job, line, await sectionsOf(control, slabs, parts, depths.length), series));
    const before = inDepth;
    inDepth = largestGap(romberg.best, romberg.before);
    // Only rounding is left, and more sections add to it.
    if (inDepth < 1e-11 && inDepth > before / 2) break;
  }

  const { best } = romberg;
  const ofPulse = MISFIT_MARGIN * pulse.misfit * Math.max(1, largestGap(best));
  if (ofPulse > tolerance / 4 && pulse.misfit > 1e-11) explainMisfit(job, pulse, settings.pulse.samples !== undefined);
  if (inDepth > Math.max(goal, tolerance, 1e-11)) {
    const message = `The graded layers are resolved only to ${inDepth.toExponential(1)}: they are too many wavelengths thick.`;
    if (job.binds) job.advise(message);
    else if (inDepth > ofPulse) job.fail(message);
  }

  const singular = slabs.reduce((sum, { unresolved }) => sum + unresolved, 0);
  if (singular > tolerance / 4) job.advise("A graded layer has a singularity.");

  const output = (index: number): Float64Array =>
    best.slice(index * count, (index + 1) * count).map((value) => value * pulse.peak);
  const field = new Float64Array(count * depths.length);
  for (let d = 0; d < depths.length; d++) {
    for (let n = 0; n < count; n++) field[n * depths.length + d] = best[(d + 2) * count + n] * pulse.peak;
  }
  const error = inTime + inDepth + ofPulse + singular;
  return { reflected: output(0), transmitted: output(1), field, shape: [count, depths.length], error };
}
