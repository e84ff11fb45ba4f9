// Between canonical angles and the layers of the nonlinear Fourier transform: gamma_k = tan(phase_k) for QSP, and
// gamma_k = e^{i phi_k} tan(psi_k) for GQSP (arXiv:2505.12615, theorems 3.2 and 3.3).
import type { Values } from "../engine/engine.js";
import { isTame, type Layers } from "../nlft/forward.js";
import type { GqspAngles } from "../types.js";
import type { Canonical } from "./conventions/index.js";
import type { Problem } from "./problem.js";

/** At high degree nearly all angles are below this, where three terms of a series are exact and much faster. */
const SMALL = 1e-3;

function arctangent(x: number): number {
  return Math.abs(x) < SMALL ? x - x * x * x * (1 / 3 - (x * x) / 5) : Math.atan(x);
}

function tangent(x: number): number {
  return Math.abs(x) < SMALL ? x + x * x * x * (1 / 3 + (2 * x * x) / 15) : Math.tan(x);
}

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

export function arctangents(gamma: Float64Array): Float64Array {
  const angles = new Float64Array(gamma.length);
  for (let k = 0; k < gamma.length; k++) angles[k] = arctangent(gamma[k]);
  return angles;
}

/** `gamma` holds the layers that `layersNeeded` counts. */
export function anglesOfSequence({ kind, degree }: Problem, gamma: Values): Canonical {
  return kind === "qsp" ? mirror(arctangents(gamma.re), degree) : polarAngles(gamma);
}

export function polarAngles({ re, im }: Values): GqspAngles {
  const [psi, phi] = [new Float64Array(re.length), new Float64Array(re.length)];
  for (let k = 0; k < re.length; k++) {
    const y = im ? im[k] : 0;
    psi[k] = arctangent(Math.sqrt(re[k] * re[k] + y * y));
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
  const tilts = angles instanceof Float64Array ? angles : angles.psi;
  let sizes: Float64Array = new Float64Array(tilts.length);
  let diagonal: Float64Array | undefined;
  let cosinesPositive = true;
  for (let k = 0; k < tilts.length; k++) {
    sizes[k] = tangent(tilts[k]);
    if (Math.abs(tilts[k]) > Math.PI / 2) cosinesPositive = false;
  }
  if (!cosinesPositive || !isTame({ re: sizes })) [sizes, diagonal] = [tilts.map(Math.sin), tilts.map(Math.cos)];
  if (angles instanceof Float64Array) return { gamma: { re: sizes }, diagonal };
  const [re, im] = [sizes, new Float64Array(sizes.length)];
  for (let k = 0; k < re.length; k++) {
    im[k] = re[k] * Math.sin(angles.phi[k]);
    re[k] *= Math.cos(angles.phi[k]);
  }
  return { gamma: { re, im }, diagonal };
}
