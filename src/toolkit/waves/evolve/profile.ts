// One member of `initial` as a function that can be asked anywhere, whether it came as a formula or as samples.
import { onHost } from "../../../engine/context.js";
import type { Values } from "../../../engine/engine.js";
import { InputError } from "../../../errors.js";
import { onUnitCircle } from "../../../numeric/nonuniform-fft.js";
import type { Sampled, UserFunction } from "../../function.js";
import { spaced } from "../../lists.js";
import { signalOn } from "../../signal.js";
import type { Job } from "../../tool.js";
import { rampAt, type Span } from "./ramp.js";
import { gridOn, interpolant, tailsOf, wrapped } from "./spectrum.js";

export interface Profile {
  /** For messages: `initial`, or `initial[3]`. */
  readonly label: string;
  /** Where its samples are, if it has any. */
  readonly nodes?: Float64Array;
  at(points: Float64Array): Promise<Values>;
}

export const refusal = (message: string): InputError => new InputError(message, "initial");

/** Adds `sign` times the ramp that goes from the first of `ends` to the last. */
export function addRamp(values: Values, sign: number, ends: Values, ramp: Float64Array): Values {
  const add = (part: Float64Array, levels: Float64Array): Float64Array => {
    const [left, right] = [levels[0], levels[levels.length - 1]];
    return part.map((value, j) => value + sign * (left + (right - left) * ramp[j]));
  };
  const im = ends.im ? add(values.im ?? new Float64Array(ramp.length), ends.im) : values.im;
  return { re: add(values.re, ends.re), im };
}

/** Less their ramp, the samples vanish at both ends, as interpolation by FFT needs. */
async function fromSamplesOnLine(job: Job, { samples, interval }: Sampled, label: string): Promise<Profile> {
  if (!interval) throw refusal(`On the line, the samples of ${label} need from and to: { values, from, to }.`);
  const [from, to] = interval;
  const nodes = spaced(from, to, samples.re.length);
  const rest = { ...samples, ...addRamp(samples, -1, samples, rampAt({ from, to }, nodes)) };
  const signal = await signalOn(job, { name: "initial", samples: rest }, interval, { mayBeCutOff: true });
  const at = async (points: Float64Array): Promise<Values> => {
    const within = points.map((x) => Math.max(from, Math.min(to, x)));
    return addRamp(await signal.at(within), 1, samples, rampAt({ from, to }, within));
  };
  return { label, nodes, at };
}

async function fromPeriodicSamples(job: Job, given: Sampled, label: string, period: Span): Promise<Profile> {
  const { samples, interval } = given;
  const { length } = samples.re;
  if (interval) throw refusal(`With period, the samples of ${label} span it: give { values }, with no from or to.`);
  if (samples.shape?.every((side) => side < length)) {
    throw refusal(`${label} must be one list of samples, not an array of shape [${samples.shape}].`);
  }
  const transform = await onUnitCircle(onHost(job), [samples]);
  const angles = samples.re.map((_, k) => (-2 * Math.PI * (2 * k > length ? k - length : k)) / length);
  const spectra = await transform(angles);
  const doubt = tailsOf(spectra[0])[Math.max(1, Math.floor((15 * length) / 32))];
  if (doubt > job.tolerance) {
    job.warn(
      `The samples of ${label} are coarse or noisy, or repeat the left end on the right: between them it is ` +
        `uncertain by about ${doubt.toExponential(0)}. error does not count that.`,
    );
  }
  const values = await interpolant(job, period, spectra);
  const at = async (points: Float64Array): Promise<Values> => {
    const [found] = await values(points);
    return samples.im ? found : { re: found.re };
  };
  return { label, nodes: gridOn(period, length), at };
}

export async function profileOf(job: Job, given: UserFunction, label: string, period?: Span): Promise<Profile> {
  if (given.samples) {
    return period ? fromPeriodicSamples(job, given, label, period) : fromSamplesOnLine(job, given, label);
  }
  if (!period) return { label, at: (points) => given.at(job.control, points) };
  const wrap = (x: number): number => wrapped(period, x);
  return { label, at: (points) => given.at(job.control, points.map(wrap)) };
}
