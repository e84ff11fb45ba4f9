// Conjugate gradients on a batch of systems (I + B^H B) x = r, with B lower triangular and Toeplitz. The step lengths
// never leave the engine.
import { type Context, pause } from "../engine/context.js";
import type { Rows, Spectra, Term } from "../engine/engine.js";
import { head, slice, transformSize, type Workspace, writeLeadingOnes } from "../engine/rows.js";
import { type Gauge, Gauges } from "./gauges.js";
import { multiply } from "./series.js";

/** Beyond this the system is too near singular for the method. Verification then reports what the result is worth. */
const MOST_STEPS = 3000;

/** The steps since a start, and the norms that they have come to. */
export interface Descent {
  readonly steps: number;
  readonly first: Gauge;
  readonly last: Gauge;
  readonly solution: Gauge;
}

export class ConjugateGradients {
  /** The caller sets `y` and `residual` before a start. Steps then find x, and add B x to y. */
  readonly x: Rows;
  readonly y: Rows;
  readonly residual: Rows;
  /** x and y side by side. */
  readonly solution: Rows;
  /** The spectrum of the constant 1, in the size of all spectra here. */
  readonly one: Spectra;
  readonly gauges: Gauges;

  /** (x, y, residual), and the direction (p, B p, -p - B^H B p) in which a step moves all three. */
  private readonly state: Rows;
  private readonly direction: Rows;
  private readonly symbol: Spectra;
  private readonly work: [Spectra, Spectra];
  /** One number a row: the curvature, and two places that the squared residual takes in turn. */
  private readonly numbers: Rows;
  private previous: Rows | undefined;

  constructor(
    private readonly context: Context,
    space: Workspace,
    private readonly m: number,
  ) {
    const size = transformSize(2 * m);
    [this.state, this.direction, this.numbers] = [space.dirtyRows(3 * m), space.dirtyRows(3 * m), space.dirtyRows(3)];
    [this.x, this.y, this.residual] = this.thirds(this.state);
    this.solution = head(this.state, 2 * m);
    [this.one, this.symbol, ...this.work] = [0, 1, 2, 3].map(() => space.spectra(size)) as [
      Spectra,
      Spectra,
      Spectra,
      Spectra,
    ];
    this.gauges = new Gauges(space);
    writeLeadingOnes(context.engine, this.numbers);
  }

  /** Takes B from its first column. This comes before all else. */
  setMatrix(column: Rows): void {
    this.context.engine.transform({ to: this.symbol, from: column }, { to: this.one, from: head(this.numbers, 1) });
  }

  /** `to = B from`. */
  multiply(to: Rows, from: Rows): void {
    const { engine } = this.context;
    engine.transform({ to: this.work[0], from });
    multiply(engine, to, 0, this.symbol, this.work[0]);
  }

  /** `to = -B^H from`, less the sequence whose spectrum is `less`. */
  negatedAdjoint(to: Rows, from: Rows, less?: Spectra): void {
    const { engine } = this.context;
    engine.transform({ to: this.work[1], from });
    const term = (x: Spectra, y: Spectra): Term => ({ x, y, sharp: true, negate: true });
    const main = term(this.symbol, this.work[1]);
    engine.product({ to, start: this.one.size / 2, terms: less ? [main, term(this.one, less)] : [main] });
  }

  /** Starts from x = 0, and takes at least one step. Nothing is read. */
  start(steps: number): Promise<Descent> {
    this.context.engine.fill(this.x, 0);
    this.previous = undefined;
    const first = this.gauges.take(this.residual);
    return this.advance({ steps: 0, first, last: first }, steps);
  }

  /** Goes on until the residual is at most `goal` times its first size, or `floor`. A row of NaN is past helping. */
  async finish(started: Descent, goal: number, floor: number): Promise<Descent> {
    // Looking costs a readback, so the rate so far decides when to look next.
    for (let descent = started; ; ) {
      await this.gauges.read();
      const { steps, first, last } = descent;
      const wanted = Math.max(floor, goal * first.largest);
      if (last.largest <= wanted || steps >= MOST_STEPS) return descent;
      const fall = Math.log(last.largest / first.largest);
      const needed = fall < 0 ? Math.ceil((steps * Math.log(wanted / first.largest)) / fall) : Infinity;
      descent = await this.advance(descent, Math.max(1, Math.min(MOST_STEPS, 3 * steps, needed) - steps));
    }
  }

  private async advance(before: Omit<Descent, "solution">, more: number): Promise<Descent> {
    const { context, state, direction, residual } = this;
    const { engine } = context;
    const [p, image, change] = this.thirds(direction);
    const [curvature, ...places] = [0, 1, 2].map((k) => slice(this.numbers, k, k + 1));
    let { squared } = before.last;
    for (let step = 1; ; step++) {
      engine.combine(p, { rows: residual }, this.previous && { rows: p, times: squared, over: this.previous });
      this.multiply(image, p);
      this.negatedAdjoint(change, image, this.work[0]);
      engine.dot(curvature, p, change);
      engine.combine(state, { rows: state }, { rows: direction, scale: -1, times: squared, over: curvature });
      this.previous = squared;
      await pause(context);
      if (step >= more) break;
      squared = places[step % 2];
      engine.dot(squared, residual, residual);
    }
    const [last, solution] = [this.gauges.take(residual), this.gauges.take(this.solution)];
    return { steps: before.steps + more, first: before.first, last, solution };
  }

  private thirds(rows: Rows): Rows[] {
    return [0, 1, 2].map((k) => slice(rows, k * this.m, (k + 1) * this.m));
  }
}
