// Cuts an interval into panels on which a potential is smooth. Romberg needs that: with a jump inside a cell, two
// resolutions agree exactly as often as not, and a spike between the midpoints is seen by neither.
import type { Control } from "../../../control.js";
import { Lagrange } from "../../../numeric/lagrange.js";
import { spaced } from "../../lists.js";
import { midpoints, type Signal } from "../../signal.js";
import type { Cells } from "./layers.js";

export interface Panels extends Cells {
  /** By how much the integral of the potential over each panel is uncertain. These add as squares. */
  readonly doubt: Float64Array;
  /** Each panel is smooth on so many equal parts: 1, or among rough samples its number of gaps. */
  readonly parts: Float64Array;
  /** A bound on the order of kappa, by which a change of the potential is judged. */
  readonly scale: number;
}

/** A function is first looked at in so many places. What lies wholly between two of them can be missed. */
const PROBES = 2 ** 16;
const NODES = 16;
/** In a panel: Chebyshev's nodes, and then the places where the polynomial through them is tested. */
const PLACES = Float64Array.from([
  ...Array.from({ length: NODES }, (_, k) => Math.sin((Math.PI * (k + 0.5)) / (2 * NODES)) ** 2),
  ...[0, 0.27, 0.49, 0.81, 1],
]);
/** A misfit below this share of the values is rounding. */
const SMOOTH = 2e-14;
/** A panel is one step if that changes the integral by less than this share of `scale`. */
const FLAT = 2e-17;
const [MOST_ROUNDS, MOST_PANELS] = [160, 2 ** 16];
/** Panels whose values are asked for at once. */
const BATCH = 2 ** 12;

type Span = readonly [from: number, to: number];

interface Panel {
  readonly from: number;
  readonly low: number;
  readonly high: number;
  readonly doubt: number;
  readonly parts: number;
}

/** Equally spaced values: the user's samples, or else PROBES of the function. */
class Probes {
  readonly peak: number;
  readonly scale: number;

  constructor(
    readonly places: Float64Array,
    readonly values: Float64Array,
  ) {
    const spacing = (places[places.length - 1] - places[0]) / (places.length - 1);
    let [peak, sum] = [0, 0];
    for (let k = 0; k < values.length; k++) {
      peak = Math.max(peak, Math.abs(values[k]));
      sum += Math.abs(values[k]);
    }
    this.peak = peak;
    this.scale = Math.min(Math.sqrt(peak), sum * spacing);
  }

  /** How many lie before x. */
  before(x: number): number {
    let [low, high] = [0, this.places.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.places[middle] < x) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const insetAt = (edge: number, width: number): number => Math.max(Number.EPSILON * Math.abs(edge), 2 ** -70 * width);

function rangeOf(...lists: Float64Array[]): Span {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      if (list[k] < low) low = list[k];
      if (list[k] > high) high = list[k];
    }
  }
  return [low, high];
}

class Cutter {
  readonly panels: Panel[] = [];
  /** Once cutting has to stop: how many spans are left. Their misfits may all err the same way. */
  leftOver = 0;
  private readonly lagrange = new Lagrange(PLACES.subarray(0, NODES));

  constructor(
    private readonly signal: Signal,
    private readonly probes: Probes,
  ) {}

