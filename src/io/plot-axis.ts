// The range, ticks and labels of one axis of a chart.

export interface Axis {
  /** Where a value lies, from 0 at the start of the axis to 1 at its end. */
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

const MOST_TICKS = 7;

/** A log axis spans at most this many decades below its largest value, so that exact zeros do not stretch it. */
const MOST_DECADES = 20;

function labelOf(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(10));
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** An axis that holds [low, high], widened by `margin` of its length, or of a decade and then to whole decades. */
export function axisOf(low: number, high: number, log: boolean, margin: number): Axis {
  if (!(low <= high)) return axisOf(1, 1, log, margin);
  if (log) {
    const last = Math.ceil(Math.log10(high) + margin);
    const first = Math.min(last - 1, Math.max(last - MOST_DECADES, Math.floor(Math.log10(low))));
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
    ticks: multiples(step, start, end).map((value) => ({ value, label: labelOf(value) })),
  };
}
