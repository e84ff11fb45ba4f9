// The inverse nonlinear Fourier transform: layers at steps h, h/2, h/4, ..., solitons on top of each, and Romberg's
// extrapolation of the finished signal.
import type { Values } from "../../../engine/engine.js";
import { InputError } from "../../../errors.js";
import { Romberg } from "../../../numeric/romberg.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { UserFunction } from "../../function.js";
import { chooseWay } from "../../parameter.js";
import { signalOn } from "../../signal.js";
import type { Found, Job } from "../../tool.js";
import { complexZeros, distance, peakOf } from "./arrays.js";
import { assemble, roundingAt } from "./assemble.js";
import { type BoundState, highestOf, readBoundStates } from "./bound-states.js";
import { type Layers, layersOn, type Stripping } from "./layers.js";
import { bestOrder } from "./order.js";
import { horizonOf, Spectrum } from "./spectrum.js";
import { survey } from "./survey.js";
import type { InverseNftResult } from "./types.js";
import { type Chosen, chooseWindow, MOST_LAYERS } from "./window.js";

export interface InverseNftSettings {
  readonly equation: "focusing" | "defocusing";
  readonly t: Float64Array;
  readonly band?: [number, number];
  readonly b?: UserFunction;
  readonly reflection?: UserFunction;
  readonly boundStates?: Values;
  readonly normingConstants?: Values;
}

const [FEWEST_STEPS, MOST_STEPS] = [3, 11];
/** An error below this that does not fall with the step is noise. */
const NOISE = 1e-4;

const ADVICE = {
  window:
    "The radiation does not die out within reach, or its spectrum is noisy. " +
    "A jump at an end of band leaves tails like 1 / t: widen band, or taper the spectrum.",
  steep: "Strong radiation, with |reflection| near 1 or far above it, hangs on the last digits of its spectrum.",
  step: `The signal needs more than ${MOST_LAYERS} layers.`,
  solitons: "These solitons hang on the last digits of their boundStates and normingConstants.",
};
/** From this growth of rounding on, it is a likely cause of a miss. */
const STEEP = 1e4;

const split = (both: Float64Array): ComplexArray => ({
  re: both.subarray(0, both.length / 2),
  im: both.subarray(both.length / 2),
});

function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** At most the true max|q|: no signal has a bound state higher than that. */
const heightOf = (q: ComplexArray, states: readonly BoundState[]): number => Math.max(peakOf(q), highestOf(states));

async function solitonsAlone(
  job: Job,
  states: readonly BoundState[],
  t: Float64Array,
  unseen = 0,
): Promise<Found<InverseNftResult>> {
  if (states.length === 0) return { q: complexZeros(t.length), error: 0 };
  job.control.begin("adding solitons");
  const q = await assemble(job.control, undefined, states, t);
  const rounding = await roundingAt(job.control, undefined, states, t);
  job.advise(ADVICE.solitons);
  return { q, error: Number.EPSILON + (rounding + unseen) / heightOf(q, states) };
}

/** Halves the step until that changes q by less than the window leaves of the tolerance. */
async function extrapolate(
  job: Job,
  stripping: Stripping,
  chosen: Chosen,
  t: Float64Array,
  unseen: number,
): Promise<Found<InverseNftResult>> {
  const { states, isBounded } = stripping.spectrum;
  const { window, probes } = chosen;
  const cells = window.samples.re.length;
  const times = joined(t, probes);
  const romberg = new Romberg();
  let { layers, density } = chosen;
  // The solitons' own steps round alike whatever the layers, so the coarsest show it.
  const rounding = await roundingAt(job.control, layers, states, t);
  let [change, height, rest] = [Infinity, 0, 0];
  for (let steps = 1, setbacks = 0; ; steps++) {
    if (states.length > 0) job.control.begin("adding solitons");
    const q = await assemble(job.control, layers, states, times);
    romberg.add(joined(q.re, q.im));
    height = heightOf(split(romberg.best), states);
    // Times far from 0 are rounded on their way to the layers, alike at every step.
    rest =
      chosen.error + (unseen + rounding) / height + Math.PI * Number.EPSILON * (Math.abs(window.last - cells / 2) + 8);
    const earlier = change;
    if (romberg.before) change = distance(split(romberg.best), split(romberg.before)) / height;
    if (earlier < NOISE && !(change < earlier / 2)) setbacks++;
    const goal = rest < job.tolerance ? (job.tolerance - rest) / 2 : rest;
    if ((steps >= FEWEST_STEPS && change <= goal) || steps === MOST_STEPS || setbacks === 2) break;
    density *= 2;
    const isTooLong = density * cells > MOST_LAYERS;
    if (isTooLong && rest < job.tolerance) job.advise(ADVICE.step);
    const finer: Layers | undefined = isTooLong ? undefined : await layersOn(job, stripping, window, density);
    if (!finer) break;
    layers = finer;
  }

  const growth = isBounded ? 1 / (1 - stripping.peak ** 2) : stripping.peak ** 2;
  const error = change + rest;
  if (rounding / height > error / 4) job.advise(ADVICE.solitons);
  else if (growth > STEEP) job.advise(ADVICE.steep);
  else if (rest > Math.min(job.tolerance, error / 4)) job.advise(ADVICE.window);
  const { re, im } = split(romberg.best);
  return { q: { re: re.slice(0, t.length), im: im.slice(0, t.length) }, error };
}

export async function invert(settings: InverseNftSettings, job: Job): Promise<Found<InverseNftResult>> {
  const { equation, t, band, b, reflection } = settings;
  const byHeight = readBoundStates(settings.boundStates, settings.normingConstants);
  if (equation === "defocusing" && byHeight.length > 0) {
    throw new InputError("The defocusing equation has no boundStates.", "boundStates");
  }
  const states = await bestOrder(job.control, byHeight, t, job.tolerance);
  const given = b ?? reflection;
  if (!given) {
    if (band) throw new InputError("band is the range of b or reflection, and neither is given.", "band");
    if (!settings.boundStates) throw new InputError("inverseNft needs b, reflection or boundStates.", "b");
    return solitonsAlone(job, states, t);
  }
  const name = chooseWay<"b" | "reflection">("inverseNft", settings, ["b"], ["reflection"]);
  if (!band) throw new InputError(`${name} needs band too.`, "band");

  const spectrum = new Spectrum(name, equation === "focusing" ? 1 : -1, await signalOn(job, given, band), states, job);
  const horizon = given.samples ? horizonOf(spectrum.signal, given.samples.re.length) : Infinity;
  if (t.some((time) => Math.abs(time) > horizon)) {
    job.warn(
      `The samples of ${name} resolve only |t| < ${figure(horizon)}, and t goes beyond that. Radiation out there has ` +
        `the same samples as radiation a multiple of ${figure(2 * horizon)} nearer to 0, and is taken as that.`,
    );
  }
  const found = await survey(job, spectrum, !given.samples && given.constant !== undefined);
  if (!found.band) return solitonsAlone(job, states, t, found.unseen);
  const stripping = { spectrum, peak: found.peak, goal: Math.min(job.tolerance, 1e-6) / (100 * found.gain) };
  const chosen = await chooseWindow(job, stripping, found, found.band, t);
  if (chosen) return extrapolate(job, stripping, chosen, t, found.unseen);
  job.advise(ADVICE.steep);
  return { q: { re: t.map(() => Number.NaN), im: t.map(() => Number.NaN) }, error: Infinity };
}
