// Better plans, from what a run noted.
import { degreeOf } from "./equations.js";
import { ORDER } from "./exponential-step.js";
import type { Run } from "./march.js";
import { BANDS, bandwidthOf, type Epoch, type Plan, resolutionFor, stepsIn } from "./plan.js";
import { largest, type Problem } from "./problem.js";

/** A spectrum is resolved if it has died out this many bands before its cutoff. */
const SPARE = 2;
/** The true error of a step is far below its roughness, and below this it is lost in rounding. */
const SMOOTH = 1e-13;

const changed = (plan: Plan, change: (epoch: Epoch, index: number) => Partial<Epoch>): Plan => ({
  ...plan,
  epochs: plan.epochs.map((epoch, index) => ({ ...epoch, ...change(epoch, index) })),
});

/** Few distinct values, so that engines which round differently still choose the same plan. */
export const coarsely = (factor: number): number => 2 ** (Math.ceil(8 * Math.log2(factor)) / 8);

export const hasBlownUp = ({ readings }: Run): boolean => readings.some(({ tails }) => !(tails[0] < 1e6));

const tailOf = ({ plan, readings }: Run, j: number): number => readings[j].tails[plan.epochs[j].bands - SPARE];
/** The most that the top of the spectrum held in any epoch, as a share of the peak. */
export const topOf = (run: Run): number => largest(run.readings.keys(), (j) => tailOf(run, j));

/**
 * What the run lost above its cutoffs, as a share of the peak. A wave that is driven from rest swings to twice its
 * steady size.
 */
export const lossOf = ({ plan, readings }: Run): number =>
  2 * largest(readings.entries(), ([j, { tails }]) => tails[plan.epochs[j].bands]);

/** Its steps err by no more than their own rounding, so shorter ones would not help. */
export const isAtRounding = ({ readings }: Run): boolean => readings.every(({ roughness }) => roughness < SMOOTH);

export const faster = (plan: Plan, factor: number): Plan =>
  changed(plan, ({ wanted }) => ({ wanted: wanted * factor }));

/** More steps in every leg, even where accuracy did not seem to ask for any. */
export const fasterEverywhere = (plan: Plan, factor: number): Plan =>
  changed(plan, (epoch) => ({ wanted: stepsIn(epoch) * factor }));

/** A higher cutoff where the tail was above `allowed`: as high as its rate of decay says, and with steps to match. */
export function finer(problem: Problem, plan: Plan, run: Run, allowed: number): Plan {
  return changed(plan, (epoch, j) => {
    const { tails } = run.readings[j];
    if (tailOf(run, j) <= allowed) return {};
    const [top, lower] = [epoch.bands - SPARE, Math.floor(0.6 * epoch.bands)];
    const [middle, edge, beyond] = [
      tails[lower] - tails[lower + SPARE],
      tails[top] - tails[epoch.bands],
      tails[epoch.bands],
    ];
    // Far more beyond the cutoff than just below it is a harmonic, whose place the decay does not tell.
    const decay = beyond > 10 * edge ? 0 : Math.log(middle / edge) / (top - lower);
    // A spectrum that has fallen and then rises towards its cutoff is most often an instability of the step.
    const isRising = decay < 0 && middle < 1e-3 * tails[0];
    const growth = decay > 0 ? 1 + Math.log((2 * tails[top]) / allowed) / decay / epoch.bands : 2;
    const factor = isRising ? 1.15 : coarsely(Math.min(2, growth));
    const bandwidth = factor * bandwidthOf(problem, plan.margin, epoch);
    return { ...resolutionFor(problem, plan.margin, bandwidth), wanted: epoch.wanted * (isRising ? 2 : factor) };
  });
}

/**
 * As `finer`, and also without the bands that held next to nothing. The first epoch keeps its grid, on which the data
 * are sampled.
 */
export function fitted(problem: Problem, plan: Plan, run: Run, allowed: number): Plan {
  return changed(finer(problem, plan, run, allowed), (epoch, j) => {
    const bands = run.readings[j].tails.findIndex((tail) => tail <= allowed) + SPARE;
    if (j === 0 || bands >= plan.epochs[j].bands) return {};
    return resolutionFor(problem, plan.margin, bandwidthOf(problem, plan.margin, { ...epoch, bands }));
  });
}

/** Moves steps from quiet epochs to rough ones, so that all steps err alike and their errors have the same sum. */
export function balanced({ plan, readings }: Run, mostLengthening: number): Plan {
  const steps = plan.epochs.map((epoch) => stepsIn(epoch));
  const sumOf = (power: number): number =>
    readings.reduce((sum, each, j) => sum + steps[j] * each.roughness ** power, 0);
  const even = (sumOf(1) / sumOf(1 / ORDER)) ** (ORDER / (ORDER - 1));
  if (!(even > SMOOTH)) return plan;
  return changed(plan, ({ wanted }, j) => {
    const factor = coarsely((readings[j].roughness / even) ** (1 / ORDER));
    return { wanted: Math.max(wanted / mostLengthening, steps[j] * factor) };
  });
}

/**
 * A margin that is `growth` times as wide, and a grid that is at least `refinement` times as fine. Waves then leave
 * later, so each epoch also takes over the needs of those shortly before it.
 */
export function wider(problem: Problem, plan: Plan, growth: number, refinement: number): Plan {
  const margin = growth * plan.margin;
  const change = (epoch: Epoch): Partial<Epoch> => {
    const since = problem.isPeriodic ? epoch.start : epoch.start / growth;
    const sources = plan.epochs.filter(({ end }) => end > since && end <= epoch.end);
    const bandwidth = largest(sources, (source) => bandwidthOf(problem, plan.margin, source));
    return {
      ...resolutionFor(problem, margin, refinement * bandwidth),
      wanted: (epoch.end - epoch.start) * largest(sources, ({ start, end, wanted }) => wanted / (end - start)),
    };
  };
  return { ...changed(plan, change), margin };
}

/** The plan that checks another: it differs in domain, grid spacing, cutoff and step at once. */
export function checkOf(problem: Problem, plan: Plan): Plan {
  const check = { ...wider(problem, plan, 1.5, 1.25), extra: 4 / 3 };
  if (!problem.isPeriodic) return check;
  const degree = degreeOf(problem.equation);
  // A spectrum of separate lines gets room for one more of them.
  const lineGap = (degree - 1) * largest(problem.members, ({ hasCarrier, bandwidth }) => (hasCarrier ? bandwidth : 0));
  return changed(check, (epoch, j) => {
    const base = plan.epochs[j];
    const bandwidth = Math.max(bandwidthOf(problem, 0, epoch), bandwidthOf(problem, 0, base) + lineGap);
    const { modes, bands } = resolutionFor(problem, 0, Math.min(bandwidth, 2 * bandwidthOf(problem, 0, base)));
    // Two runs on one grid would share its aliases, unless the cutoff is so low that the steps make none.
    const isDistinct = modes > base.modes || (j > 0 && base.bands <= (2 * BANDS) / (degree + 1));
    return isDistinct ? { modes, bands } : { modes: 2 * modes, bands: Math.ceil(bands / 2) };
  });
}
