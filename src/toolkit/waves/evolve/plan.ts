// The resolution of one run, as data. Time is cut into epochs, each with its own modes and step: rough data need many
// modes and short steps only until their fast waves have left, and a soliton only until it has.
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { frontSpeed, groupSpeed, nonlinearRate, spreadLength, unstableBandwidth } from "./equations.js";
import { largest, type Problem } from "./problem.js";
import { rampBandwidth, type Span } from "./ramp.js";
import { longestShare } from "./sponge.js";
import { accuracyFor } from "./survey.js";

/** Equal steps up to a snapshot, or to the end of an epoch. */
export interface Leg {
  readonly end: number;
  readonly steps: number;
}

export interface Resolution {
  readonly modes: number;
  /**
   * How many of the grid's bands are stepped. The rest stay empty: a step is unstable for modes that turn many times in
   * it, so modes that are not needed would only force a shorter one.
   */
  readonly bands: number;
}

export interface Epoch extends Resolution {
  readonly start: number;
  readonly end: number;
  /** The steps that accuracy asks for, and those that the sponge and stability do. Neither is a whole number. */
  readonly wanted: number;
  readonly least: number;
  /** Where its legs end. */
  readonly stops: readonly number[];
}

export interface Plan {
  /** The domain is the core with this much on each side. It is 0 in a periodic problem. */
  readonly margin: number;
  /** Of the sponge: about when the first waves reach it. */
  readonly delay: number;
  readonly epochs: readonly Epoch[];
  /** Every leg gets this many times its steps, rounded up. So even a leg of one step is refined. */
  readonly extra: number;
}

export const [LEAST_MODES, MOST_MODES] = [64, 2 ** 20];
/** The wavenumbers of each sign are cut into this many equal bands. */
export const BANDS = LEAST_MODES / 2;
/** Epochs double in length until they have this share of the time. */
const EPOCHS = 16;

export const domainOf = ({ core }: Problem, margin: number): Span => ({
  from: core.from - margin,
  to: core.to + margin,
});

/** It may reach into the margin, where the sponge is still faint. */
export const rampOf = (problem: Problem, margin: number): Span => domainOf(problem, 0.3 * margin);

export function bandwidthOf(problem: Problem, margin: number, { modes, bands }: Resolution): number {
  const { from, to } = domainOf(problem, margin);
  return (Math.PI * modes * bands) / BANDS / (to - from);
}

/** Its modes are above the limit if no grid within it will do. */
export function resolutionFor(problem: Problem, margin: number, bandwidth: number): Resolution {
  // Unstable waves are always kept, however faint they are at first.
  const unstable = unstableBandwidth(problem.equation, problem.isPeriodic ? problem.peak : problem.level);
  const needed = Math.ceil(
    Math.max(bandwidth, 1.5 * unstable) / bandwidthOf(problem, margin, { modes: 1, bands: BANDS }) - 1e-6,
  );
  if (!(needed <= MOST_MODES)) return { modes: 2 * MOST_MODES, bands: BANDS };
  const modes = Math.max(LEAST_MODES, powerOfTwoAtLeast(needed));
  return { modes, bands: Math.max(BANDS / 2, Math.ceil((BANDS * needed) / modes)) };
}

export function legsOf({ start, end, wanted, least, stops }: Epoch, extra: number): Leg[] {
  const density = Math.max(wanted, least) / (end - start);
  return stops.map((stop, j) => {
    const steps = Math.max(1, Math.ceil(density * (stop - (stops[j - 1] ?? start)) - 1e-6));
    return { end: stop, steps: Math.ceil(extra * steps) };
  });
}

export const stepsIn = (epoch: Epoch, extra = 1): number =>
  legsOf(epoch, extra).reduce((sum, { steps }) => sum + steps, 0);
export const stepsOf = ({ epochs, extra }: Plan): number =>
  epochs.reduce((sum, epoch) => sum + stepsIn(epoch, extra), 0);
export const modesOf = ({ epochs }: Plan): number => largest(epochs, ({ modes }) => modes);

