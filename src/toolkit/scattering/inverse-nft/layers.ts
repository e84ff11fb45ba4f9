// The radiation as a row of thin layers, by Weiss's step and the inverse nonlinear FFT.
//
// Let q be the sum of Q_k delta(t - t_k) over t_k = t_0 - k h, and z = exp(2 i xi h). Then a and b exp(2 i xi t_0) are the
// discrete nonlinear Fourier transform of gamma_k = -sign conj(Q_k), up to terms in |Q_k|^3. So the spectrum itself is taken as
// that transform, and the layers are stripped from the latest time back. Q_k / h is q(t_k) plus a series in h^2.
import { type Context, upload, withSpace } from "../../../engine/context.js";
import type { Rows } from "../../../engine/engine.js";
import { head, type Workspace, writeLeadingOnes } from "../../../engine/rows.js";
import { scaled, toComplex } from "../../../engine/values.js";
import { subtractSquare } from "../../../nlft/defect.js";
import { inverseNlfft } from "../../../nlft/inverse-nlfft.js";
import type { Pair } from "../../../nlft/pair.js";
import { outerFactor, weiss } from "../../../nlft/weiss.js";
import { wilson } from "../../../nlft/wilson.js";
import type { ComplexArray } from "../../../types.js";
import { complexZeros } from "./arrays.js";
import { type Band, middleOf, pulseOf, type Spectrum } from "./spectrum.js";

/** Layers in a stencil for interpolation. */
export const WIDTH = 16;
/** Zero layers at each end, so that no stencil has to lean. */
export const MARGIN = WIDTH;
/** Below this peak the transform is linear to rounding. A weaker spectrum is scaled up to it, for the range of a GPU. */
const LINEAR = 2 ** -30;
/** Wilson's iteration ends below this defect unless |b| passes 1. */
const WILSON_DEFECT = 1e-12;

/** The times from `last` - cells to `last`, in cells of pi over the band's width. There is one sample of the band for each cell. */
export interface Window {
  readonly band: Band;
  readonly samples: ComplexArray;
  readonly last: number;
  /** The cell on which to centre a taper, if there is to be one. */
  readonly taper?: number | undefined;
  /** The Jost solutions go from layer to layer by the trapezoidal rule, and not exactly. */
  readonly isTrapezoidal: boolean;
}

export interface Layers {
  /** Q_k, from the earliest on, with the carrier exp(-2 i carrier t) left out. */
  readonly weights: ComplexArray;
  /** Layer k is at the time (first + k) step. */
  readonly first: number;
  readonly step: number;
  readonly carrier: number;
  /** As in the window. */
  readonly isTrapezoidal: boolean;
}

export interface Stripping {
  readonly spectrum: Spectrum;
  /** Its largest modulus. */
  readonly peak: number;
  /** For |a|^2 + sign |b|^2 - 1. */
  readonly goal: number;
}

/**
 * Cutting a pulse off makes its spectrum overshoot at a jump, and perhaps pass 1. Bohman's taper averages the spectrum with
 * positive weights instead, which is less accurate but never overshoots.
 */
function taper({ re, im }: ComplexArray, centre: number): void {
  const reach = Math.min(centre, re.length - centre);
  for (let k = 0; k < re.length; k++) {
    const x = Math.abs(k - centre) / reach;
    const weight = x < 1 ? (1 - x) * Math.cos(Math.PI * x) + Math.sin(Math.PI * x) / Math.PI : 0;
    re[k] *= weight;
    im[k] *= weight;
  }
}

/** The outer a with |a|^2 = 1 - |b|^2, if |b| stays below 1. */
async function focusingPair(context: Context, space: Workspace, b: Rows, goal: number): Promise<Pair | undefined> {
  const { a, outcomes } = await weiss(context, space, b, goal);
  const [{ converged, lowest }] = outcomes;
  if (converged) return { a, b };
  if (!(lowest > 0)) return undefined;
  const defect = await wilson(context, { a, b }, Math.max(goal / 100, 8 * context.engine.epsilon));
  return defect <= Math.max(goal, WILSON_DEFECT) ? { a, b } : undefined;
}

/** The outer a with |a|^2 = 1 + |b|^2. Both are divided by about the largest |a|, since Weiss's step takes |a| up to 1. */
async function defocusingPair(context: Context, space: Workspace, b: Rows, { peak, goal }: Stripping): Promise<Pair> {
  const { engine } = context;
  const square = 1 + peak ** 2;
  const [a, g] = [space.dirtyRows(b.length), space.rows(b.length)];
  engine.combine(b, { rows: b, scale: square ** -0.5 });
  engine.fill(head(g, 1), -1 / square);
  await subtractSquare(context, a, g, b);
  engine.combine(g, { rows: a, scale: -1 });
  await outerFactor(context, a, g, goal / square);
  return { a, b };
}

async function pairOf(context: Context, space: Workspace, b: Rows, stripping: Stripping): Promise<Pair | undefined> {
  const { name, sign } = stripping.spectrum;
  if (name === "b") {
    return sign > 0 ? focusingPair(context, space, b, stripping.goal) : defocusingPair(context, space, b, stripping);
  }
  // The layers depend on b / a alone, so (1, reflection) serves as the pair.
  const a = space.rows(b.length);
  writeLeadingOnes(context.engine, a);
  return { a, b };
}

/** `density` layers to each cell of the window. Undefined if its spectrum is not that of any layers, as when it passes 1. */
export async function layersOn(
  context: Context,
  stripping: Stripping,
  window: Window,
  density: number,
): Promise<Layers | undefined> {
  const { sign } = stripping.spectrum;
  const { from, to } = window.band;
  const last = window.last * density;
  const unit = Math.min(1, stripping.peak / LINEAR);
  const pulse = await pulseOf(context, toComplex(scaled(window.samples, 1 / unit)), density, last);
  if (window.taper !== undefined) taper(pulse, last - window.taper * density);
  const count = pulse.re.length;

  const gamma = await withSpace(context, pulse, 1, async (space) => {
    const pair = await pairOf(context, space, upload(space, pulse), stripping);
    if (!pair) return undefined;
    const rows = space.dirtyRows(count);
    context.control.begin(`stripping ${count} layers`);
    await inverseNlfft(context, pair, rows, { sign, keepMatrix: false });
    return toComplex((await context.engine.read(rows))[0]);
  });
  if (!gamma) return undefined;

  const weights = complexZeros(count + 2 * MARGIN);
  for (let k = 0; k < count; k++) {
    if (!(gamma.re[k] ** 2 + gamma.im[k] ** 2 < (sign > 0 ? Infinity : 1))) return undefined;
    weights.re[MARGIN + count - 1 - k] = -sign * unit * gamma.re[k];
    weights.im[MARGIN + count - 1 - k] = sign * unit * gamma.im[k];
  }
  const step = Math.PI / (density * (to - from));
  return {
    weights,
    first: last - (count - 1) - MARGIN,
    step,
    carrier: middleOf(window.band),
    isTrapezoidal: window.isTrapezoidal,
  };
}
