// One run of a plan. The state stays on the engine, with a row for each member, and is read only at the snapshots.
// What the next plan needs is recorded on the engine too, and comes back with the last of them.
import { type Context, isOnHost, pause } from "../../../engine/context.js";
import type { Rows, Values } from "../../../engine/engine.js";
import { rowsOf, slice, Workspace } from "../../../engine/rows.js";
import { subarray, toComplex } from "../../../engine/values.js";
import type { ComplexArray } from "../../../types.js";
import { frameRate, mixBackground, turned, turningRate } from "./background.js";
import { dynamicsOf } from "./dynamics.js";
import { ExponentialStep } from "./exponential-step.js";
import { Log, type Reading, worstOf } from "./log.js";
import { BANDS, domainOf, type Epoch, legsOf, modesOf, type Plan, rampOf, workOf } from "./plan.js";
import type { Problem } from "./problem.js";
import { rampAt } from "./ramp.js";
import { gridOn, interpolant, wavenumbers } from "./spectrum.js";
import { nodeWeight, Sponge } from "./sponge.js";

export interface Run {
  readonly plan: Plan;
  /** As [t, member, x]. The rows of t = 0 are left at zero. */
  readonly q: Values;
  /** As [member, time, probe], for the middle time and the last. */
  readonly probed: ComplexArray;
  /** For each epoch. */
  readonly readings: Reading[];
}

/** The most modes in all the rows that are stepped together: what suits a cache, and what a GPU has room for. */
const [HOST_GROUP, GPU_GROUP] = [2 ** 16, 2 ** 20];

/** The members from `first` on, as the rows of one state. */
class Group {
  private state!: Rows;
  /** The time for which the leg before has left the sponge to act. */
  private owed = 0;
  private halfway: { rows: Rows; time: number } | undefined;

  constructor(
    private readonly context: Context,
    private readonly problem: Problem,
    private readonly run: Run,
    private readonly probes: Float64Array,
    private readonly place: { first: number; total: number },
    private readonly report: (work: number) => Promise<void>,
  ) {}

  async march(): Promise<Reading[]> {
    const { context, problem, probes, run } = this;
    const { engine } = context;
    const { epochs } = run.plan;
    const { length: count } = problem.members;
    return new Workspace(engine, "complex", count).use(async (space) => {
      const log = new Log(space, epochs.length);
      // A change of grid moves the state from one of these to the other.
      const stores = [0, 1].map(() => space.dirtyRows(modesOf(run.plan)).storage);
      this.state = rowsOf(stores[0], epochs[0].modes, count);
      await this.start();
      for (const [index, epoch] of epochs.entries()) {
        if (epoch.modes !== this.state.length) {
          this.regrid(rowsOf(stores[this.state.storage === stores[0] ? 1 : 0], epoch.modes, count));
        }
        await new Workspace(engine, "complex", count).use((rows) =>
          new Workspace(engine, "complex", 1).use((shared) => this.cross(epoch, rows, shared, log, index)),
        );
        if (!this.halfway && epoch.end >= 0.45 * problem.duration) {
          this.halfway = { rows: space.dirtyRows(epoch.modes), time: epoch.end };
          engine.combine(this.halfway.rows, { rows: this.state });
        }
      }
      const { rows, time } = this.halfway ?? { rows: this.state, time: problem.duration };
      const [last, middle, ...logged] = await engine.read(this.state, rows, ...log.rows);
      await this.keep(last, problem.duration);
      for (const [j, [spectra, when]] of [[middle, time] as const, [last, problem.duration] as const].entries()) {
        for (const [member, { re, im }] of (await this.valuesAt(spectra, when, probes)).entries()) {
          const at = (2 * (this.place.first + member) + j) * probes.length;
          run.probed.re.set(re, at);
          run.probed.im.set(im, at);
        }
      }
      return log.readings(logged, run.plan);
    });
  }

  private async start(): Promise<void> {
    const { problem, state } = this;
    const { margin } = this.run.plan;
    const grid = gridOn(domainOf(problem, margin), state.length);
    const ramp = this.rampAt(grid);
    const all = toComplex({ re: new Float64Array(state.length * state.count) });
    for (const [j, { at, levels }] of problem.members.entries()) {
      const { re, im } = await at(grid);
      const row = toComplex(subarray(all, j * grid.length, (j + 1) * grid.length));
      row.re.set(re);
      if (im) row.im.set(im);
      mixBackground(row, [1 / problem.peak, 0], -1 / problem.peak, levels, ramp);
    }
    this.context.engine.write(state, all);
    this.context.engine.fft(state, false);
  }

  /** Where no levels differ, any values will do. */
  private rampAt(points: Float64Array): Float64Array {
    const { problem, run } = this;
    return problem.jump > 0 ? rampAt(rampOf(problem, run.plan.margin), points) : points;
  }

