// The grids on which Weiss's method samples g = 1 - |b|^2. Only the first n + 1 Fourier coefficients matter, so a grid
// of any fineness is summed as shifted copies of one that is O(n) long.
import { type Context, pause } from "../engine/context.js";
import type { GridJob, Rows } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, transformSize, writeLeadingOnes } from "../engine/rows.js";

/** On the first try, the grid points a coefficient for each factor of e in the goal: 7.25 at the default tolerance. */
const FIRST_OVERSAMPLING = 0.25;
/** Past about this many points a coefficient, Wilson's iteration is cheaper. */
const MOST_OVERSAMPLING = 1500;
/** Grids this short cost next to nothing, whatever the degree. */
const SHORTEST_GRID = 512;
const ALWAYS_AFFORDABLE_GRID = 2 ** 16;
/** Copies of short grids are made longer, up to this, to keep their number down. */
const EFFICIENT_COPY = 2 ** 14;
const MANY_SHIFTS = 16;
/** An engine that pauses within a call gains from having many shifts at once. */
const SHIFTS_AT_ONCE = 128;
/** On any other, the points sampled between two pauses. */
const POINTS_PER_CALL = 2 ** 22;

/** What is known of one row after a try. */
export interface WeissOutcome {
  /** The largest value of ||a|^2 - g|, estimated; Infinity if it was not measured. */
  readonly defect: number;
  /** The least sample of g. */
  readonly lowest: number;
  /** Whether the defect met the goal, or is down to rounding. */
  readonly converged: boolean;
}

/**
 * The logarithm's coefficients fall by at least this many factors of e for every n of them. By Bernstein's inequality
 * no zero of g is nearer the circle. It is sharp for cos(tau x).
 */
export const decayRate = (lowest: number): number => 2 * Math.atanh(Math.sqrt(Math.min(lowest, 0.99)));

export function isAffordable(points: number, g: Rows, share = 1): boolean {
  return points <= Math.max(ALWAYS_AFFORDABLE_GRID, share * MOST_OVERSAMPLING * g.length);
}

export class Grid {
  readonly points: number;
  private readonly size: number;
  private readonly shifts: number[];
  private readonly copies: number;

  /** At least `wanted` points. With `root`, for an engine with shortcuts, the rows hold the real-valued f of g = 1 - f^2, and not g. */
  constructor(
    private readonly g: Rows,
    wanted: number,
    private readonly root = false,
  ) {
    this.size = Math.max(transformSize(2 * g.length), Math.min(EFFICIENT_COPY, powerOfTwoAtLeast(wanted) / 8));
    // The points lie midway between the roots of unity. They come in conjugate pairs, of which a real g needs one.
    const symmetry = g.storage.field === "real" ? 2 : 1;
    const least = Math.ceil(wanted / this.size / symmetry);
    // Many shifts are cheaper in pairs.
    this.shifts = Array.from({ length: least > MANY_SHIFTS ? least + (least % 2) : least }, (_, k) => 2 * k + 1);
    this.copies = symmetry * this.shifts.length;
    this.points = this.copies * this.size;
  }

  /** The grid to try first, for a defect of `goal`. */
  static first(g: Rows, goal: number, root = false): Grid {
    const length = root ? 2 * g.length : g.length;
    return new Grid(g, Math.max(SHORTEST_GRID, FIRST_OVERSAMPLING * length * -Math.log(goal)), root);
  }

  /** With at most half the points, if there is such a grid. */
  halved(): Grid | undefined {
    const grid = new Grid(this.g, (this.points / this.shifts.length) * Math.max(1, this.shifts.length >> 1), this.root);
    return grid.points <= this.points / 2 ? grid : undefined;
  }

  /** The grid to try after these outcomes, if one is worth trying. `share` lowers what may be spent on it. */
  next(outcomes: WeissOutcome[], goal: number, share = 1): Grid | undefined {
    const { g } = this;
    const grids = outcomes
      .filter((outcome) => !outcome.converged)
      .map((outcome) => this.pointsFor(outcome, goal))
      .filter((points) => isAffordable(points, g, share));
    if (areStragglers(grids.length, g)) return undefined;
    return new Grid(
      g,
      grids.reduce((most, points) => Math.max(most, points)),
    );
  }

  /** The points that should bring the defect to the goal, given that it falls exponentially with their number. */
  private pointsFor({ defect, lowest }: WeissOutcome, goal: number): number {
    const { points } = this;
    if (!(lowest > 0 && defect < Infinity)) return Infinity;
    const decades = Math.log(defect / goal);
    const safe = points + (decades * this.g.length) / decayRate(lowest);
    // The rate seen so far flatters, so it is followed only where it promises much.
    const hopeful = defect < 0.1 ? points + (1.5 * decades * points) / Math.log(0.1 / defect) : Infinity;
    return Math.max(1.5 * points, safe <= 4 * hopeful ? safe : hopeful);
  }

  /** Makes `to` the analytic half of a real-valued function, of whose Fourier coefficients `add` adds a share. */
  async analyticHalf(context: Context, to: Rows, add: (job: GridJob) => void): Promise<void> {
    const { g, size, shifts } = this;
    const perCall = context.engine.pausesWithin
      ? SHIFTS_AT_ONCE
      : Math.max(1, Math.floor(POINTS_PER_CALL / (size * g.count)));
    const job = { to, from: g, size, period: 2 * this.copies, weight: 1 / shifts.length };
    context.engine.fill(to, 0);
    for (let done = 0; done < shifts.length; done += perCall) {
      add({ ...job, shifts: shifts.slice(done, done + perCall) });
      await pause(context, Math.min(1, (done + perCall) / shifts.length));
    }
    // The function is this half plus its conjugate, and the two share the constant term.
    context.engine.combine(head(to, 1), { rows: head(to, 1), scale: 0.5 });
  }

  /** Writes log a to `to`, and the least sample of g to `lowest`. */
  logarithm(context: Context, to: Rows, lowest: Rows): Promise<void> {
    writeLeadingOnes(context.engine, lowest);
    const { engine } = context;
    const shortcuts = this.root ? engine.shortcuts : undefined;
    return this.analyticHalf(context, to, (job) =>
      shortcuts ? shortcuts.addComplementSeries({ ...job, lowest }) : engine.addLogSeries({ ...job, lowest }),
    );
  }
}

/** A few rows are not worth more work on the whole batch. */
export const areStragglers = (rows: number, batch: Rows): boolean => rows < batch.count / 8;
