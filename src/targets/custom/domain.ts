// Unions of intervals of [-1, 1].
import { InputError } from "../../errors.js";
import { constantOf } from "../../parameters/formula/parse.js";
import type { Interval } from "../family.js";

const MAX_INTERVALS = 32;

/** Sorts intervals, and joins those that meet. */
export function union(intervals: readonly Interval[]): Interval[] {
  const joined: [number, number][] = [];
  for (const [low, high] of [...intervals].sort((a, b) => a[0] - b[0])) {
    const last = joined[joined.length - 1];
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else joined.push([low, high]);
  }
  return joined;
}

export function readIntervals(value: unknown): Interval[] {
  if (value === undefined) return [[-1, 1]];
  const refuse = (rule: string): never => {
    throw new InputError(`intervals must ${rule}.`, "intervals");
  };
  const ends: unknown[] =
    typeof value === "string"
      ? value
          .split(/[\s,:;()[\]]+/)
          .filter((word) => word !== "")
          .map(constantOf)
      : Array.isArray(value)
        ? value.flat()
        : [];
  if (ends.length === 0 || ends.length % 2 === 1 || !ends.every(Number.isFinite)) {
    refuse('be pairs of numbers, such as "0:0.4, 0.6:1"');
  }
  if (ends.length > 2 * MAX_INTERVALS) refuse(`number at most ${MAX_INTERVALS}`);
  const intervals = Array.from({ length: ends.length / 2 }, (_, i) => ends.slice(2 * i, 2 * i + 2) as [number, number]);
  for (const [low, high] of intervals) {
    if (!(low >= -1 && low < high && high <= 1)) refuse(`run from low to high within [-1, 1], unlike ${low}:${high}`);
  }
  return union(intervals);
}

/** Intervals of |x|. */
export const folded = (intervals: readonly Interval[]): Interval[] =>
  union(intervals.map(([low, high]) => [Math.max(0, low, -high), Math.max(-low, high)]));

export const reflected = (intervals: readonly Interval[]): Interval[] =>
  intervals.map(([low, high]): Interval => [0 - high, 0 - low]).reverse();

/** The parts that lie in [0, 1] and are more than a point. */
export const rightOf = (intervals: readonly Interval[]): Interval[] =>
  intervals.filter(([, high]) => high > 0).map(([low, high]) => [Math.max(0, low), high]);

/** The intervals, with the one around 0 cut in two. */
export const splitAtZero = (intervals: readonly Interval[]): Interval[] => [
  ...reflected(rightOf(reflected(intervals))),
  ...rightOf(intervals),
];

export function covers(intervals: readonly Interval[], x: number): boolean {
  for (const interval of intervals) if (x >= interval[0] && x <= interval[1]) return true;
  return false;
}

/** A gap that reaches this far from a singular point keeps the degree in the hundreds. */
const CLEARANCE = 0.05;

/** Text for the domain less some stretches and a gap around each, unless that leaves no interval or too many. */
export function textWithout(domain: readonly Interval[], stretches: readonly Interval[]): string | undefined {
  const room = Math.min(CLEARANCE, Math.max(...domain.map(([low, high]) => high - low)) / 8);
  const digits = Math.min(15, Math.ceil(-Math.log10(room)));
  const short = (x: number): number => Number(x.toFixed(digits));
  const cuts = union(stretches.map(([low, high]) => [short(low - room), short(high + room)]));
  const kept = domain.flatMap(([low, high]) => {
    const ends = [low, ...cuts.filter((cut) => cut[1] > low && cut[0] < high).flat(), high];
    return Array.from({ length: ends.length / 2 }, (_, i) => [ends[2 * i], ends[2 * i + 1]]).filter(([a, b]) => a < b);
  });
  return kept.length > 0 && kept.length <= MAX_INTERVALS ? kept.map((ends) => ends.join(":")).join(",") : undefined;
}
