// The factor of riemann-hilbert.ts, found in rough precision and corrected from residuals in full precision.
//
// With B the Toeplitz matrix of b / a, the factor (x, y) solves y = B x and x + B^H y = e_0. Multiplied by a, those
// say that peeling the factor off (a, b) leaves nothing in the first m powers:
//
//     s = x b - y a = 0  (powers 0 to m - 1),        u = z^m (x* a + y* b) - a_0 z^m = 0  (powers 1 to m).
//
// So the residuals need no division in full precision. With t = -(u / a) reversed, a round adds the solution of
// (I + B^H B) dx = t - B^H (s / a) and dy = s / a + B dx, all of it rough, and gains five to seven digits.
import { type Context, pause } from "../engine/context.js";
import type { ProductJob, Rough, Rows, Spectra } from "../engine/engine.js";
import { head, slice, type Workspace, withRoughScratch, withScratch, writeLeadingOnes } from "../engine/rows.js";
import { ConjugateGradients, type Descent } from "./conjugate-gradients.js";
import { type Pair, pairOfSpectra, slicePair, transformPair } from "./pair.js";
import { multiply } from "./series.js";

/** Conjugate-gradient steps for each round. They are taken without a look at the residual, which costs a readback. */
export type Schedule = readonly number[];

/** Enough for a weak target. */
export const FIRST_SCHEDULE: Schedule = [4, 3];

const MOST_ROUNDS = 8;
/** In rough roundings: no round is trusted to gain more than this. */
const BEST_GAIN = 4;
/** A round that gains less shows a system too ill-conditioned for the rough precision. */
const WORST_GAIN = 0.02;
/** In full roundings: a correction this small is the noise of the residual. */
const NOISE = 16;

/**
 * Writes (x, y) side by side into the zeros of `factor`, for rows of `series` that are as long as it and have a_0 near
 * 1. Gives the schedule that would have served, or nothing if the rough precision does not.
 */
export function refinedFactor(
  context: Context,
  rough: Rough,
  factor: Rows,
  series: Pair,
  schedule: Schedule,
): Promise<Schedule | undefined> {
  const { engine } = context;
  const [goal, bestGain] = [engine.epsilon, BEST_GAIN * rough.epsilon];
  return withScratch(engine, factor, (space) =>
    withRoughScratch(engine, factor, async (roughSpace) => {
      const system = new System(context, rough, space, roughSpace, factor, series);
      const { solver } = system;
      const rounds: Descent[] = [];
      while (rounds.length < MOST_ROUNDS) {
        if (rounds.length > 0) system.takeResidual();
        await pause(context);
        const looking = rounds.length >= schedule.length - 1;
        let descent = await solver.start(schedule[Math.min(rounds.length, schedule.length - 1)]);
        if (looking) descent = await solver.finish(descent, bestGain, goal);
        engine.combine(factor, { rows: factor }, { rows: solver.solution });
        rounds.push(descent);
        if (!looking) continue;

        const [before, now] = rounds.slice(-2).map(({ solution }) => solution.largest);
        const gain = Math.max(bestGain, now / before);
        if (solver.gauges.spoilt || !(before + now < Infinity)) break;
        const accurate = now <= NOISE * goal || now * gain <= goal;
        if (accurate && descent.last.largest <= goal) return nextSchedule(rounds, goal, bestGain);
        // The round before this one shows the precision's limit only if it was run to the end.
        if (gain > WORST_GAIN && rounds.length > schedule.length) break;
      }
      return undefined;
    }),
  );
}