/** Steps times modes, for one member. A step has a fixed cost too, which is that of a few hundred modes. */
export const workOf = ({ epochs, extra }: Plan): number =>
  epochs.reduce((sum, epoch) => sum + stepsIn(epoch, extra) * (epoch.modes + 256), 0);

/**
 * The longest waves feel the sponge from many spreading lengths away. A KdV soliton that dies in it sends waves back,
 * and needs more room. And the sponge pins the levels, which is wrong once a front arrives, however wide the domain is.
 */
function marginFor({ equation, core, duration, peak, level, jump }: Problem, tolerance: number): number {
  const digits = Math.log10(peak / accuracyFor(tolerance, peak));
  const spread = (digits + 2) * spreadLength(equation, duration);
  const clearance = spread + (equation.isReal ? Math.min(0.9 * spread, frontSpeed(equation, peak, 0) * duration) : 0);
  return Math.max((core.to - core.from) / 4, clearance + frontSpeed(equation, level, jump) * duration);
}

/**
 * Where the epochs end. One that would end near a snapshot ends there, which keeps the steps of even snapshots equal.
 */
function endsOf({ t, duration }: Problem, delay: number): number[] {
  const ends = Array.from({ length: EPOCHS }, (_, j) => (duration * (j + 1)) / EPOCHS);
  while (ends[0] > delay) ends.unshift(ends[0] / 2);
  return ends.map((end, j) => {
    const nearest = t.reduce((best, time) => (Math.abs(time - end) < Math.abs(best - end) ? time : best));
    return Math.abs(nearest - end) < (end - (ends[j - 1] ?? 0)) / 4 ? nearest : end;
  });
}

/**
 * In a period the waves never leave. Steps in which the main ones turn many times err in a way that hardly shrinks with
 * the step, so two runs would agree too well. The cap keeps faint, short waves within reach.
 */
function leastPeriodicSteps({ equation, members }: Problem, time: number): number {
  const k = equation.isReal && equation.a !== 0 ? largest(members, ({ bulk }) => bulk) : 0;
  return Math.max(2, Math.min(256, (time * k * groupSpeed(equation, k)) / 20));
}

/** A cheap guess, from the scales of the data. What a run with it records leads to a better plan. */
export function firstPlan(problem: Problem, tolerance: number): Plan {
  const { equation, members, isPeriodic, core, t, duration, peak } = problem;
  const margin = isPeriodic ? 0 : marginFor(problem, tolerance);
  // Make room for the harmonics of a carrier, which would else be aliased to where no tail shows them.
  const ofData = largest(members, ({ bandwidth, hasCarrier }) => bandwidth * (hasCarrier ? 3 : 1));
  const lasting = isPeriodic ? ofData : 2 * rampBandwidth(rampOf(problem, margin));
  const arrival = isPeriodic ? Infinity : margin / (2 * groupSpeed(equation, Math.max(ofData, lasting)));
  const delay = Math.max(2 ** -200 * duration, Math.min(duration, arrival));
  const ends = endsOf(problem, Math.min(delay, duration / 4 / EPOCHS));
  // A step breaks into waves that are higher than itself.
  const size = peak + (equation.isReal ? 3 * problem.jump : 0);
  let bandwidth = Math.max(ofData, lasting);
  const epochs = ends.map((end, j): Epoch => {
    const start = ends[j - 1] ?? 0;
    const haveLeft = (k: number): boolean => groupSpeed(equation, k) * start > 8 * (core.to - core.from + margin);
    while (bandwidth / 2 > lasting && haveLeft(bandwidth / 2)) bandwidth /= 2;
    const resolution = resolutionFor(problem, margin, 1.1 * bandwidth);
    const wanted = ((end - start) * nonlinearRate(equation, size, bandwidthOf(problem, margin, resolution))) / 3;
    const least = isPeriodic
      ? leastPeriodicSteps(problem, end - start)
      : Math.max(2, (end - start) / (longestShare(core, margin) * (start + delay)));
    return {
      start,
      end,
      ...resolution,
      wanted,
      least,
      stops: [...t.filter((time) => time > start && time < end), end],
    };
  });
  return { margin, delay, epochs, extra: 1 };
}
