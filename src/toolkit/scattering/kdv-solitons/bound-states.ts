// Every bound state of -y'' + V y = -kappa^2 y. By Sturm's theorem a trial of kappa counts the states above it, so
// bisection cannot lose one; Newton's method on the Prüfer angle takes over as soon as it stays in the bracket.
import { InputError } from "../../../errors.js";
import { sumError } from "../../../numeric/exact.js";
import { figure } from "../../../parameters/wording.js";
import type { Job } from "../../tool.js";
import type { Layers } from "./layers.js";
import { Shooting, type Trial } from "./shooting.js";

export const MOST_STATES = 2000;

export interface BoundState {
  readonly kappa: number;
  /** What rounding left out of `kappa`. */
  readonly low: number;
  /** ln(c^2 / 2 kappa), where 1 / c^2 is the integral of psi^2. */
  readonly logWeight: number;
  /** ln |phi / psi|. That ratio has the sign (-1)^j for state j = 0, 1, ... */
  readonly logRatio: number;
  /** Absolute. */
  readonly kappaError: number;
  /** Relative, in c^2. */
  readonly weightError: number;
  /** What phi / psi may be off by besides, relative too. */
  readonly ratioError: number;
}

/** Newton steps allowed once the bracket has shrunk to rounding. */
const LAST_STEPS = 4;

export const gapBetween = (upper: BoundState, lower: BoundState): number =>
  Math.max(upper.kappa - lower.kappa + (upper.low - lower.low), Number.EPSILON ** 2 * upper.kappa);

const excessOf = ({ turns, angle }: Trial, state: number): number => (turns - state) * Math.PI + angle;

/** How far the doubt in the layers may scale psi on its way to the wells, however small psi is where they lie. */
function tailDoubt({ doubt, heights }: Layers, kappa: number): number {
  let sum = 0;
  for (let k = 0; k < doubt.length; k++) sum += (doubt[k] * doubt[k]) / (kappa * kappa + Math.abs(heights[k]));
  return Math.sqrt(sum);
}

export class Search {
  /** How many states lie above `floor`. */
  readonly count: number;
  /** The tolerance, unless kappa is so large that its rounding is more. */
  private floor = 0;
  private readonly shooting: Shooting;

  /** `check` is the same potential at a second resolution. `name` is the parameter to blame. */
  constructor(
    private readonly job: Job,
    private readonly name: string,
    private readonly layers: Layers,
    private readonly check: Layers = layers,
  ) {
    this.shooting = new Shooting(layers);
    this.count = layers.ceiling > 0 ? this.countStates() : 0;
  }

  private countStates(): number {
    const { job, name, layers, shooting } = this;
    if (!(layers.depth <= 1e100)) throw new InputError(`${name} must stay above -1e100.`, name);
    // -2 sech^2 x and its like have a state exactly at 0, which rounding puts on either side.
    const atZero = shooting.try(layers, 0);
    const blur = 2 * (atZero.noise + atZero.doubt);
    this.floor = Math.max(job.tolerance, Math.min(blur, job.tolerance * layers.ceiling) || 0);
    const count = this.floor < layers.ceiling ? shooting.try(layers, this.floor).count : 0;
    if (Number.isNaN(count)) throw new InputError(`${name} is too rough to be resolved.`, name);
    if (count > MOST_STATES) {
      throw new InputError(`There are ${figure(count, 6)} bound states in ${name}; the limit is ${MOST_STATES}.`, name);
    }
    const next = excessOf(atZero, count) / atZero.rate;
    if (blur > job.tolerance) {
      if (next > -blur) job.warn(`A state may be left out, whose kappa is 0 to within ${blur.toExponential(0)}.`);
    } else if (next > blur) {
      const dropped = atZero.count - count;
      const subject = dropped > 1 ? `${figure(dropped, 6)} states are` : "One state is";
      job.warn(`${subject} left out, since kappa is below the tolerance, ${job.tolerance}.`);
    }
    return count;
  }

  /** Largest kappa first. */
  async states(): Promise<BoundState[]> {
    const { job, count } = this;
    job.control.begin("bound states");
    const below = new Float64Array(count).fill(this.floor);
    const above = new Float64Array(count).fill(this.layers.ceiling);
    const found: BoundState[] = [];
    for (let j = 0; j < count; j++) {
      const [third, second, last] = [3, 2, 1].map((back) => found[j - back]?.kappa ** 2);
      const guess = Math.sqrt(j > 2 ? 3 * (last - second) + third : 2 * last - second);
      found.push(await this.locate(j, guess, below, above));
    }
    return this.withNeighbours(found);
  }

