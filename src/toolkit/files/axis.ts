// The interval that a file's column of times, places or frequencies spans.
import { InputError } from "../../errors.js";
import { figure, quote } from "../../parameters/wording.js";
import type { FileSignal } from "../tool.js";

/** However few digits were written, a value may be off by no more than this share of a step. A lost row is off by half. */
const MOST_OFF = 0.3;
/** Repeated addition, as in `arange`, stays within this share of a step. */
const DRIFT = 1e-6;

const FREQUENCY_NAME = /^(?:f|xi|ξ|freq|frequency|frequencies|omega)(?![a-z])|hz\W*$/;

/** One unit in the last digit that was written, for the largest value. */
function roundingOf(axis: Float64Array): number {
  const largest = Math.max(Math.abs(axis[0]), Math.abs(axis[axis.length - 1]));
  let digits = 1;
  for (let k = 0; k < axis.length; k += 1 + (axis.length >> 10)) {
    while (digits < 17 && figure(axis[k], digits) !== axis[k]) digits++;
  }
  const inSingle = digits > 8 || axis.every((value) => Math.fround(value) === value);
  const written = 10 ** (Math.floor(Math.log10(largest)) + 1 - digits);
  // Single precision is also written with all the digits of a double.
  return Math.max(written, inSingle || digits === 8 ? 2 ** -22 * largest : 0);
}

/** Undefined if the file has no such column. One that is not equally spaced, to its digits, is refused. */
export function evenAxis({ axis, axisName }: FileSignal): [from: number, to: number] | undefined {
  if (!axis) return undefined;
  const last = axis.length - 1;
  const step = (axis[last] - axis[0]) / last;
  const allowed = Math.min(MOST_OFF * step, Math.max(DRIFT * step, roundingOf(axis)));
  if (axis.every((value, k) => Math.abs(value - axis[0] - k * step) <= allowed)) return [axis[0], axis[last]];
  let worst = 1;
  const oddness = (k: number): number => Math.abs(axis[k] - axis[k - 1] - step);
  for (let k = 2; k <= last; k++) if (oddness(k) > oddness(worst)) worst = k;
  throw new InputError(
    `The ${axisName ? `column ${axisName}` : "first column"} is not equally spaced: it goes from ${axis[worst - 1]} to ` +
      `${axis[worst]} at sample ${worst + 1}, and its mean step is ${figure(step, 6)}. Is a row missing?` +
      (axisName === undefined ? ' For real and imaginary parts, add the header "re,im".' : ""),
  );
}

/** As `evenAxis`, for a signal in time or space. A spectrum in its place would give numbers that mean nothing. */
export function intervalOf(signal: FileSignal): [from: number, to: number] | undefined {
  const { axisName = "" } = signal;
  if (!FREQUENCY_NAME.test(axisName)) return evenAxis(signal);
  throw new InputError(
    `The file's axis is ${quote(axisName)}, a frequency, and times or places are needed. If the values beside it are ` +
      "no spectrum, give the file to their own parameter, with an interval.",
  );
}
