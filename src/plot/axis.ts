// The range, ticks and labels of one axis of a chart.

export interface Axis {
  /** Where a value lies, from 0 at the start of the axis to 1 at its end. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

const MOST_TICKS = 7;

/** A log axis spans at most this many decades below its largest value, so that exact zeros do not stretch it. */
const MOST_DECADES = 24;

function labelOf(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(10));
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** Whole decades that hold the powers of ten from `low` to `high`, with `margin` of their span to spare at both ends. */
export function decadesAround(low: number, high: number, margin: number): [first: number, last: number] {
  const spare = margin * Math.max(1, Math.min(MOST_DECADES, high - low));
  const last = Math.ceil(high + spare);
  return [Math.min(last - 1, Math.max(last - MOST_DECADES, Math.floor(low - spare))), last];
}

/** `whole` is linear, with ticks at whole numbers only. */
export type Spacing = "linear" | "whole" | "log";

/** An axis that holds [low, high], widened at both ends by `margin` of its length. */
export function axisOf(low: number, high: number, spacing: Spacing, margin: number): Axis {
  if (!(low <= high)) return axisOf(1, 1, spacing, margin);
  if (spacing === "log") {
    const [first, last] = decadesAround(Math.log10(low), Math.log10(high), margin);
    const powers = multiples(Math.ceil((last - first) / MOST_TICKS), first, last);
    return {
      place: (value) => Math.max(0, (Math.log10(value) - first) / (last - first)),
      ticks: powers.map((power) => ({ value: 10 ** power, label: labelOf(Number(`1e${power}`)) })),
    };
  }
  const isFlat = high - low <= 1e-8 * Math.abs(high);
  const pad = isFlat ? Math.abs(high) / 10 || 1 : margin * (high - low);
  const [start, end] = [low - pad, high + pad];
  const decade = 10 ** Math.floor(Math.log10((end - start) / MOST_TICKS));
  const step = decade * ([1, 2, 5].find((size) => size * decade * MOST_TICKS >= end - start) ?? 10);
  return {
    place: (value) => (value - start) / (end - start),
    ticks: multiples(spacing === "whole" ? Math.max(1, step) : step, start, end).map((value) => ({
      value,
      label: labelOf(value),
    })),
  };
}
