// Wilson's completion: Newton's iteration for |a|^2 + |b|^2 = 1, whose cost hardly grows as |b| nears 1.
//
// A step adds a [r / |a|^2]_+ to a, where r = 1 - |b|^2 - |a|^2 and [.]_+ keeps powers 1 to n and half the constant
// term. The Fourier coefficients of 1 / |a|^2 come from the Schur-Cohn recursion, so no grid has to resolve its spikes.
// They magnify any rounding in r by up to 10^12, so r is taken in extended precision.
import { type Context, isOnHost, pause } from "../engine/context.js";
import type { Rows, Spectra } from "../engine/engine.js";
import { head, slice, transformSize, withScratch } from "../engine/rows.js";
import { largestValues, preciseDefect, preciseSquare } from "./defect.js";
import { inverseNlfft } from "./inverse-nlfft.js";
import type { Pair } from "./pair.js";
import { divideSeries, divideSeriesCarefully, multiply } from "./series.js";

const MOST_STEPS = 100;
/** Steps that may make no progress before rounding is taken to have won. */
const PATIENCE = 6;
/** From this mean of 1 / |a|^2 on, a plain series division may lose the digits that a step needs. */
const ILL_CONDITIONED_MEAN = 1e3;
/**
 * From this mean on, the step's error where |a| is near 1 is enough to swamp a where that is tiny, and so to push zeros
 * into the disc. Each refinement of the step gains about three digits.
 */
const LEAKING_MEAN = 1e9;
const REFINEMENTS = 2;
/** An iteration that ends above this defect has broken down, and has not merely stalled at rounding. */
const BROKEN = 1e-13;
/** Real layers that the host stacks one by one in under a second. Complex ones take as long at half this. */
const MOST_STACKED = 2 ** 16;
const WARM_UP_LAYERS = 4096;

/**
 * Writes to `a` the best iterate for the single row `b`, whose modulus is below 1, and returns its defect.
 *
 * Beside the sharp edge of a band where |b| is nearly 1, the tree's partial products are far larger than the whole, and
 * their rounding can break the iteration. Layers that are stacked one by one lose a hundredth as much.
 */
export async function wilson(context: Context, pair: Pair, goal: number): Promise<number> {
  const defect = await descend(context, pair, goal, false);
  const most = pair.a.storage.field === "real" ? MOST_STACKED : MOST_STACKED / 2;
  const mayMend = defect > Math.max(goal, BROKEN) && isOnHost(context) && pair.a.length <= most;
  if (!mayMend) return defect;
  // V8 optimises a kernel only between calls, and a long first call would hold up an abort for seconds.
  await withScratch(context.engine, pair.a, async (space) => {
    const [a, b, gamma] = [0, 1, 2].map(() => space.rows(WARM_UP_LAYERS));
    context.engine.stack({ a, b, gamma, sign: -1 });
    await pause(context);
  });
  return descend(context, pair, goal, true, defect);
}

/** Leaves `a` as it is unless a defect below `best` is reached. */
function descend(context: Context, { a, b }: Pair, goal: number, stacked: boolean, best = Infinity): Promise<number> {
  const { engine } = context;
  return withScratch(engine, a, async (space) => {
    const [iterate, residual, w] = [space.rows(a.length), space.rows(a.length), space.rows(2 * a.length - 1)];
    const bSquared = await preciseSquare(context, (await engine.read(b))[0]);
    const start = Math.sqrt(1 - bSquared.exact.re[0] - bSquared.rest.re[0]);
    engine.write(head(iterate, 1), { re: Float64Array.of(start) });
    let last = { defect: Infinity, constant: Infinity };
    for (let step = 1, setbacks = 0; step <= MOST_STEPS && setbacks <= PATIENCE; step++) {
      context.control.begin(`completing, step ${step}`);
      await pause(context);
      const [values] = await engine.read(iterate);
      engine.write(residual, preciseDefect(await preciseSquare(context, values), bSquared));
      await pause(context);
      const now = { defect: (await largestValues(context, residual))[0], constant: values.re[0] };
      // Rounding can push a zero into the disc, and such an iterate is of no use however small its defect.
      const mean = await reciprocalSquare(context, w, iterate, now.constant, stacked);
      if (mean === undefined) break;
      if (now.defect < best) {
        best = now.defect;
        engine.combine(a, { rows: iterate });
      }
      if (best <= goal) break;
      // Far from the solution the defect may stand still, but the constant term falls at every step.
      if (!(now.defect < 0.9 * last.defect || now.constant < 0.999 * last.constant)) setbacks++;
      last = now;
      await addStep(context, iterate, residual, w, mean < LEAKING_MEAN ? 0 : REFINEMENTS);
    }
    return best;
  });
}

