// Curves that can be drawn over any range without aliasing: each column of pixels gets the least and greatest value in it.
import { type ChebyshevGrid, type CircleGrid, REACH } from "../../poly/grid.js";

/** Per column: its centre, and the range of the curve within it, which is NaN where the curve is not defined. */
export interface Envelope {
  x: Float64Array;
  low: Float64Array;
  high: Float64Array;
}

export interface Trace {
  label: string;
  envelope(from: number, to: number, columns: number): Envelope;
}

/** Takes a polynomial's value, and the place on the axis where it has that value. */
type Reader<Out> = (re: number, im: number, place: number) => Out;

/** A polynomial along the axis of a plot. */
export interface Sampled {
  /** Shows `visit` the values on [from, to], finely enough to miss no ripple. */
  scan(from: number, to: number, visit: Reader<void>): void;
  at(place: number, visit: Reader<void>): void;
}

/** A column with few samples in it is filled in with this many steps. */
const COLUMN_STEPS = 4;

/** A function may ripple far faster than a polynomial that fits it badly. It is read at this many more places a column. */
const FUNCTION_PLACES = 64;

/** Several times as quick as Math.hypot. */
export const modulus = (re: number, im: number): number => Math.sqrt(re * re + im * im);

function traceOf(label: string, scan: (from: number, to: number, visit: (value: number) => void) => void): Trace {
  return {
    label,
    envelope(from, to, columns) {
      const width = (to - from) / columns;
      const x = Float64Array.from({ length: columns }, (_, column) => from + (column + 0.5) * width);
      const low = new Float64Array(columns).fill(Infinity);
      const high = new Float64Array(columns).fill(-Infinity);
      let column = 0;
      const visit = (value: number): void => {
        if (value < low[column]) low[column] = value;
        if (value > high[column]) high[column] = value;
      };
      for (; column < columns; column++) {
        scan(from + column * width, column === columns - 1 ? to : from + (column + 1) * width, visit);
        if (low[column] > high[column]) low[column] = high[column] = Number.NaN;
      }
      return { x, low, high };
    },
  };
}

/** Calls `sample` for each whole number in [from, to], and `between` at evenly spaced points, ends included. */
function walk(from: number, to: number, sample: (index: number) => void, between: (position: number) => void): void {
  if (from > to) return;
  for (let index = Math.ceil(from); index <= to; index++) sample(index);
  const steps = to - from > 16 ? 1 : Math.max(COLUMN_STEPS, Math.ceil(COLUMN_STEPS * (to - from)));
  for (let step = 0; step <= steps; step++) between(from + ((to - from) * step) / steps);
}

/** A polynomial of definite parity (0 even, 1 odd) over x in [-1, 1]. */
export function onInterval(grid: ChebyshevGrid, parity: number): Sampled {
  const positionOf = (x: number): number => Math.asin(Math.min(1, x)) / grid.step - 0.5;
  const angleOf = (position: number): number => (position + 0.5) * grid.step;
  return {
    scan(from, to, visit) {
      for (const side of [1, -1]) {
        const [near, far] = side > 0 ? [from, to] : [-to, -from];
        if (far < 0 || near > 1) continue;
        const sign = parity ? side : 1;
        const show = (value: number, position: number): void =>
          visit(sign * value, 0, side * Math.sin(angleOf(position)));
        walk(
          positionOf(Math.max(0, near)),
          positionOf(far),
          (index) => show(grid.padded[REACH + index], index),
          (position) => show(grid.at(angleOf(position)), position),
        );
      }
    },
    at: (x, visit) => visit((parity && x < 0 ? -1 : 1) * grid.at(Math.asin(Math.abs(x))), 0, x),
  };
}

/** z^lowestPower p(z) at z = exp(i t), over t in [-pi, pi]. */
export function onCircle(grid: CircleGrid, lowestPower: number): Sampled {
  const { count, step, padded } = grid;
  const turns = grid.centre + lowestPower;
  const wrap = (position: number): number => (position < 0 ? position + count : position);
  const show = (re: number, im: number, t: number, visit: Reader<void>): void => {
    const [cos, sin] = turns === 0 ? [1, 0] : [Math.cos(turns * t), Math.sin(turns * t)];
    visit(re * cos - im * sin, re * sin + im * cos, t);
  };
  const at = (t: number, visit: Reader<void>): void => {
    const angle = wrap(t / step) * step;
    show(grid.at("re", angle), grid.at("im", angle), t, visit);
  };
  return {
    scan: (from, to, visit) =>
      walk(
        Math.max(-Math.PI, from) / step,
        Math.min(Math.PI, to) / step,
        (index) => show(padded.re[REACH + wrap(index)], padded.im[REACH + wrap(index)], index * step, visit),
        (position) => at(position * step, visit),
      ),
    at,
  };
}

export function polynomialTrace(label: string, polynomial: Sampled, read: Reader<number>): Trace {
  return traceOf(label, (from, to, visit) => polynomial.scan(from, to, (re, im, place) => visit(read(re, im, place))));
}

/** Where `read` also evaluates a function. That is read at its `marks` too: cusps, and the ends of intervals. */
export function functionTrace(label: string, polynomial: Sampled, read: Reader<number>, marks: number[]): Trace {
  return traceOf(label, (from, to, visit) => {
    const show: Reader<void> = (re, im, place) => visit(read(re, im, place));
    polynomial.scan(from, to, show);
    // Uneven spacing keeps a periodic function from hiding between the places.
    for (let k = 1; k < FUNCTION_PLACES; k++) polynomial.at(from + (to - from) * (k / FUNCTION_PLACES) ** 1.5, show);
    for (const mark of marks) if (mark >= from && mark <= to) polynomial.at(mark, show);
  });
}

/** The entries from 0 to `last` against their index, with straight lines between them. */
export function listTrace(label: string, last: number, entry: (index: number) => number): Trace {
  return traceOf(label, (from, to, visit) =>
    walk(
      Math.max(0, from),
      Math.min(last, to),
      (index) => visit(entry(index)),
      (position) => {
        const index = Math.min(last, Math.floor(position));
        visit(entry(index) + (position - index) * (entry(Math.min(last, index + 1)) - entry(index)));
      },
    ),
  );
}
