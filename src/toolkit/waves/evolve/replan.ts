// Better plans, from what a run noted.
import { ORDER } from "./exponential-step.js";
import { BANDS, type Reading } from "./log.js";
import type { Run } from "./march.js";
import { bandwidthOf, type Epoch, LEAST_MODES, modesFor, type Plan, stepsIn } from "./plan.js";
import type { Problem } from "./problem.js";

/** A grid resolves a spectrum that has died out by this share of its bands. */
const RESOLVED = 15 / 16;

const changed = (plan: Plan, change: (epoch: Epoch, index: number) => Partial<Epoch>): Plan => ({
  ...plan,
  epochs: plan.epochs.map((epoch, index) => ({ ...epoch, ...change(epoch, index) })),
});

/** Few distinct values, so that engines which round differently still choose the same plan. */
export const coarsely = (factor: number): number => 2 ** (Math.ceil(8 * Math.log2(factor)) / 8);

export const hasBlownUp = ({ tails }: Reading): boolean => !(tails[0] < 1e6);
export const tailOf = ({ tails }: Reading): number => tails[RESOLVED * BANDS];

export const faster = (plan: Plan, factor: number): Plan => changed(plan, ({ wanted }) => ({ wanted: wanted * factor }));

/** More steps in every leg, even where accuracy did not seem to ask for any. */
export const fasterEverywhere = (plan: Plan, factor: number): Plan =>
  changed(plan, (epoch) => ({ wanted: stepsIn(epoch) * factor }));

/** Twice the modes where the tail was above `allowed`, and after that, since what followed is in doubt. */
export function finer({ plan, readings }: Run, allowed: number): Plan {
  let floor = 0;
  return changed(plan, ({ modes, wanted }, j) => {
    if (hasBlownUp(readings[j])) return { modes: Math.max(modes, floor) };
    if (tailOf(readings[j]) <= allowed) return {};
    floor = 2 * modes;
    // Finer grids need shorter steps to stay stable.
    return { modes: floor, wanted: 1.5 * wanted };
  });
}

/** Without the modes that held nothing above `allowed`. The first epoch keeps its own, on which the data are sampled. */
export function trimmed(plan: Plan, { readings }: Run, allowed: number): Plan {
  return changed(plan, ({ modes }, j) => {
    let share = 1;
    const canHalve = (): boolean =>
      modes * share > LEAST_MODES && readings[j].tails[Math.floor((RESOLVED * BANDS * share) / 2)] <= allowed;
    while (j > 0 && canHalve()) share /= 2;
    return { modes: modes * share };
  });
}

/** Moves steps from quiet epochs to rough ones, so that all steps err alike and their errors have the same sum. */
export function balanced({ plan, readings }: Run, mostLengthening: number): Plan {
  const steps = plan.epochs.map((epoch) => stepsIn(epoch));
  const sumOf = (power: number): number => readings.reduce((sum, each, j) => sum + steps[j] * each.roughness ** power, 0);
  const even = (sumOf(1) / sumOf(1 / ORDER)) ** (ORDER / (ORDER - 1));
  if (!(even > 1e-14)) return plan;
  return changed(plan, ({ wanted }, j) => {
    const factor = coarsely((readings[j].roughness / even) ** (1 / ORDER));
    return { wanted: Math.max(wanted / mostLengthening, steps[j] * factor) };
  });
}

/** A margin that is `growth` times as wide, and a grid that is at least `refinement` times as fine. */
export function wider(problem: Problem, plan: Plan, growth: number, refinement: number): Plan {
  const margin = growth * plan.margin;
  const modesOf = ({ modes }: Epoch): number =>
    modesFor(problem, margin, refinement * bandwidthOf(problem, plan.margin, modes));
  return { ...changed(plan, (epoch) => ({ modes: modesOf(epoch) })), margin };
}

/** The plan that checks another: it differs in domain, grid spacing and step at once. */
export const checkOf = (problem: Problem, plan: Plan): Plan => ({ ...wider(problem, plan, 1.5, 1.3), extra: 4 / 3 });
