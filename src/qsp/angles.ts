// Between canonical angles and the layers of the nonlinear Fourier transform: gamma_k = tan(phase_k) for QSP, and
// gamma_k = e^{i phi_k} tan(psi_k) for GQSP (arXiv:2505.12615, theorems 3.2 and 3.3).
import type { Control } from "../control.js";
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

/** Angles between two pauses. */
const PIECE = 2 ** 20;

/** `gamma` holds the layers that `layersNeeded` counts. Gives nothing if one of them is not a number. */
export async function anglesOfSequence(
  problem: Problem,
  gamma: Values,
  control: Control,
): Promise<Canonical | undefined> {
  if (problem.kind === "gqsp") {
    const angles = await polarAngles(gamma, control);
    return allFinite(angles) ? angles : undefined;
  }
  const { re } = gamma;
  const phases = new Float64Array(problem.degree + 1);
  const passes = passesFor(problem.degree);
  if (re.length <= PIECE) return passes.mirroredArctangents(phases, re) ? phases : undefined;
  let finite = true;
  await inPieces(re.length, control, (start, end) => {
    finite &&= passes.mirroredArctangents(phases.subarray(start, phases.length - start), re.subarray(start, end));
  });
  return finite ? phases : undefined;
}

export async function polarAngles({ re, im }: Values, control: Control): Promise<GqspAngles> {
  const [psi, phi] = [new Float64Array(re.length), new Float64Array(re.length)];
  await inPieces(re.length, control, (start, end) => {
    for (let k = start; k < end; k++) {
      const y = im ? im[k] : 0;
      psi[k] = Math.atan(Math.sqrt(re[k] * re[k] + y * y));
      phi[k] = Math.atan2(y, re[k]);
    }
  });
  return { psi, phi };
}

async function inPieces(length: number, control: Control, work: (start: number, end: number) => void): Promise<void> {
  for (let start = 0; start < length; start += PIECE) {
    if (start > 0) await control.checkpoint();
    work(start, Math.min(length, start + PIECE));
  }
}

/** The largest distance between like layers of two sequences, as an angle. */
export function layerDistance(x: Values, y: Values): number {
  return x.re.reduce((worst, re, k) => {
    const [im, otherRe, otherIm] = [x.im?.[k] ?? 0, y.re[k], y.im?.[k] ?? 0];
    const chord = Math.hypot(re - otherRe, im - otherIm) / Math.hypot(1, re, im) / Math.hypot(1, otherRe, otherIm);
    return Math.max(worst, chord);
  }, 0);
}

export async function layersOfAngles(angles: Canonical, control: Control): Promise<Layers> {
  const tilts = angles instanceof Float64Array ? angles : angles.psi;
  const { length } = tilts;
  const [re, tame] = await tangentsOf(tilts, length, 1, control);
  const diagonal = tame ? undefined : new Float64Array(length);
  const im = angles instanceof Float64Array ? undefined : dirtyArray(length);
  await inPieces(length, control, (start, end) => {
    for (let k = start; diagonal && k < end; k++) {
      re[k] = Math.sin(tilts[k]);
      diagonal[k] = Math.cos(tilts[k]);
    }
    for (let k = start; im && k < end; k++) {
      const phi = (angles as GqspAngles).phi[k];
      im[k] = re[k] * Math.sin(phi);
      re[k] *= Math.cos(phi);
    }
  });
  return layersOf({ re, im }, diagonal);
}

/** The layers of the first half of a symmetric list. A middle phase is shared between the halves. */
export async function layersOfHalf(phases: Float64Array, control: Control): Promise<Layers> {
  const [length, share] = [Math.ceil(phases.length / 2), phases.length % 2 ? 0.5 : 1];
  const [re, tame] = await tangentsOf(phases, length, share, control);
  if (tame) return layersOf({ re });
  re.set(phases.subarray(0, length));
  re[length - 1] *= share;
  return layersOfAngles(re, control);
}

/** Of the first `length` angles, with only this share of the last; and whether they can have a unit diagonal. */
async function tangentsOf(
  tilts: Float64Array,
  length: number,
  share: number,
  control: Control,
): Promise<[tangents: Float64Array, tame: boolean]> {
  const tangents = dirtyArray(length);
  const last = tangent(share * tilts[length - 1]);
  tangents[length - 1] = last;
  let squares = last * last;
  for (let start = 0; start < length - 1; start += PIECE) {
    if (start > 0) await control.checkpoint();
    const [to, from] = start > 0 ? [tangents.subarray(start), tilts.subarray(start)] : [tangents, tilts];
    squares += passesFor(length).tangents(to, from, Math.min(PIECE, length - 1 - start));
  }
  return [tangents, squares <= LARGEST_LOG_GROWTH];
}
