// The discrete spectrum, checked and put in order.
import type { Values } from "../../../engine/engine.js";
import { toComplex } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import type { ComplexArray } from "../../../types.js";

export const MOST_STATES = 64;

/** The eigenvalue zeta = xi + i eta, and its norming constant exp(logModulus) (cos + i sin). */
export interface BoundState {
  readonly xi: number;
  readonly eta: number;
  readonly logModulus: number;
  readonly cos: number;
  readonly sin: number;
}

/** The other states may scale a part of one's eigenfunction by e to this power. Much more would underflow. */
const MOST_SHIFT = 600;
/** Sums of eigenvalues, and q, then stay within the range of Float64. */
const [LOWEST, LARGEST] = [1e-290, 1e290];

/** (zeta - zeta_k) / (zeta - conj zeta_k) at zeta = xi + i eta, with no square that could overflow. */
export function blaschke(xi: number, eta: number, zero: BoundState): [re: number, im: number] {
  const unit = Math.abs(xi - zero.xi) + eta + zero.eta;
  const [across, below, above] = [(xi - zero.xi) / unit, (eta - zero.eta) / unit, (eta + zero.eta) / unit];
  const square = across * across + above * above;
  return [(across * across + below * above) / square, (-2 * across * (zero.eta / unit)) / square];
}

function stateOf(zeta: ComplexArray, constants: ComplexArray, j: number): BoundState {
  const [xi, eta] = [zeta.re[j], zeta.im[j]];
  if (!(eta >= LOWEST)) {
    throw new InputError(`boundStates[${j}] must be above the real axis: its imaginary part is ${eta}.`, "boundStates");
  }
  if (Math.hypot(xi, eta) > LARGEST) throw new InputError(`boundStates[${j}] is above ${LARGEST}.`, "boundStates");
  const [re, im] = [constants.re[j], constants.im[j]];
  const unit = Math.max(Math.abs(re), Math.abs(im));
  if (unit === 0) throw new InputError(`normingConstants[${j}] must not be zero.`, "normingConstants");
  const modulus = Math.hypot(re / unit, im / unit);
  const logModulus = Math.log(unit) + Math.log(modulus);
  return { xi, eta, logModulus, cos: re / unit / modulus, sin: im / unit / modulus };
}

/** How far each of the others moves the soliton of this state, in units of 1 / (2 eta). */
export function shiftsOf(state: BoundState, states: readonly BoundState[]): number[] {
  return states.map((other) => (other === state ? 0 : -Math.log(Math.hypot(...blaschke(state.xi, state.eta, other)))));
}

export const highestOf = (states: readonly BoundState[]): number => Math.max(0, ...states.map(({ eta }) => eta));

function checkApart(states: readonly BoundState[]): void {
  for (const [j, state] of states.entries()) {
    const shifts = shiftsOf(state, states);
    if (shifts.reduce((sum, shift) => sum + shift) <= MOST_SHIFT) continue;
    const nearest = shifts.indexOf(Math.max(...shifts));
    const fault =
      shifts[nearest] === Infinity
        ? `boundStates[${j}] and boundStates[${nearest}] are equal. They must be distinct.`
        : `boundStates[${j}] is too close to the others: the product of its |zeta_j - zeta_k| / |zeta_j - conj zeta_k| ` +
          `must be above exp(-${MOST_SHIFT}).`;
    throw new InputError(fault, "boundStates");
  }
}

/** Highest first. */
export function readBoundStates(boundStates: Values | undefined, normingConstants: Values | undefined): BoundState[] {
  const [count, constants] = [boundStates?.re.length ?? 0, normingConstants?.re.length ?? 0];
  if (count !== constants) {
    throw new InputError(
      `boundStates has ${count} entries and normingConstants has ${constants}. Each state needs one constant.`,
      count === 0 ? "boundStates" : "normingConstants",
    );
  }
  if (!boundStates || !normingConstants) return [];
  const [zeta, b] = [toComplex(boundStates), toComplex(normingConstants)];
  const states = Array.from({ length: count }, (_, j) => stateOf(zeta, b, j));
  checkApart(states);
  return states.sort((one, other) => other.eta - one.eta);
}
