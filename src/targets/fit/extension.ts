// Extends a function smoothly across its gaps, so that its Chebyshev series converges fast.
//
// Each interval's function fades out over a margin by the integral of Kaiser's window. With sharpness beta and a
// margin of width w in the angle, the series falls to about exp(-beta) at degree 2 beta / w, within a tenth of the
// least possible degree. A step made of erf needs about twice that.
import { Control } from "../../control.js";
import { evaluateChebyshev } from "../../poly/chebyshev.js";
import { interpolate } from "../../poly/transforms.js";
import type { RealFunction } from "../options.js";
import { type Problem, segmentsOf } from "./problem.js";

/** Beyond this the window is below rounding. */
export const MAX_SHARPNESS = 36;

/** I_0, by its power series. */
function modifiedBessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-18 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** The step that rises from 0 at s = 0 to 1 at s = 1. */
async function kaiserStep(sharpness: number): Promise<RealFunction> {
  const window = await interpolate((u) => modifiedBessel(sharpness * Math.cos(u)), 32, 0, new Control());
  const integral = new Float64Array(window.length + 1);
  for (let k = 1; k < integral.length; k += 2) {
    integral[k] = ((k === 1 ? 2 : 1) * window[k - 1] - (window[k + 1] ?? 0)) / (2 * k);
  }
  const half = evaluateChebyshev(integral, 1);
  return (s) => (s <= 0 ? 0 : s >= 1 ? 1 : 0.5 + evaluateChebyshev(integral, 2 * s - 1) / (2 * half));
}

/** An interval, in the angle, with its function and the widths over which that fades out below and above. */
export interface Patch {
  f: RealFunction;
  low: number;
  high: number;
  below: number;
  above: number;
}

/** About what is left of the step, at a fraction of the way out through a margin. */
const fadeBound = (fraction: number): number => 1 / (1 + Math.exp(12 * (fraction - 0.5)));

/** The widest margin, up to `room`, over which the fading function is finite and under the ceiling. */
function safeMargin(f: RealFunction, edge: number, room: number, ceiling: number): number {
  const fits = (width: number): boolean => {
    for (let i = 1; i < 64; i++) {
      if (!(Math.abs(f(Math.sin(edge + (width * i) / 64))) * fadeBound(i / 64) <= ceiling)) return false;
    }
    return true;
  };
  let width = room;
  while (Math.abs(width) > 1e-9 && !fits(width)) width *= 0.85;
  return Math.abs(width);
}

/**
 * Known pieces fade into each other across the whole gap, which at 0 and pi / 2 takes in its mirror image.
 * An arbitrary function may jump anywhere in a gap, so it fades to zero within its own side.
 */
export function patchesOf({ f, pieces, intervals, ceiling }: Problem): Patch[] {
  const segments = segmentsOf(intervals);
  const patches: Patch[] = [];
  segments.forEach(({ low, high, gap }, index) => {
    if (gap) return;
    const margin = (side: number, edge: number): number => {
      const neighbour = segments[index + side];
      if (!neighbour) return 0;
      const whole = (neighbour.high - neighbour.low) * (segments[index + 2 * side] ? 1 : 2);
      return pieces ? whole : safeMargin(f, edge, (side * whole) / 2, ceiling);
    };
    patches.push({ f: pieces?.[patches.length] ?? f, low, high, below: margin(-1, low), above: margin(1, high) });
  });
  return patches;
}

/** Infinite where there is no gap. */
export function narrowestMargin(patches: Patch[]): number {
  return Math.min(...patches.flatMap(({ below, above }) => [below, above]).filter((width) => width > 0));
}

/** The extension, as a function of the angle u in (0, pi / 2). */
export async function extend(patches: Patch[], parity: number, sharpness: number): Promise<RealFunction> {
  const step = await kaiserStep(sharpness);
  const oneSide = (u: number): number => {
    let sum = 0;
    for (const { f, low, high, below, above } of patches) {
      if (u <= low - below || u >= high + above) continue;
      const value = f(Math.sin(u));
      const share = u < low ? step(1 - (low - u) / below) : u > high ? step(1 - (u - high) / above) : 1;
      if (Number.isFinite(value)) sum += share * value;
    }
    return sum;
  };
  return (u) => oneSide(u) + (parity ? -1 : 1) * oneSide(-u) + oneSide(Math.PI - u);
}
