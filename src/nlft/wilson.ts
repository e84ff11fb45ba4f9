// Wilson's completion: Newton's iteration for |a|^2 = g, whose cost hardly grows as g nears zero.
//
// A step adds a [r / |a|^2]_+ to a, where r = g - |a|^2 and [.]_+ keeps powers 1 to n and half the constant term.
// The Fourier coefficients of 1 / |a|^2 come from the Schur-Cohn recursion, so no grid has to resolve its spikes.
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { head, transformSize, withScratch } from "../engine/rows.js";
import { measureDefect } from "./defect.js";
import { inverseNlfft } from "./inverse-nlfft.js";
import { divideSeries, multiply, refineQuotient } from "./series.js";

const MOST_STEPS = 200;
/** Steps in a row that may fail to improve on the best one. */
const PATIENCE = 3;
/** When the mean of 1 / |a|^2 passes this, a plain series division loses the digits that the step needs. */
const ILL_CONDITIONED_MEAN = 1e6;

/** Writes to `a` the best iterate for the single row `g`, which is positive, and returns its defect. */
export function wilson(context: Context, a: Rows, g: Rows, goal: number): Promise<number> {
  const { engine } = context;
  return withScratch(engine, a, async (space) => {
    const [iterate, residual] = [space.rows(a.length), space.rows(a.length)];
    engine.map(head(iterate, 1), head(g, 1), "sqrt");
    const w = space.rows(2 * a.length - 1);
    let best = Infinity;
    for (let step = 1, idle = 0; step <= MOST_STEPS && idle < PATIENCE; step++) {
      context.control.begin(`completing, step ${step}`);
      const [defect] = await measureDefect(context, residual, g, iterate);
      // Rounding can push a zero into the disc, and such an iterate is of no use however small its defect.
      if (!(await reciprocalSquare(context, w, iterate))) break;
      idle = defect < 0.97 * best ? 0 : idle + 1;
      if (defect < best) {
        best = defect;
        engine.combine(a, { rows: iterate });
      }
      if (best <= goal) break;
      await addStep(context, iterate, residual, w);
    }
    return best;
  });
}

/**
 * Writes coefficients 0 to 2n of 1 / |a|^2 to `w`; false if a has a zero in the disc. Stripping n SU(1,1) layers off
 * (a, z^n a*) leaves constants. With (eta, xi) the matrix of those layers, the coefficients are those of the series
 * eta / a, over a_0 prod (1 - |gamma_k|^2).
 */
function reciprocalSquare(context: Context, w: Rows, a: Rows): Promise<boolean> {
  const { engine } = context;
  const n = a.length - 1;
  return withScratch(engine, a, async (space) => {
    const pair = { a: space.rows(n), b: space.rows(n) };
    const gamma = space.rows(n);
    engine.combine(pair.a, { rows: a });
    engine.combine(pair.b, { rows: a, reversed: true });
    await inverseNlfft(context, pair, gamma, { sign: -1, keepMatrix: true });
    const [{ re, im }, constant] = await engine.read(gamma, head(a, 1));
    const logDeterminant = re.reduce((sum, x, k) => sum + Math.log1p(-x * x - (im ? im[k] * im[k] : 0)), 0);
    if (!Number.isFinite(logDeterminant)) return false;
    await divideSeries(context, w, pair.a, a);
    const factor = Math.exp(-logDeterminant) / constant.re[0];
    if (factor / constant.re[0] > ILL_CONDITIONED_MEAN) await refineQuotient(context, w, pair.a, a);
    engine.combine(w, { rows: w, scale: factor });
    return true;
  });
}

/** `a += a [r w]_+`; overwrites `r` and `w`. */
function addStep(context: Context, a: Rows, r: Rows, w: Rows): Promise<void> {
  const { engine } = context;
  const size = transformSize(2 * a.length);
  const halveConstant = (rows: Rows): void => engine.combine(head(rows, 1), { rows: head(rows, 1), scale: 0.5 });
  return withScratch(engine, a, async (space) => {
    const [x, wShort, wLong] = [space.spectra(size), space.spectra(size), space.spectra(size)];
    const [u, crossed] = [space.rows(a.length), space.rows(a.length)];
    // With halved constant terms, r w = (r + r*)(w + w*), and r* w* has no positive power.
    halveConstant(r);
    halveConstant(w);
    engine.transform({ to: x, from: r }, { to: wShort, from: head(w, a.length) }, { to: wLong, from: w });
    await pause(context);
    multiply(engine, u, 0, x, wShort);
    engine.product({
      to: crossed,
      start: size / 2,
      terms: [
        { x, y: wLong, sharp: true },
        { x: wShort, y: x, sharp: true },
      ],
    });
    // Leaving out r* w* has already halved the constant term of u.
    halveConstant(crossed);
    engine.combine(u, { rows: u }, { rows: crossed });
    await pause(context);
    engine.transform({ to: x, from: a }, { to: wShort, from: u });
    multiply(engine, u, 0, x, wShort);
    engine.combine(a, { rows: a }, { rows: u });
  });
}
