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
import { excessOf } from "./uneven.js";

/** Writes the coefficients of `x y` from `start` on. */
export function multiply(engine: Engine, to: Rows, start: number, x: Spectra, y: Spectra, negate = false): void {
  engine.product({ to, start, terms: [{ x, y, negate }] });
}

/** `to = x y`, for factors of one length, cut or padded to that of `to`, which is at most twice theirs. */
export async function multiplyWhole(context: Context, to: Rows, x: Rows, y: Rows): Promise<void> {
  const { engine } = context;
  const window = (rows: Rows, start: number, first: Rows, second: Rows, size: number): Promise<void> =>
    withScratch(engine, to, async (space) => {
      const [left, right] = [space.spectra(size), space.spectra(size)];
      engine.transform({ to: left, from: first }, { to: right, from: second });
      await pause(context);
      multiply(engine, rows, start, left, right);
      await pause(context);
    });
  const excess = excessOf(x.length);
  const size = transformSize(2 * (x.length - excess));
  if (excess === 0) return window(to, 0, x, y, size);
  // Just past a power of two, the size below mixes the two ends of the product. Those come from the factors' ends.
  const ends = 2 * excess;
  const [low, high] = [(rows: Rows) => head(rows, ends), (rows: Rows) => slice(rows, rows.length - ends)];
  await window(slice(to, ends, size), ends, x, y, size);
  await window(low(to), 0, low(x), low(y), transformSize(2 * ends));
  await window(slice(to, size), ends, high(x), high(y), transformSize(2 * ends));
}

/** Shorter steps are over before a pause would be worth its cost. */
const isLong = ({ count }: Rows, m: number): boolean => count * m >= 2048;

/** Memory for the steps up to `length` coefficients. */
class Steps {
  readonly error: Rows;
  private readonly memory: Spectra[];

  constructor(space: Workspace, length: number) {
    this.error = space.dirtyRows(Math.max(1, powerOfTwoAtLeast(length) / 2));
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
async function extendReciprocal(
  context: Context,
  next: Rows,
  m: number,
  f: Rows,
  known: Spectra,
  steps: Steps,
): Promise<void> {
  const { engine } = context;
  const work = steps.spectra(m)[1];
  const error = head(steps.error, next.length);
  engine.transform({ to: work, from: head(f, m + next.length) });
  multiply(engine, error, m, work, known);
  if (isLong(next, m)) await pause(context);
  engine.transform({ to: work, from: error });
  multiply(engine, next, 0, work, known, true);
  if (isLong(next, m)) await pause(context);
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
      await extendReciprocal(context, slice(reciprocal, m, 2 * m), m, denominator, known, steps);
    }
    // The last doubling goes to the quotient itself (Karp and Markstein).
    const [known, x, y] = steps.spectra(half);
    engine.transform({ to: known, from: reciprocal }, { to: x, from: head(numerator, half) });
    multiply(engine, head(to, half), 0, x, known);
    await pause(context);
    if (n === half) return;
    const remainder = head(steps.error, n - half);
    engine.transform({ to: x, from: head(to, half) }, { to: y, from: head(denominator, n) });
    multiply(engine, remainder, half, x, y, true);
    if (numerator.length > half) engine.combine(remainder, { rows: remainder }, { rows: slice(numerator, half) });
    await pause(context);
    engine.transform({ to: x, from: remainder });
    multiply(engine, slice(to, half), 0, x, known);
    await pause(context);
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
    // A short last step needs only one long product, and little of the reciprocal.
    const excess = excessOf(n);
    const steps = new Steps(space, n - excess);
    const reciprocal = space.dirtyRows(steps.error.length);
    engine.map(head(to, 1), head(exponent, 1), "exp");
    engine.map(head(reciprocal, 1), head(to, 1), "reciprocal");
    engine.combine(exponent, { rows: exponent, ramp: { start: 0, power: 1 } });
    for (let m = 1; m < n; m *= 2) {
      const end = Math.min(2 * m, n);
      const long = isLong(to, m);
      const short = excess > 0 && end === n;
      const [inverse, work, known] = steps.spectra(short ? excess : m);
      const error = head(steps.error, end - m);
      if (short) {
        await lastResidual(context, error, head(to, m), exponent, steps);
        engine.transform({ to: known, from: head(to, excess) });
      } else {
        engine.transform({ to: known, from: head(to, m) }, { to: work, from: head(exponent, end) });
        if (long) await pause(context);
        multiply(engine, error, m, known, work);
      }
      if (long) await pause(context);
      engine.transform({ to: inverse, from: head(reciprocal, short ? excess : m) }, { to: work, from: error });
      if (long) await pause(context);
      multiply(engine, error, 0, inverse, work);
      if (long) await pause(context);
      engine.combine(error, { rows: error, ramp: { start: m, power: -1 } });
      engine.transform({ to: work, from: error });
      if (long) await pause(context);
      multiply(engine, slice(to, m, end), 0, known, work);
      if (long) await pause(context);
      if (end < n - excess) await extendReciprocal(context, slice(reciprocal, m, end), m, to, inverse, steps);
    }
  });
}

/** Coefficients m to `m + to.length - 1` of f g, for f of m coefficients, from its two halves at the size m. */
async function lastResidual(context: Context, to: Rows, f: Rows, g: Rows, steps: Steps): Promise<void> {
  const { engine } = context;
  const half = f.length / 2;
  const [x, y] = steps.spectra(half);
  const part = slice(steps.error, to.length, 2 * to.length);
  for (const [k, sum] of [to, part].entries()) {
    const start = (1 - k) * half;
    engine.transform(
      { to: x, from: slice(f, k * half, (k + 1) * half) },
      { to: y, from: slice(g, start, start + half + to.length) },
    );
    await pause(context);
    multiply(engine, sum, half, x, y);
    await pause(context);
  }
  engine.combine(to, { rows: to }, { rows: part });
}