  /** State j lies between `below[j]` and `above[j]`. Each trial narrows the brackets of the later states too. */
  private async locate(j: number, guess: number, below: Float64Array, above: Float64Array): Promise<BoundState> {
    const { job, layers, shooting, count } = this;
    const middle = (): number => (below[j] + above[j]) / 2;
    let [kappa, low] = [below[j] < guess && guess < above[j] ? guess : middle(), 0];
    let [lastMove, moveBefore, lastSteps] = [Infinity, Infinity, LAST_STEPS];
    for (;;) {
      await job.control.checkpoint(j / count);
      const trial = shooting.try(layers, kappa, low);
      for (let m = j; m < count; m++) {
        if (m < trial.count) below[m] = Math.max(below[m], kappa);
        else above[m] = Math.min(above[m], kappa);
      }
      const excess = excessOf(trial, j);
      const step = excess / trial.rate;
      const ulps = 2 * Number.EPSILON * kappa;
      const isNarrow = !(above[j] - below[j] > ulps);
      const next = kappa + (low + step);
      const isInside = below[j] - ulps <= next && next <= above[j] + ulps;
      // A steep angle makes a small step too, where the sides meet in the well of another state.
      const isFound = Math.abs(step) <= trial.noise && Math.abs(excess) < 0.1;
      if (isFound || (isNarrow && (!isInside || lastSteps-- === 0)))
        return this.measure(j, kappa, low, trial, isInside);
      const isNewton = isInside && (isNarrow || Math.abs(step) < moveBefore / 2);
      [moveBefore, lastMove] = [lastMove, isNewton ? Math.abs(step) : (above[j] - below[j]) / 2];
      [kappa, low] = isNewton ? [next, sumError(kappa, low + step)] : [middle(), 0];
    }
  }

  /** Tries the state again: on the other layers, at another edge, and with kappa moved as far as it is uncertain. */
  private measure(j: number, kappa: number, low: number, trial: Trial, isInside: boolean): BoundState {
    const { layers, check, shooting } = this;
    const stepOf = (from: Trial): number => excessOf(from, j) / from.rate;
    const step = stepOf(trial);
    const shift = check === layers ? step : stepOf(shooting.try(check, kappa, low));
    const uncertainty = Math.min(kappa, Math.max(Math.abs(step), Math.abs(shift)) + trial.noise + trial.doubt);
    const move = low + (shift < 0 ? -uncertainty / 2 : uncertainty / 2);
    const again = shooting.try(check, kappa + move, sumError(kappa, move), true);
    const change = Math.abs(again.logWeight - trial.logWeight);
    const rest = low + (isInside ? step : 0);
    return {
      kappa: kappa + rest,
      low: sumError(kappa, rest),
      logWeight: trial.logWeight,
      logRatio: trial.logRatio,
      kappaError: uncertainty,
      weightError: 2 * change + uncertainty / kappa + trial.logNoise + tailDoubt(layers, kappa),
      ratioError: 2 * Math.abs(again.logRatio - trial.logRatio),
    };
  }

  /**
   * What moves two close states also mixes them, by that move over their gap. No second trial shows this, since it
   * rounds as the first did.
   */
  private withNeighbours(states: BoundState[]): BoundState[] {
    const mixing = states.slice(1).map((lower, j) => {
      const upper = states[j];
      const move = Math.max(upper.kappa * upper.kappaError, lower.kappa * lower.kappaError);
      return (4 * move) / ((upper.kappa + lower.kappa) * gapBetween(upper, lower));
    });
    const { job } = this;
    const closest = mixing.indexOf(Math.max(...mixing));
    const isTwin = closest >= 0 && gapBetween(states[closest], states[closest + 1]) < 1e-3 * states[closest].kappa;
    if (isTwin && mixing[closest] > job.tolerance / 4) {
      const gap = gapBetween(states[closest], states[closest + 1]).toExponential(0);
      job.advise(
        `Two states at kappa = ${figure(states[closest].kappa, 6)} are ${gap} apart, so rounding mixes their norming ` +
          "constants. It does not affect kappa.",
      );
    }
    const weakest = states.at(-1);
    if (weakest && weakest.kappaError > (job.tolerance / 4) * weakest.kappa && weakest.kappaError < job.tolerance) {
      job.advise(
        `The state at kappa = ${figure(weakest.kappa)} is barely bound, which costs it relative accuracy. ` +
          "A tolerance above that kappa leaves it out.",
      );
    }
    const isBlurred = ({ kappa, kappaError }: BoundState): boolean =>
      Math.max(kappaError / Math.max(1, kappa), tailDoubt(this.layers, kappa)) > job.tolerance / 100;
    if (this.check !== this.layers && states.length > 0 && isBlurred(states[0])) {
      job.advise(`${this.name} may be noisy or unbounded, or its interval too far from 0 for its detail.`);
    }
    return states.map((state, j) => ({
      ...state,
      weightError: state.weightError + (mixing[j - 1] ?? 0) + (mixing[j] ?? 0),
    }));
  }
}

/** The error of a list of states: in kappa over max(1, kappa), and relative in c^2. */
export const errorOf = (states: readonly BoundState[]): number =>
  states.reduce((worst, state) => Math.max(worst, state.kappaError / Math.max(1, state.kappa), state.weightError), 0);

/** c^2, which may leave the range of Float64. */
export function squaredNorming({ kappa, logWeight }: BoundState): number {
  const half = Math.exp(logWeight / 2);
  return 2 * kappa * half * half;
}

export const isInRange = (value: number): boolean => Math.abs(value) >= 2 ** -1022 && Math.abs(value) < Infinity;
