// Darboux's transformation of a signal with radiation, at one time t. It leaves b as it is.
//
// Let M(zeta) have the columns m = phi exp(i zeta t) and n = psi exp(-i zeta t). The steps of darboux.ts would serve as they are,
// from v_j = M(zeta_j) (1, -w_j). But w_j matters even where it is far below the rounding of M(zeta_j), and 64.3 sech t would
// lose every digit. So the solitons are found on their own first, and their steps are then moved across M.
//
// Write E(u) for the step that multiplies the part along u by B_k, and p for the u of the solitons alone. Step k is
//
//     u along M(zeta_k) p,    q += 4 eta_k u_1 conj(u_2),    M <- E(u) M E(p)^-1
//
// The new M is analytic at zeta_k too, and as well conditioned as the old. It is held as in expansion.ts, so that
// dividing by B_k just drops a coefficient.
import { type BoundState, blaschke } from "./bound-states.js";

/** Numbers for each state: the real and imaginary parts of the coefficients of m_1, m_2, n_1 and n_2. */
export const JOST_WIDTH = 8;
const [M1, M2, N1, N2] = [0, 2, 4, 6];

/** How far apart the two entries are that a rotation mixes. */
const [ROWS, COLUMNS] = [M2, N1];
/** The entries that a step does not divide. */
const KEPT = [M1, N1, N2];

export class Dressing {
  /** What the solitons add to q, at the time last taken. */
  re = 0;
  im = 0;

  /** For k and j, at 4 (k count + j): B_k(zeta_j), and 2 i eta_j / (zeta_j - conj zeta_k). */
  private readonly factors: Float64Array;
  private readonly matrix: Float64Array;
  private readonly u = new Float64Array(4);

  constructor(private readonly states: readonly BoundState[]) {
    const factorsOf = (zero: BoundState, { xi, eta }: BoundState): number[] => {
      const distance = Math.hypot(xi - zero.xi, eta + zero.eta);
      const size = (2 * eta) / distance;
      return [...blaschke(xi, eta, zero), (size * (eta + zero.eta)) / distance, (size * (xi - zero.xi)) / distance];
    };
    this.factors = Float64Array.from(states.flatMap((zero) => states.flatMap((state) => factorsOf(zero, state))));
    this.matrix = new Float64Array(JOST_WIDTH * states.length);
  }

  /** M is in `jost` from `offset` on, and `alone` has the vectors of `Darboux` at the same time. */
  at(jost: Float64Array, offset: number, alone: Float64Array): this {
    const { states, matrix, u } = this;
    for (let k = 0; k < matrix.length; k++) matrix[k] = jost[offset + k];
    this.re = this.im = 0;
    for (let k = 0; k < states.length; k++) {
      // On the right into the basis of p, so that the first column is M p.
      this.turn(k, COLUMNS, alone[4 * k], alone[4 * k + 1], alone[4 * k + 2], alone[4 * k + 3]);
      let square = 0;
      for (let part = 0; part < 4; part++) square += matrix[JOST_WIDTH * k + part] ** 2;
      for (let part = 0; part < 4; part++) u[part] = matrix[JOST_WIDTH * k + part] / Math.sqrt(square);
      this.re += 4 * states[k].eta * (u[0] * u[2] + u[1] * u[3]);
      this.im += 4 * states[k].eta * (u[1] * u[2] - u[0] * u[3]);
      if (k + 1 === states.length) break;

      // On the left into the basis of u. There the step multiplies n_1 by B_k, and divides m_2, which is zero at zeta_k.
      this.turn(k, ROWS, u[0], -u[1], u[2], -u[3]);
      for (const entry of KEPT) {
        this.join(k, entry, matrix[JOST_WIDTH * k + entry], matrix[JOST_WIDTH * k + entry + 1]);
      }
      this.join(k, N1, 0, 0);
      this.turn(k + 1, ROWS, u[0], u[1], -u[2], u[3]);
      this.turn(k + 1, COLUMNS, alone[4 * k], -alone[4 * k + 1], -alone[4 * k + 2], -alone[4 * k + 3]);
    }
    return this;
  }

  /** From coefficient `from` on, the two rows or columns (x, y) become (c x + s y, conj(c) y - conj(s) x). */
  private turn(from: number, side: number, cRe: number, cIm: number, sRe: number, sIm: number): void {
    const { matrix } = this;
    for (let first = JOST_WIDTH * from; first < matrix.length; first += JOST_WIDTH) {
      for (let x = first, pair = 0; pair < 2; pair++, x += N2 - side) {
        const y = x + side;
        const xRe = matrix[x];
        const xIm = matrix[x + 1];
        const yRe = matrix[y];
        const yIm = matrix[y + 1];
        matrix[x] = cRe * xRe - cIm * xIm + (sRe * yRe - sIm * yIm);
        matrix[x + 1] = cRe * xIm + cIm * xRe + (sRe * yIm + sIm * yRe);
        matrix[y] = cRe * yRe + cIm * yIm - (sRe * xRe + sIm * xIm);
        matrix[y + 1] = cRe * yIm - cIm * yRe - (sRe * xIm - sIm * xRe);
      }
    }
  }

  /** An entry's coefficients after k are those of some g at the states after k. Makes them those of c (1 - B_k) + B_k g. */
  private join(k: number, entry: number, cRe: number, cIm: number): void {
    const { matrix, factors, states } = this;
    let carryRe = cRe;
    let carryIm = cIm;
    for (let j = k + 1; j < states.length; j++) {
      const at = JOST_WIDTH * j + entry;
      const factor = 4 * (k * states.length + j);
      const re = matrix[at] - carryRe;
      const im = matrix[at + 1] - carryIm;
      matrix[at] = carryRe + (factors[factor] * re - factors[factor + 1] * im);
      matrix[at + 1] = carryIm + (factors[factor] * im + factors[factor + 1] * re);
      carryRe += factors[factor + 2] * re - factors[factor + 3] * im;
      carryIm += factors[factor + 2] * im + factors[factor + 3] * re;
    }
  }
}
