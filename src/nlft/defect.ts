// How far a pair is from |a|^2 + |b|^2 = 1.
//
// A real-valued function g(z) = g_0 + 2 Re sum g_k z^k on the circle is held as g_0, g_1, ...
import { type Context, pause, upload, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { head, slice, transformSize, withRoughScratch, withScratch, writeLeadingOnes } from "../engine/rows.js";
import { addMultiple, mapParts } from "../engine/values.js";
import { excessOf } from "./uneven.js";

/** `to = g - |p|^2`, all of one length; g is 1 where absent. */
export async function subtractSquare(context: Context, to: Rows, g: Rows | undefined, p: Rows): Promise<void> {
  const { engine } = context;
  const excess = excessOf(p.length);
  // Just past a power of two, the size below leaves only the last powers wrong, and those come from the ends of p.
  const ends = Math.max(0, 2 * excess - 1);
  await withScratch(engine, to, async (space) => {
    const x = space.spectra(transformSize(2 * (p.length - excess)));
    engine.transform({ to: x, from: p });
    await pause(context);
    engine.product({
      to: head(to, p.length - ends),
      start: x.size / 2,
      terms: [{ x, y: x, sharp: true, negate: true }],
    });
    await pause(context);
    if (ends === 0) return;
    const size = transformSize(2 * ends);
    const [first, last] = [{ ...x, size }, space.spectra(size)];
    engine.transform({ to: first, from: head(p, ends) }, { to: last, from: slice(p, p.length - ends) });
    const terms = [{ x: first, y: last, sharp: true, negate: true }] as const;
    engine.product({ to: slice(to, p.length - ends), start: size / 2, terms });
    await pause(context);
  });
  if (g) return engine.combine(to, { rows: to }, { rows: g });
  await withScratch(engine, to, async (space) => {
    const one = space.dirtyRows(1);
    writeLeadingOnes(engine, one);
    engine.combine(head(to, 1), { rows: head(to, 1) }, { rows: one });
  });
}

/** One number a row: an estimate of the largest absolute value of the real-valued function. */
export function estimateLargest({ engine }: Context, to: Rows, g: Rows): Promise<void> {
  return withRoughScratch(engine, g, async (space) => {
    const samples = space.spectra(transformSize(g.length));
    engine.transform({ to: samples, from: g });
    engine.peak(to, samples);
    // The samples are of the analytic half alone.
    engine.combine(to, { rows: to, scale: 2 });
  });
}

/** The same, read. */
export function largestValues(context: Context, g: Rows): Promise<Float64Array> {
  return withScratch(context.engine, g, async (space) => {
    const largest = space.dirtyRows(1);
    await estimateLargest(context, largest, g);
    return (await context.engine.read(largest))[0].re;
  });
}

/** Whether a defect of `a` meets the goal, or has stopped falling where rounding can account for it. */
export function hasConverged({ engine }: Context, a: Rows, goal: number, defect: number, earlier = Infinity): boolean {
  return defect <= goal || (defect <= engine.epsilon * (64 + 8 * Math.sqrt(a.length)) && defect > earlier / 2);
}

/** An estimate of the largest value of |g - |a|^2| in each row. */
export function measureDefect(context: Context, g: Rows, a: Rows): Promise<Float64Array> {
  return withScratch(context.engine, a, async (space) => {
    const residual = space.dirtyRows(a.length);
    await subtractSquare(context, residual, g, a);
    return largestValues(context, residual);
  });
}

/** |p|^2 to several more digits than one array holds. */
export interface PreciseSquare {
  /** Whole multiples of QUANTUM^2, which add without rounding. */
  readonly exact: Values;
  readonly rest: Values;
}

/** Its square is far above the rounding of a transform on any engine. */
const QUANTUM = 2 ** -18;

function roundTo(values: Values, quantum: number): Values {
  return mapParts(values, (part) => {
    const rounded = new Float64Array(part.length);
    for (let k = 0; k < part.length; k++) rounded[k] = Math.round(part[k] / quantum) * quantum;
    return rounded;
  });
}

/**
 * Splits p, of norm near 1 or less, into whole quanta and a small rest. The square of the first part is known to be
 * whole in squared quanta, so rounding it removes the transform's error.
 */
export function preciseSquare(context: Context, p: Values): Promise<PreciseSquare> {
  const { engine } = context;
  const { length } = p.re;
  const high = roundTo(p, QUANTUM);
  const low = addMultiple(p, -1, high);
  return withSpace(context, p, 1, async (space) => {
    const size = transformSize(2 * length);
    const [x, y] = [space.spectra(size), space.spectra(size)];
    const [exact, rest] = [upload(space, high), upload(space, low)];
    const middle = space.rows(length);
    engine.combine(middle, { rows: exact }, { rows: rest, scale: 0.5 });
    await pause(context);
    engine.transform({ to: x, from: exact }, { to: y, from: rest });
    await pause(context);
    engine.product({ to: exact, start: size / 2, terms: [{ x, y: x, sharp: true }] });
    // |high + low|^2 - |high|^2 = 2 Re (high + low / 2)* low.
    engine.transform({ to: x, from: middle });
    await pause(context);
    engine.product({
      to: rest,
      start: size / 2,
      terms: [
        { x, y, sharp: true },
        { x: y, y: x, sharp: true },
      ],
    });
    await pause(context);
    const parts = await engine.read(exact, rest);
    return { exact: roundTo(parts[0], QUANTUM ** 2), rest: parts[1] };
  });
}

/** 1 - |a|^2 - |b|^2. */
export function preciseDefect(a: PreciseSquare, b: PreciseSquare): Values {
  const exact = addMultiple({ re: Float64Array.of(1) }, -1, addMultiple(a.exact, 1, b.exact));
  return addMultiple(exact, -1, addMultiple(a.rest, 1, b.rest));
}