  /** Keeps the span as a panel, or returns its halves. `values` are at PLACES. */
  judge(span: Span, values: Float64Array): Span[] {
    const { signal, probes, leftOver } = this;
    const [from, to] = span;
    const [first, end] = [probes.before(from), probes.before(to)];
    const [low, high] = rangeOf(values, probes.values.subarray(first, end));
    const [width, range, middle] = [to - from, high - low, (low + high) / 2];
    if (range * width <= FLAT * probes.scale) {
      this.panels.push({ from, low: middle, high: middle, doubt: (range * width) / 2, parts: 1 });
      return [];
    }
    // A place is rounded too: to its own size, or between samples to the size of the interval.
    const [left, right] = signal.samples ? [signal.from, signal.to] : span;
    const blur = Number.EPSILON * Math.max(Math.abs(left), Math.abs(right));
    const size = Math.max(-low, high, signal.samples ? probes.peak : probes.scale ** 2);
    const allowed = SMOOTH * size + (16 * blur * range) / width;
    const misfit = this.misfit(span, values, first, end, leftOver > 0 ? Infinity : allowed);
    // The extremes lie between the places that were looked at.
    const bounds = { low: low - range / 16, high: high + range / 16 };
    if (misfit <= allowed || leftOver > 0) {
      // A jump passes as rounding once its panel is a few roundings wide.
      const jump = misfit > SMOOTH * size + 1e-3 * range ? range / 2 : 0;
      const rough = width * (misfit > allowed ? Math.max(misfit, jump) * Math.sqrt(leftOver) : jump);
      this.panels.push({ from, ...bounds, doubt: (blur * range) / 4 + rough, parts: 1 });
      return [];
    }
    if (signal.samples && end - first <= NODES) {
      // Between two samples the interpolant is smooth, however rough they are.
      this.panels.push({ from, ...bounds, doubt: (blur * range) / 4, parts: end - first });
      return [];
    }
    const cut = signal.samples ? probes.places[(first + end) >> 1] : from + width / 2;
    return [
      [from, cut],
      [cut, to],
    ];
  }

  /** The largest distance of the tests and probes from the polynomial, or the first one that is above `enough`. */
  private misfit([from, to]: Span, values: Float64Array, first: number, end: number, enough: number): number {
    const { probes } = this;
    const base = values[0];
    const fit = this.lagrange.through(values.subarray(0, NODES).map((value) => value - base));
    let worst = 0;
    for (let k = NODES; k < PLACES.length; k++) worst = Math.max(worst, Math.abs(values[k] - base - fit(PLACES[k])));
    for (let k = first; k < end && worst <= enough; k++) {
      worst = Math.max(worst, Math.abs(probes.values[k] - base - fit((probes.places[k] - from) / (to - from))));
    }
    return worst;
  }
}

export async function panelsOf(control: Control, signal: Signal): Promise<Panels> {
  const { from, to, samples } = signal;
  const places = samples ? spaced(from, to, samples.re.length) : midpoints(signal, PROBES);
  const probes = new Probes(places, (samples ?? (await signal.at(places))).re);
  const cutter = new Cutter(signal, probes);
  let spans: Span[] = [[from, to]];
  for (let round = 1; spans.length > 0; round++) {
    const isLast = round === MOST_ROUNDS || cutter.panels.length + 2 * spans.length > MOST_PANELS;
    if (isLast && !samples) cutter.leftOver = spans.length;
    const halves: Span[] = [];
    for (let start = 0; start < spans.length; start += BATCH) {
      const batch = spans.slice(start, start + BATCH);
      const points = new Float64Array(batch.length * PLACES.length);
      for (const [index, [left, right]] of batch.entries()) {
        // The ends are tested from just inside, since a formula may have no value at a round number.
        const [least, most] = [left + insetAt(left, right - left), right - insetAt(right, right - left)];
        for (let k = 0; k < PLACES.length; k++) {
          points[index * PLACES.length + k] = Math.max(least, Math.min(most, left + (right - left) * PLACES[k]));
        }
      }
      const { re } = await signal.at(points);
      for (const [index, span] of batch.entries()) {
        halves.push(...cutter.judge(span, re.subarray(index * PLACES.length, (index + 1) * PLACES.length)));
        await control.checkpoint();
      }
    }
    spans = halves;
  }
  const panels = cutter.panels.sort((one, other) => one.from - other.from);
  const column = (name: keyof Panel): Float64Array => Float64Array.from(panels, (panel) => panel[name]);
  const edges = new Float64Array(panels.length + 1).fill(to);
  edges.set(column("from"));
  const [low, high, doubt, parts] = (["low", "high", "doubt", "parts"] as const).map(column);
  for (let k = 1; k < low.length; k++) {
    // A jump that falls between two panels may lie a rounding to either side.
    const jump = Math.max(0, low[k] - high[k - 1], low[k - 1] - high[k]);
    doubt[k] += jump * Number.EPSILON * Math.abs(edges[k]);
  }
  return { edges, low, high, doubt, parts, scale: probes.scale };
}
