// Small operations on real or complex arrays on the host.
import type { ComplexArray } from "../types.js";
import type { Values } from "./engine.js";
import { dirtyArray } from "./spares.js";

/** Applies a function that is linear over the reals to the real and imaginary parts. */
export function mapParts(values: Values, fn: (part: Float64Array) => Float64Array): Values {
  return { re: fn(values.re), im: values.im && fn(values.im) };
}

/** A view of entries `start` to `end - 1`. */
export function subarray(values: Values, start: number, end: number): Values {
  return mapParts(values, (part) => part.subarray(start, end));
}

/** Rows of `length` numbers back to back, each cut or padded with zeros, in new arrays. Complex if any of them is. */
export function pack(rows: readonly Values[], length: number): Values {
  const plane = (part: "re" | "im"): Float64Array => {
    const packed = dirtyArray(rows.length * length);
    for (let r = 0; r < rows.length; r++) {
      const list = rows[r][part];
      const given = Math.min(length, list?.length ?? 0);
      if (list) packed.set(given < list.length ? list.subarray(0, given) : list, r * length);
      if (given < length) packed.fill(0, r * length + given, (r + 1) * length);
    }
    return packed;
  };
  return { re: plane("re"), im: rows.some((row) => row.im) ? plane("im") : undefined };
}

/** `x + factor * y`, as long as the longer of them. */
export function addMultiple(x: Values, factor: number, y: Values): Values {
  const length = Math.max(x.re.length, y.re.length);
  const part = (left: Float64Array | undefined, right: Float64Array | undefined): Float64Array => {
    const sum = new Float64Array(length);
    if (left) sum.set(left);
    if (right) for (let k = 0; k < right.length; k++) sum[k] += factor * right[k];
    return sum;
  };
  return { re: part(x.re, y.re), im: (x.im || y.im) && part(x.im, y.im) };
}

/** Turns `y` into `x - y`. It is as long as `x`, and complex if `x` is. */
export function subtractFrom(x: Values, y: Values): Values {
  const subtract = (left: Float64Array | undefined, right: Float64Array): void => {
    for (let k = 0; k < right.length; k++) right[k] = left ? left[k] - right[k] : -right[k];
  };
  subtract(x.re, y.re);
  if (y.im) subtract(x.im, y.im);
  return y;
}

export function scaled(values: Values, factor: number): Values {
  if (factor === 1) return values;
  return mapParts(values, (part) => {
    const product = new Float64Array(part.length);
    for (let k = 0; k < part.length; k++) product[k] = factor * part[k];
    return product;
  });
}

/** The conjugates, last first. */
export function reflected({ re, im }: Values): Values {
  return { re: re.slice().reverse(), im: im?.map((value) => -value).reverse() };
}

/** With `count` zeros in front, if that is positive. */
export function delayed(values: Values, count: number): Values {
  if (count <= 0) return values;
  return mapParts(values, (part) => {
    const longer = new Float64Array(count + part.length);
    longer.set(part, count);
    return longer;
  });
}

export function toComplex({ re, im }: Values): ComplexArray {
  return { re, im: im ?? new Float64Array(re.length) };
}

export function longest(rows: readonly Values[]): number {
  return rows.reduce((length, row) => Math.max(length, row.re.length), 0);
}

/** The sum of the distances between the entries of x and those in the same places of y. */
export function distanceInSum(x: Values, y: Values): number {
  let sum = 0;
  if (!x.im && !y.im) for (let k = 0; k < x.re.length; k++) sum += Math.abs(x.re[k] - y.re[k]);
  else {
    for (let k = 0; k < x.re.length; k++) {
      const re = x.re[k] - y.re[k];
      const im = (x.im ? x.im[k] : 0) - (y.im ? y.im[k] : 0);
      sum += Math.sqrt(re * re + im * im);
    }
  }
  return sum;
}