  /** Pads or cuts the transform. */
  private regrid(to: Rows): void {
    const { state } = this;
    const { engine } = this.context;
    const [half, scale] = [Math.min(to.length, state.length) / 2, to.length / state.length];
    engine.combine(to, { rows: slice(state, 0, half), scale });
    engine.combine(slice(to, to.length - half + 1), { rows: slice(state, state.length - half + 1), scale });
    this.state = to;
  }

  private async cross(epoch: Epoch, space: Workspace, shared: Workspace, log: Log, index: number): Promise<void> {
    const { context, problem, state } = this;
    const { engine } = context;
    const { margin, delay, extra } = this.run.plan;
    const domain = domainOf(problem, margin);
    const [grid, k] = [gridOn(domain, epoch.modes), wavenumbers(domain, epoch.modes)];
    const dynamics = dynamicsOf({ problem, space, shared, grid, k, ramp: rampOf(problem, margin) });
    const cutoff = (epoch.bands * epoch.modes) / (2 * BANDS);
    const step = new ExponentialStep(context, space, shared, dynamics, cutoff, problem.duration);
    const sponge = problem.isPeriodic ? undefined : new Sponge(shared, grid, problem.core, margin, delay);
    const legs = legsOf(epoch, extra);
    const total = legs.reduce((sum, { steps }) => sum + steps, 0);
    let [time, taken] = [epoch.start, 0];
    for (const { end, steps } of legs) {
      // Evenly spaced snapshots differ by rounding, which is not worth new weights.
      if (Math.abs(time + steps * step.h - end) > 8 * Number.EPSILON * end) await step.resize((end - time) / steps);
      for (let j = 0; j < steps; j++) {
        const now = time + j * step.h;
        engine.combine(step.values, { rows: state });
        engine.fft(step.values, true);
        if (sponge) {
          sponge.absorb(step.values, now, (j === 0 ? this.owed : 0) + nodeWeight(j, steps) * step.h);
          engine.combine(state, { rows: step.values });
          engine.fft(state, false);
        }
        step.take(state, now);
        if (log.isDue(taken++, total)) log.add(index, step.inspect(state));
        await this.report(epoch.modes + 256);
      }
      time += steps * step.h;
      this.owed = nodeWeight(steps, steps) * step.h;
      if (end < problem.duration && (end < epoch.end || problem.t.includes(end))) {
        await this.keep((await engine.read(state))[0], end);
      }
    }
  }

  private async valuesAt(spectra: Values, time: number, points: Float64Array): Promise<ComplexArray[]> {
    const { context, problem } = this;
    const { equation, members, peak } = problem;
    const { margin } = this.run.plan;
    const modes = spectra.re.length / members.length;
    const rows = members.map((_, j) => toComplex(subarray(spectra, j * modes, (j + 1) * modes)));
    const values = await (await interpolant(context, domainOf(problem, margin), rows))(points);
    const ramp = this.rampAt(points);
    const factor = turned([peak, 0], frameRate(equation, members) * time);
    for (const [j, { levels }] of members.entries()) {
      const now = levels.map((level) => turned(level, turningRate(equation, level) * time));
      mixBackground(values[j], factor, 1, now, ramp);
    }
    return values;
  }

  private async keep(spectra: Values, time: number): Promise<void> {
    const { problem, place } = this;
    const { q } = this.run;
    const row = problem.t.indexOf(time) * place.total + place.first;
    for (const [j, { re, im }] of (await this.valuesAt(spectra, time, problem.x)).entries()) {
      q.re.set(re, (row + j) * re.length);
      q.im?.set(im, (row + j) * re.length);
    }
  }
}

/** `probes` are points at which two runs are compared besides `x`. */
export async function march(context: Context, problem: Problem, plan: Plan, probes: Float64Array): Promise<Run> {
  const { equation, members, x, t } = problem;
  const re = new Float64Array(t.length * members.length * x.length);
  const probed = toComplex({ re: new Float64Array(2 * members.length * probes.length) });
  const run: Run = { plan, q: equation.isReal ? { re } : toComplex({ re }), probed, readings: [] };
  const size = Math.max(1, (isOnHost(context) ? HOST_GROUP : GPU_GROUP) / modesOf(plan));
  const work = workOf(plan) * Math.ceil(members.length / size);
  let done = 0;
  const report = (more: number): Promise<void> => {
    done += more;
    return pause(context, done / work);
  };
  for (let first = 0; first < members.length; first += size) {
    const some = { ...problem, members: members.slice(first, first + size) };
    const readings = await new Group(context, some, run, probes, { first, total: members.length }, report).march();
    for (const [j, reading] of readings.entries()) run.readings[j] = worstOf(reading, run.readings[j]);
  }
  return run;
}
