// The engines' batched FFT, for callers' own data.
import { Control } from "../control.js";
import { upload, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { powerOfTwoAtLeast } from "../engine/rows.js";
import type { Scheduler } from "../engine/scheduler.js";
import { subarray, toComplex } from "../engine/values.js";
import { InputError } from "../errors.js";
import { readComplex, readInteger } from "../parameters/numbers.js";
import { scaleInPlace } from "../poly/chebyshev.js";
import { wrongOnGpu } from "../qsp/spot-check.js";
import type { ComplexArray, ComplexInput, ControlOptions } from "../types.js";

const MOST_NUMBERS = 2 ** 26;

export interface FftOptions extends ControlOptions {
  /** The length of each transform, a power of two. The data holds whole rows of it. Default: all the data. */
  length?: number;
  /** Forward is sum x_j exp(-2 pi i j k / n). The inverse divides by n. */
  inverse?: boolean;
}

export function fft(scheduler: Scheduler, input: ComplexInput, options: FftOptions): Promise<ComplexArray> {
  const data = toComplex(readComplex(input, "data", MOST_NUMBERS - 1));
  const length = readInteger(options.length ?? data.re.length, "length", 1);
  const count = data.re.length / length;
  if (length !== powerOfTwoAtLeast(length) || !Number.isInteger(count)) {
    throw new InputError(`The length must be a power of two that divides ${data.re.length}, not ${length}.`, "length");
  }
  const { inverse = false } = options;
  if (typeof inverse !== "boolean") throw new InputError("inverse must be true or false.", "inverse");
  const rowsOf = (values: Values): ComplexArray[] =>
    Array.from({ length: count }, (_, row) => toComplex(subarray(values, row * length, (row + 1) * length)));

  return scheduler.run({ length, count, autoOnHost: true }, new Control(options), (context) =>
    withSpace(context, data, count, async (space) => {
      const { engine, host } = context;
      // A GPU has the exponent range of f32, so there each row goes in at a size near 1.
      const inputs = engine === host ? [] : rowsOf(data);
      const units = inputs.map(magnitude);
      for (const [row, unit] of units.entries()) scaleRow(inputs[row], 1 / unit);
      const rows = upload(space, data);
      engine.fft(rows, inverse);
      const output = toComplex((await engine.read(rows))[0]);
      for (const [row, y] of (engine === host ? [] : rowsOf(output)).entries()) {
        const error = inverse ? mismatch(y, inputs[row]) : mismatch(inputs[row], y) / Math.sqrt(length);
        if (!(error <= 1e-11)) throw wrongOnGpu(error);
        scaleRow(y, units[row]);
      }
      if (output.re.every(Number.isFinite) && output.im.every(Number.isFinite)) return output;
      throw new InputError("The transform of this data overflows Float64.", "data");
    }),
  );
}

function scaleRow({ re, im }: ComplexArray, factor: number): void {
  scaleInPlace(re, factor);
  scaleInPlace(im, factor);
}

/** A power of two near the largest entry. */
function magnitude({ re, im }: ComplexArray): number {
  const largest = re.reduce((most, x, k) => Math.max(most, Math.abs(x), Math.abs(im[k])), 2 ** -1000);
  return 2 ** Math.floor(Math.log2(largest));
}

/** How far one entry of `signal` is from the sum over all of `spectrum` that defines it. */
function mismatch(signal: ComplexArray, spectrum: ComplexArray): number {
  const n = signal.re.length;
  let [re, im] = [0, 0];
  for (let k = 0; k < n; k++) {
    const angle = (2 * Math.PI * k) / n;
    re += spectrum.re[k] * Math.cos(angle) - spectrum.im[k] * Math.sin(angle);
    im += spectrum.re[k] * Math.sin(angle) + spectrum.im[k] * Math.cos(angle);
  }
  return Math.hypot(re / n - signal.re[1 % n], im / n - signal.im[1 % n]);
}
