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

/** The least and the greatest of the finite values. With none, the first is above the second. */
export function rangeOf(lists: readonly ArrayLike<number>[], onlyPositive = false): [low: number, high: number] {
  const floor = onlyPositive ? 0 : -Infinity;
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      const value = list[k];
      if (value < low && value > floor) low = value;
      if (value > high && value > floor && value < Infinity) high = value;
    }
  }
  return [low, high];
}

const ticksAt = (values: number[]): Axis["ticks"] =>
  values.filter(Number.isFinite).map((value) => ({ value, label: labelOf(value) }));

/** An axis that holds [low, high], widened at both ends by `margin` of its length. It has about `most` ticks or fewer. */
export function axisOf(low: number, high: number, spacing: Spacing, margin: number, most = MOST_TICKS): Axis {
  if (!(low <= high)) return axisOf(1, 1, spacing, margin, most);
  if (spacing === "log") {
    const [first, last] = decadesAround(Math.log10(low), Math.log10(high), margin);
    const powers = multiples(Math.ceil((last - first) / most), first, last);
    return {
      place: (value) => Math.max(0, (Math.log10(value) - first) / (last - first)),
      ticks: ticksAt(powers.map((power) => Number(`1e${power}`)).filter((value) => value > 0)),
    };
  }
  const reach = Math.max(-low, high);
  if (reach > 1e300 || (reach > 0 && reach < 1e-290)) {
    // The length of the axis would overflow, or its step underflow.
    const unit = reach > 1 ? 1e50 : 1e-50;
    const { place, ticks } = axisOf(low / unit, high / unit, "linear", margin, most);
    return { place: (value) => place(value / unit), ticks: ticksAt(ticks.map(({ value }) => value * unit)) };
  }
  const isFlat = high - low <= 1e-8 * Math.abs(high);
  const pad = isFlat ? Math.abs(high) / 10 || 1 : margin * (high - low);
  const [start, end] = [low - pad, high + pad];
  const decade = 10 ** Math.floor(Math.log10((end - start) / most));
  const step = decade * ([1, 2, 5].find((size) => size * decade * most >= end - start) ?? 10);
  return {
    place: (value) => (value - start) / (end - start),
    ticks: ticksAt(multiples(spacing === "whole" ? Math.max(1, step) : step, start, end)),
  };
}
