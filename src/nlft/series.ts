// Division and the exponential of power series, by Newton iteration that doubles the known coefficients.
// The constant terms of divisors and exponents are real.
import { type Context, pause } from "../engine/context.js";
import type { Engine, Rows, Spectra } from "../engine/engine.js";
import {
  head,
  powerOfTwoAtLeast,
  slice,
  transformSize,
  type Workspace,
  withScratch,
  writeLeadingOnes,
} from "../engine/rows.js";

/** Writes the coefficients of `x y` from `start` on. */
export function multiply(engine: Engine, to: Rows, start: number, x: Spectra, y: Spectra, negate = false): void {
  engine.product({ to, start, terms: [{ x, y, negate }] });
}

/** Memory for the steps up to `length` coefficients. */
class Steps {
  readonly error: Rows;
  private readonly memory: Spectra[];

  constructor(space: Workspace, length: number) {
    this.error = space.rows(Math.max(1, powerOfTwoAtLeast(length) / 2));
    this.memory = [0, 1, 2].map(() => space.spectra(transformSize(length)));
  }

  /** Three spectra for the step from m to 2m coefficients. */
  spectra(m: number): Spectra[] {
    return this.memory.map((spectra) => ({ ...spectra, size: transformSize(2 * m) }));
  }
}

/**
 * Given the spectrum `known` of 1/f to m coefficients, writes the next ones to `next`: 1/f = h - h (f h - 1).
 * The wrapped part of f h falls below m, where it is not read.
 */
function extendReciprocal(engine: Engine, next: Rows, m: number, f: Rows, known: Spectra, steps: Steps): void {
  const work = steps.spectra(m)[1];
  const error = head(steps.error, next.length);
  engine.transform({ to: work, from: head(f, m + next.length) });
  multiply(engine, error, m, work, known);
  engine.transform({ to: work, from: error });
  multiply(engine, next, 0, work, known, true);
}

/** `to = numerator / denominator`, to `to.length` coefficients. */
export function divideSeries(context: Context, to: Rows, numerator: Rows, denominator: Rows): Promise<void> {
  const { engine } = context;
  const n = to.length;
  return withScratch(engine, to, async (space) => {
    const steps = new Steps(space, n);
    const half = steps.error.length;
    const reciprocal = space.rows(half);
    engine.map(head(reciprocal, 1), head(denominator, 1), "reciprocal");
    for (let m = 1; m < half; m *= 2) {
      const [known] = steps.spectra(m);
      engine.transform({ to: known, from: head(reciprocal, m) });
      extendReciprocal(engine, slice(reciprocal, m, 2 * m), m, denominator, known, steps);
      await pause(context);
    }
    // The last doubling goes to the quotient itself (Karp and Markstein).
    const [known, x, y] = steps.spectra(half);
    engine.transform({ to: known, from: reciprocal }, { to: x, from: head(numerator, half) });
    multiply(engine, head(to, half), 0, x, known);
    if (n === half) return;
    const remainder = head(steps.error, n - half);
    engine.transform({ to: x, from: head(to, half) }, { to: y, from: head(denominator, n) });
    multiply(engine, remainder, half, x, y, true);
    if (numerator.length > half) engine.combine(remainder, { rows: remainder }, { rows: slice(numerator, half) });
    await pause(context);
    engine.transform({ to: x, from: remainder });
    multiply(engine, slice(to, half), 0, x, known);
  });
}

/**
 * As `divideSeries`, at a few times the cost, for a denominator that comes near zero on the circle. There the errors
 * of the doublings compound, so each one here also corrects the coefficients that it already has.
 */
export function divideSeriesCarefully(context: Context, to: Rows, numerator: Rows, denominator: Rows): Promise<void> {
  const { engine } = context;
  const n = to.length;
  return withScratch(engine, to, async (space) => {
    const [reciprocal, error, one] = [space.rows(n), space.rows(n), space.rows(1)];
    const memory = [0, 1, 2].map(() => space.spectra(transformSize(2 * n)));
    /** `quotient += reciprocal (wanted - denominator quotient)`, a number of times. */
    const refine = async (quotient: Rows, wanted: Rows, times: number): Promise<void> => {
      const m = quotient.length;
      const [divisor, inverse, work] = memory.map((spectra) => ({ ...spectra, size: transformSize(2 * m) }));
      const change = head(error, m);
      engine.transform({ to: divisor, from: head(denominator, m) }, { to: inverse, from: head(reciprocal, m) });
      for (let pass = 0; pass < times; pass++) {
        engine.transform({ to: work, from: quotient });
        multiply(engine, change, 0, divisor, work, true);
        engine.combine(change, { rows: change }, { rows: wanted });
        await pause(context);
        engine.transform({ to: work, from: change });
        multiply(engine, change, 0, inverse, work);
        engine.combine(quotient, { rows: quotient }, { rows: change });
        await pause(context);
      }
    };
    writeLeadingOnes(engine, one);
    engine.map(head(reciprocal, 1), head(denominator, 1), "reciprocal");
    for (let m = 1; m < n; m *= 2) await refine(head(reciprocal, 2 * m), one, 3);
    engine.fill(to, 0);
    await refine(to, numerator, 3);
  });
}

/**
 * `to = exp(exponent)`, of the same length; `exponent` is overwritten. With D = z d/dz, the result f solves
 * D f = f D exponent. If its first m coefficients leave the residual z^m r, then f grows by the factor
 * 1 + D^-1 (z^m r / f).
 */
export function exponentiateSeries(context: Context, to: Rows, exponent: Rows): Promise<void> {
  const { engine } = context;
  const n = to.length;
  return withScratch(engine, to, async (space) => {
    const steps = new Steps(space, n);
    const reciprocal = space.rows(steps.error.length);
    engine.map(head(to, 1), head(exponent, 1), "exp");
    engine.map(head(reciprocal, 1), head(to, 1), "reciprocal");
    engine.combine(exponent, { rows: exponent, ramp: { start: 0, power: 1 } });
    for (let m = 1; m < n; m *= 2) {
      const end = Math.min(2 * m, n);
      const [inverse, work, known] = steps.spectra(m);
      const error = head(steps.error, end - m);
      engine.transform({ to: known, from: head(to, m) }, { to: work, from: head(exponent, end) });
      multiply(engine, error, m, known, work);
      await pause(context);
      engine.transform({ to: inverse, from: head(reciprocal, m) }, { to: work, from: error });
      multiply(engine, error, 0, inverse, work);
      await pause(context);
      engine.combine(error, { rows: error, ramp: { start: m, power: -1 } });
      engine.transform({ to: work, from: error });
      multiply(engine, slice(to, m, end), 0, known, work);
      await pause(context);
      if (end < n) extendReciprocal(engine, slice(reciprocal, m, end), m, to, inverse, steps);
    }
  });
}
