// Curves that can be drawn over any range without aliasing: each column of pixels gets the least and greatest value in it.
import { type ChebyshevGrid, type CircleGrid, REACH } from "../poly/grid.js";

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

/** Shows `visit` the curve's values on [from, to], finely enough to miss no ripple. */
type Scan = (from: number, to: number, visit: (value: number) => void) => void;

/** A column with few samples in it is filled in with this many steps. */
const COLUMN_STEPS = 4;

function traceOf(label: string, scan: Scan): Trace {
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
        scan(from + column * width, from + (column + 1) * width, visit);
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

/** A polynomial of definite parity (0 even, 1 odd) over x in [-1, 1], or `map` of its value and x. */
export function realTrace(
  label: string,
  grid: ChebyshevGrid,
  parity: number,
  map?: (value: number, x: number) => number,
): Trace {
  const positionOf = (x: number): number => Math.asin(Math.min(1, x)) / grid.step - 0.5;
  const angleOf = (position: number): number => (position + 0.5) * grid.step;
  return traceOf(label, (from, to, visit) => {
    for (const side of [1, -1]) {
      const [near, far] = side > 0 ? [from, to] : [-to, -from];
      if (far < 0 || near > 1) continue;
      const sign = parity ? side : 1;
      const show = (value: number, position: number): void =>
        visit(map ? map(sign * value, side * Math.sin(angleOf(position))) : sign * value);
      walk(
        positionOf(Math.max(0, near)),
        positionOf(far),
        (index) => show(grid.padded[REACH + index], index),
        (position) => show(grid.at(angleOf(position)), position),
      );
    }
  });
}

/** `map` of z^lowestPower p(z) at z = exp(i t), over t in [-pi, pi]. */
export function circleTrace(
  label: string,
  grid: CircleGrid,
  lowestPower: number,
  map: (re: number, im: number, t: number) => number,
): Trace {
  const { count, step, padded } = grid;
  const turns = grid.centre + lowestPower;
  const wrap = (position: number): number => (position < 0 ? position + count : position);
  return traceOf(label, (from, to, visit) => {
    const show = (re: number, im: number, t: number): void => {
      const [cos, sin] = turns === 0 ? [1, 0] : [Math.cos(turns * t), Math.sin(turns * t)];
      visit(map(re * cos - im * sin, re * sin + im * cos, t));
    };
    walk(
      Math.max(-Math.PI, from) / step,
      Math.min(Math.PI, to) / step,
      (index) => show(padded.re[REACH + wrap(index)], padded.im[REACH + wrap(index)], index * step),
      (position) => show(grid.at("re", wrap(position) * step), grid.at("im", wrap(position) * step), position * step),
    );
  });
}

/** A list against its index, with straight lines between entries. */
export function listTrace(label: string, list: ArrayLike<number>): Trace {
  const last = list.length - 1;
  return traceOf(label, (from, to, visit) =>
    walk(
      Math.max(0, from),
      Math.min(last, to),
      (index) => visit(list[index]),
      (position) => {
        const index = Math.min(last, Math.floor(position));
        visit(list[index] + (position - index) * (list[Math.min(last, index + 1)] - list[index]));
      },
    ),
  );
}