/** The rounds and steps that should reach the goal, at the gain of a round and the rate of a step that were seen. */
function nextSchedule(rounds: Descent[], goal: number, bestGain: number): Schedule {
  const falls = rounds.filter(({ last }) => last.largest > 0);
  const total = (part: (descent: Descent) => number): number => falls.reduce((sum, round) => sum + part(round), 0);
  const rate = total(({ first, last }) => Math.log(first.largest / last.largest)) / total(({ steps }) => steps);
  const sizes = rounds.map(({ solution }) => solution.largest);
  const gain = Math.max(bestGain, Math.min(WORST_GAIN, ...sizes.slice(1).map((size, k) => size / sizes[k])));
  const count = Math.min(MOST_ROUNDS - 2, Math.ceil(Math.log(goal / sizes[0]) / Math.log(gain)));
  const steps = Math.log(rounds[0].first.largest / goal) / rate;
  if (!(rate > 0 && steps > 0 && count > 0)) return [1, 1];
  // Every round but the last gains all that it can, or the last would have more to do than its precision allows.
  const early = Array<number>(Math.max(1, count - 1)).fill(Math.ceil(Math.min(steps, -Math.log(gain) / rate)));
  return [...early, Math.max(1, Math.ceil(steps - early.length * early[0]))];
}

/** The equations of one batch of nodes. It starts with the residual of x = 1 and y = 0. */
class System {
  readonly solver: ConjugateGradients;
  private readonly m: number;
  private readonly series: Pair<Spectra>;
  private readonly current: Pair<Spectra>;
  /** The residuals u and s, and their rough spectra. */
  private readonly residuals: Pair;
  private readonly samples: Pair<Spectra>;
  /** Of 1 / a - 1. Keeping the 1 out keeps its rounding out. */
  private readonly reciprocal: Spectra;
  private readonly spare: Rows;

  constructor(
    private readonly context: Context,
    rough: Rough,
    space: Workspace,
    roughSpace: Workspace,
    private readonly factor: Rows,
    private readonly pair: Pair,
  ) {
    const { engine } = context;
    const m = factor.length / 2;
    const solver = new ConjugateGradients(context, roughSpace, m);
    const { size } = solver.one;
    [this.solver, this.m, this.spare] = [solver, m, roughSpace.dirtyRows(m)];
    [this.series, this.current] = [pairOfSpectra(space, size), pairOfSpectra(space, size)];
    this.residuals = { a: space.dirtyRows(m), b: space.dirtyRows(m) };
    [this.samples, this.reciprocal] = [pairOfSpectra(roughSpace, size), roughSpace.spectra(size)];

    const b = head(pair.b, m);
    transformPair(engine, this.series, slicePair(pair, 0, m));
    rough.estimateSeries(this.spare, pair.a, "reciprocal");
    engine.transform({ to: this.reciprocal, from: this.spare }, { to: this.samples.b, from: b });
    multiply(engine, solver.y, 0, this.reciprocal, this.samples.b);
    engine.combine(solver.y, { rows: solver.y }, { rows: b });
    solver.setMatrix(solver.y);
    solver.negatedAdjoint(solver.residual, solver.y);
    writeLeadingOnes(engine, factor);
  }

  /** Gives the solver the residual of the factor as it now is. */
  takeResidual(): void {
    const { solver, m, factor, series, current, residuals, samples, spare } = this;
    const { engine } = this.context;
    transformPair(engine, current, { a: head(factor, m), b: slice(factor, m) });
    const [x, y] = [current.a, current.b];
    engine.product(
      {
        to: residuals.a,
        start: x.size / 2 - m + 1,
        terms: [
          { x, y: series.a, sharp: true },
          { x: y, y: series.b, sharp: true },
        ],
      },
      {
        to: residuals.b,
        start: 0,
        terms: [
          { x, y: series.b },
          { x: y, y: series.a, negate: true },
        ],
      },
    );
    const top = slice(residuals.a, m - 1);
    engine.combine(top, { rows: top }, { rows: head(this.pair.a, 1), scale: -1 });

    transformPair(engine, samples, residuals);
    const divided = (to: Rows, x: Spectra): ProductJob => ({
      to,
      start: 0,
      terms: [
        { x, y: solver.one },
        { x, y: this.reciprocal },
      ],
    });
    engine.product(divided(spare, samples.a), divided(solver.y, samples.b));
    solver.negatedAdjoint(solver.residual, solver.y);
    engine.combine(solver.residual, { rows: solver.residual }, { rows: spare, scale: -1, reversed: true });
  }
}