/**
 * Writes coefficients 0 to 2n of 1 / |a|^2 to `w`, and gives its mean, unless a has a zero in the disc.
 * Stripping n SU(1,1) layers off
 * (a, z^n a*) leaves constants. With (eta, xi) the matrix of those layers, a = a_0 (eta + z^n xi*), and the
 * coefficients are those of the series eta / (eta + z^n xi*), over a_0^2 prod (1 - |gamma_k|^2).
 *
 * Dividing by a itself is the same on paper, but stalls near 1: the quotient has a huge imaginary part on the circle,
 * and any mismatch between eta and the divisor turns some of it real.
 */
function reciprocalSquare(
  context: Context,
  w: Rows,
  a: Rows,
  constant: number,
  stacked: boolean,
): Promise<number | undefined> {
  const { engine } = context;
  const n = a.length - 1;
  return withScratch(engine, a, async (space) => {
    const pair = { a: space.rows(n), b: space.rows(n) };
    const gamma = space.rows(n);
    engine.combine(pair.a, { rows: a });
    engine.combine(pair.b, { rows: a, reversed: true });
    await inverseNlfft(context, pair, gamma, { sign: -1, keepMatrix: true });
    const [{ re, im }] = await engine.read(gamma);
    const logDeterminant = re.reduce((sum, x, k) => sum + Math.log1p(-x * x - (im ? im[k] * im[k] : 0)), 0);
    if (!Number.isFinite(logDeterminant)) return undefined;
    const mean = Math.exp(-logDeterminant) / constant ** 2;
    if (stacked && mean >= LEAKING_MEAN) {
      engine.stack({ ...pair, gamma, sign: -1 });
      await pause(context);
    }
    const rebuilt = space.rows(n + 1);
    engine.combine(slice(rebuilt, 1), { rows: pair.b, reversed: true });
    engine.combine(rebuilt, { rows: rebuilt }, { rows: pair.a });
    await (mean < ILL_CONDITIONED_MEAN ? divideSeries : divideSeriesCarefully)(context, w, pair.a, rebuilt);
    engine.combine(w, { rows: w, scale: mean });
    return mean;
  });
}

/** `a += d`, where 2 Re(a* d) = r. That is d = a [r w]_+, solved again for what it leaves of r. Overwrites `r` and `w`. */
function addStep(context: Context, a: Rows, r: Rows, w: Rows, refinements: number): Promise<void> {
  const { engine } = context;
  const size = transformSize(2 * a.length);
  const scaleConstant = (rows: Rows, scale: number): void =>
    engine.combine(head(rows, 1), { rows: head(rows, 1), scale });
  return withScratch(engine, a, async (space) => {
    const [x, wShort, wLong, aSpectrum] = [0, 1, 2, 3].map(() => space.spectra(size));
    const [step, crossed] = [space.rows(a.length), space.rows(a.length)];
    /** `crossed` = the powers from 0 up of p* q + u* v. */
    const cross = (p: Spectra, q: Spectra, u: Spectra, v: Spectra): void =>
      engine.product({
        to: crossed,
        start: size / 2,
        terms: [
          { x: p, y: q, sharp: true },
          { x: u, y: v, sharp: true },
        ],
      });
    scaleConstant(w, 0.5);
    engine.transform({ to: wShort, from: head(w, a.length) }, { to: wLong, from: w }, { to: aSpectrum, from: a });
    for (let pass = 0; ; pass++) {
      // With halved constant terms, r w = (r + r*)(w + w*), and r* w* has no positive power.
      scaleConstant(r, 0.5);
      engine.transform({ to: x, from: r });
      await pause(context);
      multiply(engine, step, 0, x, wShort);
      cross(x, wLong, wShort, x);
      // Leaving out r* w* has already halved the constant term of the first product.
      scaleConstant(crossed, 0.5);
      engine.combine(step, { rows: step }, { rows: crossed });
      await pause(context);
      engine.transform({ to: x, from: step });
      multiply(engine, step, 0, aSpectrum, x);
      engine.combine(a, { rows: a }, { rows: step });
      if (pass === refinements) return;
      engine.transform({ to: x, from: step });
      cross(aSpectrum, x, x, aSpectrum);
      scaleConstant(r, 2);
      engine.combine(r, { rows: r }, { rows: crossed, scale: -1 });
    }
  });
}
