// Curves of any length, cut to their range and thinned to what a chart can show.
import { rangeOf } from "./axis.js";
import { acrossOf, drawChart, type Line } from "./chart.js";
import type { Curves } from "./figure.js";
import { type Drawn, PLOT_WIDTH } from "./frame.js";

/** More markers than this would merge into a thick line. */
const MOST_MARKERS = PLOT_WIDTH / 2;

/** A line whose x rises or falls keeps fewer points than this. */
const MOST_POINTS = 12 * PLOT_WIDTH;

/** In an index list, a break in the line. */
const BREAK = -1;

/** The line at some indices. A fractional one lies on the straight stretch between two points. */
function pick(line: Line, indices: readonly number[]): Line {
  const from = (list: ArrayLike<number>): number[] =>
    indices.map((index) => {
      if (index === BREAK) return Number.NaN;
      const [k, share] = [Math.floor(index), index % 1];
      return share === 0 ? list[k] : (1 - share) * list[k] + share * list[k + 1];
    });
  return { ...line, x: from(line.x), y: from(line.y), ...(line.low && { low: from(line.low) }) };
}

/**
 * Of each stretch of points in one group, the first, the last, and those where one of `lists` is least or greatest.
 * A point in the group NaN is a gap. With a group for each column of pixels, the picture is that of all the points.
 *. Gives up beyond `most` points.
 */
function extremes(length: number, groupOf: (k: number) => number, lists: ArrayLike<number>[], most: number) {
  const kept: number[] = [];
  const [least, greatest] = [lists.map(() => 0), lists.map(() => 0)];
  let [group, first, last] = [Number.NaN, BREAK, BREAK];
  for (let k = 0; k <= length; k++) {
    const next = k < length ? groupOf(k) : Infinity;
    if (Number.isNaN(next)) continue;
    if (next !== group) {
      if (first !== BREAK) kept.push(...new Set([first, ...least, ...greatest, last].sort((a, b) => a - b)));
      if (kept.length > most) return undefined;
      // A gap inside a group is narrower than a pixel, and only those between groups are kept.
      if (k > last + 1) kept.push(BREAK);
      [group, first] = [next, k];
      least.fill(k);
      greatest.fill(k);
    }
    last = k;
    for (let j = 0; j < lists.length; j++) {
      const list = lists[j];
      if (list[k] < list[least[j]]) least[j] = k;
      else if (list[k] > list[greatest[j]]) greatest[j] = k;
    }
  }
  return kept;
}

/** `place` runs from 0 to 1 across the chart. All that lies beyond an end counts as one column. */
function thin(line: Line, place: (x: number) => number, yLog = false): Line {
  const { x, y, low } = line;
  const length = Math.min(x.length, y.length);
  const lists = low ? [y, low] : [y];
  const floor = yLog ? 0 : -Number.MAX_VALUE;
  const fits = (value: number): boolean => value >= floor && value < Infinity;
  const columnOf = (k: number): number =>
    Number.isFinite(x[k]) && fits(y[k]) && (!low || fits(low[k]))
      ? Math.max(-1, Math.min(PLOT_WIDTH + 1, Math.floor(PLOT_WIDTH * place(x[k]))))
      : Number.NaN;
  // A short line keeps every point. One whose x goes back and forth is thinned by index.
  const inBlocks = (size: number): number[] | undefined =>
    extremes(length, (k) => (Number.isNaN(columnOf(k)) ? Number.NaN : Math.floor(k / size)), [...lists, x], Infinity);
  const size = Math.ceil(length / (2 * PLOT_WIDTH));
  const kept = (size > 1 && extremes(length, columnOf, lists, MOST_POINTS)) || inBlocks(size);
  return pick(line, kept ?? []);
}

/** The part of a line between two values of x, cut where it crosses them. */
function clip(line: Line, from: number, to: number): Line {
  const { x } = line;
  const kept: number[] = [];
  for (let k = 0; k < x.length; k++) {
    kept.push(x[k] >= from && x[k] <= to ? k : BREAK);
    // A marker at a crossing would pass for a sample.
    if (line.style === "markers") continue;
    const crossings = [from, to].map((edge) => (edge - x[k]) / (x[k + 1] - x[k])).sort((a, b) => a - b);
    for (const share of crossings) if (share > 0 && share < 1) kept.push(k + share);
  }
  const part = pick(line, kept);
  // Rounding can put a crossing far off, where the line is much longer than the range.
  return { ...part, x: Array.from(part.x, (value) => Math.max(from, Math.min(to, value))) };
}

export function drawCurves(panel: Curves, top: number): Drawn {
  const given = rangeOf([panel.xRange ?? []], panel.xLog);
  const isGiven = given[0] < given[1];
  const places = panel.lines.map(({ x }) => x);
  const xRange = isGiven ? given : rangeOf(places, panel.xLog);
  const { place } = acrossOf({ ...panel, xRange });
  const lines = panel.lines.map((whole): Line => {
    const thinned = thin(whole, place, panel.yLog);
    const line = isGiven ? clip(thinned, ...xRange) : thinned;
    const isCrowded = line.style === "markers" && whole.x.length > MOST_MARKERS;
    const label = line.label && Array.from(line.y).every(Number.isNaN) ? `${line.label} (none)` : line.label;
    return { ...line, label, style: isCrowded ? undefined : line.style };
  });
  // Straightening the lines as well could cut off a spike that is narrower than a pixel.
  return drawChart({ ...panel, xRange, lines }, top, (points) => points);
}
