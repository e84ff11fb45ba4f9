// Between canonical angles and the layers of the nonlinear Fourier transform: gamma_k = tan(phase_k) for QSP, and
// gamma_k = e^{i phi_k} tan(psi_k) for GQSP (arXiv:2505.12615, theorems 3.2 and 3.3).
import type { Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { tangent } from "../engine/reference/lists.js";
import { dirtyArray } from "../engine/spares.js";
import { LARGEST_LOG_GROWTH, type Layers, layersOf } from "../nlft/forward.js";
import type { GqspAngles } from "../types.js";
import type { Canonical } from "./conventions/index.js";
import type { Problem } from "./problem.js";

export function kindOf(angles: Canonical): Problem["kind"] {
  return angles instanceof Float64Array ? "qsp" : "gqsp";
}

export function degreeOf(angles: Canonical): number {
  return (angles instanceof Float64Array ? angles : angles.psi).length - 1;
}

export function allFinite(angles: Canonical): boolean {
  let sum = 0;
  for (const list of angles instanceof Float64Array ? [angles] : [angles.psi, angles.phi]) {
    for (let k = 0; k < list.length; k++) sum += list[k];
  }
  return Number.isFinite(sum);
}

/** How many layers determine the angles. Those of QSP are symmetric, so the first half does. */
export function layersNeeded({ kind, degree }: Pick<Problem, "kind" | "degree">): number {
  return kind === "qsp" ? Math.floor(degree / 2) + 1 : degree + 1;
}

/** The symmetric list of this degree that begins with `half`. */
export function mirror(half: Float64Array, degree: number): Float64Array {
  const phases = new Float64Array(degree + 1);
  for (let k = 0; 2 * k <= degree; k++) phases[k] = phases[degree - k] = half[k];
  return phases;
}

export const arctangents = (gamma: Float64Array): Float64Array => gamma.map(Math.atan);

/** `gamma` holds the layers that `layersNeeded` counts. Gives nothing if one of them is not a number. */
export function anglesOfSequence({ kind, degree }: Problem, gamma: Values): Canonical | undefined {
  if (kind === "gqsp") {
    const angles = polarAngles(gamma);
    return allFinite(angles) ? angles : undefined;
  }
  const phases = new Float64Array(degree + 1);
  return passesFor(degree).mirroredArctangents(phases, gamma.re) ? phases : undefined;
}

export function polarAngles({ re, im }: Values): GqspAngles {
  const [psi, phi] = [new Float64Array(re.length), new Float64Array(re.length)];
  for (let k = 0; k < re.length; k++) {
    const y = im ? im[k] : 0;
    psi[k] = Math.atan(Math.sqrt(re[k] * re[k] + y * y));
    phi[k] = Math.atan2(y, re[k]);
  }
  return { psi, phi };
}

/** The largest distance between like layers of two sequences, as an angle. */
export function layerDistance(x: Values, y: Values): number {
  return x.re.reduce((worst, re, k) => {
    const [im, otherRe, otherIm] = [x.im?.[k] ?? 0, y.re[k], y.im?.[k] ?? 0];
    const chord = Math.hypot(re - otherRe, im - otherIm) / Math.hypot(1, re, im) / Math.hypot(1, otherRe, otherIm);
    return Math.max(worst, chord);
  }, 0);
}

export function layersOfAngles(angles: Canonical): Layers {
  if (angles instanceof Float64Array) return realLayers(angles, angles.length, 1);
  const { re, diagonal } = tilted(angles.psi, angles.psi.length, 1);
  const im = dirtyArray(re.length);
  for (let k = 0; k < re.length; k++) {
    im[k] = re[k] * Math.sin(angles.phi[k]);
    re[k] *= Math.cos(angles.phi[k]);
  }
  return layersOf({ re, im }, diagonal);
}

/** The layers of the first half of a symmetric list. A middle phase is shared between the halves. */
export function layersOfHalf(phases: Float64Array): Layers {
  const length = Math.ceil(phases.length / 2);
  return realLayers(phases, length, phases.length % 2 ? 0.5 : 1);
}

function realLayers(phases: Float64Array, length: number, share: number): Layers {
  const { re, diagonal } = tilted(phases, length, share);
  return layersOf({ re }, diagonal);
}

/** The entries of real layers for the first `length` angles, in new arrays. Only this share of the last one counts. */
function tilted(tilts: Float64Array, length: number, share: number): { re: Float64Array; diagonal?: Float64Array } {
  const re = dirtyArray(length);
  const last = share * tilts[length - 1];
  re[length - 1] = tangent(last);
  const squares = passesFor(length).tangents(re, tilts, length - 1) + re[length - 1] ** 2;
  if (squares <= LARGEST_LOG_GROWTH) return { re };
  re.set(tilts.subarray(0, length));
  re[length - 1] = last;
  return { re: re.map(Math.sin), diagonal: re.map(Math.cos) };
}
