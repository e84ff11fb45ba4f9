// The terms that real QSP cannot produce: those of the other parity, and imaginary parts.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { chebyshevPeak } from "../poly/peak.js";
import { isRounding, LARGEST_ADVISED, toleranceFor } from "./noise.js";

/** Chebyshev coefficients, of which the real ones of `parity` are kept. */
export interface Terms {
  readonly re: Float64Array;
  readonly im: Float64Array | undefined;
  readonly parity: number;
}

/** The place of the largest coefficient among `first`, `first + step`, ... */
function largestAmong(list: Float64Array, first: number, step: number): number {
  let largest = first;
  for (let k = first + step; k < list.length; k += step) if (Math.abs(list[k]) > Math.abs(list[largest])) largest = k;
  return largest;
}

/** The sup norm of those terms, or Infinity where one coefficient shows at once that they are no noise. */
async function sizeOf(
  list: Float64Array,
  first: number,
  step: number,
  most: number,
  control: Control,
): Promise<number> {
  const largest = Math.abs(list[largestAmong(list, first, step)] ?? 0);
  if (largest === 0) return 0;
  if (largest > most) return Infinity;
  const part = new Float64Array(list.length);
  for (let k = first; k < part.length; k += step) part[k] = list[k];
  await control.checkpoint();
  return (await chebyshevPeak(part, control)).bound;
}

function largestTerm(list: Float64Array, first: number, step: number, unit = ""): string {
  const k = largestAmong(list, first, step);
  return `${Number(list[k].toPrecision(3))}${unit} T_${k}`;
}

/**
 * A bound on the terms that are left out. Throws if they are not rounding at this tolerance. `excess` finds how far the
 * rest passes 1, so that the tolerance advised covers that too.
 */
export async function boundStray(
  { re, im, parity }: Terms,
  tolerance: number,
  excess: () => Promise<number>,
  control: Control,
): Promise<number> {
  const most = Math.max(tolerance, LARGEST_ADVISED);
  const ofParity = await sizeOf(re, 1 - parity, 2, most, control);
  const imaginary = im ? await sizeOf(im, 0, 1, most, control) : 0;
  const stray = Math.hypot(ofParity, imaginary);
  if (isRounding({ stray }, tolerance)) return stray;

  const fault =
    im && imaginary >= ofParity
      ? `The polynomial is complex: it has imaginary terms (${largestTerm(im, 0, 1, "i")}), and QSP gives a real one.`
      : `The polynomial has mixed parity: it has even terms (${largestTerm(re, 0, 2)}) and odd ones ` +
        `(${largestTerm(re, 1, 2)}), and QSP needs one kind.`;
  const advice: string[] = [];
  if (stray <= LARGEST_ADVISED) {
    const over = await excess();
    const flag = toleranceFor({ stray, excess: over <= LARGEST_ADVISED ? over : 0 });
    advice.push(`If that is rounding noise, ${flag} drops it and counts it in the error. If not:`);
  }
  if (im && imaginary >= ofParity) {
    advice.push("Solve its real and imaginary parts apart. If the list is of powers of z, use GQSP (--gqsp).");
  } else {
    advice.push("Split it into its even and odd parts and solve each, or use GQSP (--gqsp).");
    advice.push("If the list holds the coefficients of one parity alone, say which with --parity.");
  }
  throw new InputError([fault, ...advice].join(" "));
}
