// A user's function of one variable on an interval. Samples are equally spaced, with both ends included.

import { onHost, pause, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { inPieces } from "../engine/pieces.js";
import { powerOfTwoAtLeast } from "../engine/rows.js";
import { mapParts, toComplex } from "../engine/values.js";
import { InputError } from "../errors.js";
import { highestDifferences, interpolateAt, LOCAL_ERROR, STENCIL } from "../numeric/equispaced.js";
import { peakOf } from "../numeric/peak.js";
import type { UserFunction } from "./function.js";
import type { Job } from "./tool.js";

export interface Signal {
  readonly from: number;
  readonly to: number;
  /** Present if it was given by samples. */
  readonly samples?: Values;
  /** Its values at points of the interval. */
  at(points: Float64Array): Promise<Values>;
}

/** The middles of `cells` equal cells. */
export function midpoints({ from, to }: Pick<Signal, "from" | "to">, cells: number): Float64Array {
  const points = new Float64Array(cells);
  for (let k = 0; k < cells; k++) points[k] = from + ((to - from) * (k + 0.5)) / cells;
  return points;
}

/** A band-limited signal is refined so many times by FFT. A stencil of this width is then exact to rounding. */
const [REFINEMENT, WIDE_STENCIL] = [4, 32];
/** Shares of the peak below this are rounding. */
const ROUNDING = 1e-14;

const modulusAt = ({ re, im }: Values, k: number): number => (im ? Math.hypot(re[k], im[k]) : Math.abs(re[k]));

/** The trigonometric interpolant at REFINEMENT points a sample, from place -WIDE_STENCIL on, and what its top modes add up to. */
function refine(job: Job, samples: Values): Promise<{ fine: Values; tail: number }> {
  const host = onHost(job);
  const length = samples.re.length + 2 * WIDE_STENCIL;
  const size = powerOfTwoAtLeast(length);
  const padded = toComplex({ re: new Float64Array(size) });
  padded.re.set(samples.re, WIDE_STENCIL);
  if (samples.im) padded.im.set(samples.im, WIDE_STENCIL);
  return withSpace(host, padded, 1, async (space) => {
    const rows = space.dirtyRows(size);
    const transform = async (inverse: boolean): Promise<Values> => {
      host.engine.write(rows, padded);
      host.engine.fft(rows, inverse);
      await pause(host);
      return (await host.engine.read(rows))[0];
    };
    const spectrum = toComplex(await transform(false));
    let tail = 0;
    for (let k = (31 * size) / 64; k < (33 * size) / 64; k++) tail += modulusAt(spectrum, k) / size;
    const fine = mapParts(samples, () => new Float64Array(REFINEMENT * length));
    for (let shift = 0; shift < REFINEMENT; shift++) {
      await inPieces(size, job.control, (start, end) => {
        for (let k = start; k < end; k++) {
          const angle = (2 * Math.PI * shift * (k < size / 2 ? k : k - size)) / (REFINEMENT * size);
          // The highest mode stands for both signs, which keeps real samples real.
          const [cos, sin] = [Math.cos(angle), k === size / 2 ? 0 : Math.sin(angle)];
          padded.re[k] = spectrum.re[k] * cos - spectrum.im[k] * sin;
          padded.im[k] = spectrum.re[k] * sin + spectrum.im[k] * cos;
        }
      });
      const shifted = toComplex(await transform(true));
      for (let k = 0; k < length; k++) {
        fine.re[REFINEMENT * k + shift] = shifted.re[k];
        if (fine.im) fine.im[REFINEMENT * k + shift] = shifted.im[k];
      }
    }
    return { fine, tail };
  });
}

/** Samples are interpolated by FFT if their ends have died out, and else by local polynomials. Coarse ones get a warning. */
export async function signalOn(
  job: Job,
  given: UserFunction,
  [from, to]: readonly [number, number],
  { mayBeCutOff = false } = {},
): Promise<Signal> {
  const { name, samples } = given;
  if (!samples) return { from, to, at: (points) => given.at(job.control, points) };
  const { length } = samples.re;
  if (samples.shape?.every((side) => side < length)) {
    throw new InputError(`${name} must be one list of samples, not an array of shape [${samples.shape}].`, name);
  }
  if (length < 2) throw new InputError(`${name} needs at least two samples: one at each end.`, name);

  const peak = Math.max(peakOf(samples.re), peakOf(samples.im));
  const ends = Math.max(modulusAt(samples, 0), modulusAt(samples, length - 1));
  const local = LOCAL_ERROR * peakOf(highestDifferences(samples));
  const refined = local > Math.max(ends, ROUNDING * peak) ? await refine(job, samples) : undefined;
  const doubt = refined ? refined.tail : length > STENCIL ? local : local / LOCAL_ERROR;
  const share = (size: number): string => `${(size / peak).toExponential(0)} of its peak`;
  const noticeable = Math.max(job.tolerance, ROUNDING) * peak;
  if (doubt > noticeable) {
    job.warn(
      `The samples of ${name} are coarse or noisy: between them it is uncertain by about ${share(doubt)}. ` +
        "error does not count that.",
    );
  }
  if (ends > noticeable && !mayBeCutOff) {
    job.warn(`The samples of ${name} are cut off: at an end it is still ${share(ends)}. It is taken as zero outside.`);
  }

  const [values, density, margin, stencil] = refined
    ? [refined.fine, REFINEMENT, WIDE_STENCIL, WIDE_STENCIL]
    : [samples, 1, 0, STENCIL];
  const at = async (points: Float64Array): Promise<Values> => {
    const found = mapParts(values, () => new Float64Array(points.length));
    await inPieces(points.length, job.control, (start, end) => {
      const places = points.slice(start, end);
      for (let k = 0; k < places.length; k++) {
        places[k] = density * (margin + ((places[k] - from) / (to - from)) * (length - 1));
      }
      found.re.set(interpolateAt(values.re, places, stencil), start);
      if (values.im) found.im?.set(interpolateAt(values.im, places, stencil), start);
    });
    return found;
  };
  return { from, to, samples, at };
}
