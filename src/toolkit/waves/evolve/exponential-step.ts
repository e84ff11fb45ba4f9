// One step of v' = i w v + g N(v), mode by mode, by an exponential Runge-Kutta method: the linear part is exact.
//
// The tableau is the fifth-order one of Whalen, Brio and Moloney, with its misprint mended as in rkstiff. Stage i is
//
//     exp(c_i z) v + h g sum over j of a_ij N_j,      z = i w h,
//
// and each a_ij is a combination of phi_1, phi_2 and phi_3 at c_i z.
import { type Context, upload } from "../../../engine/context.js";
import type { Rows } from "../../../engine/engine.js";
import { inPieces } from "../../../engine/pieces.js";
import type { Workspace } from "../../../engine/rows.js";
import { toComplex } from "../../../engine/values.js";
import type { ComplexArray } from "../../../types.js";

interface Stage {
  readonly node: number;
  /** For each N_j that it uses: j, and the multiples of the three phi functions. */
  readonly terms: readonly (readonly [j: number, phi1: number, phi2: number, phi3: number])[];
}

/** After the first stage, which is v itself. The last is the new v. */
// biome-ignore format: a row for each stage
const TABLEAU: readonly Stage[] = [
  { node: 1 / 4, terms: [[0, 1 / 4, 0, 0]] },
  { node: 1 / 4, terms: [[0, 1 / 4, -1 / 4, 0], [1, 0, 1 / 4, 0]] },
  { node: 1 / 2, terms: [[0, 1 / 2, -1, 0], [2, 0, 1, 0]] },
  { node: 3 / 4, terms: [[0, 3 / 4, -9 / 8, 0], [1, -3 / 8, 0, 0], [2, 3 / 8, 0, 0], [3, 0, 9 / 8, 0]] },
  { node: 1, terms: [
    [0, -77 / 42, 59 / 21, 0], [1, 8 / 7, 0, 0], [2, 111 / 28, -87 / 14, 0], [3, -12 / 7, 0, 0],
    [4, -47 / 84, 143 / 42, 0],
  ] },
  { node: 1, terms: [
    [0, 1799 / 2700, -3479 / 1350, 21 / 5], [2, 1097 / 1350, -467 / 675, -2 / 3], [3, -98 / 225, 796 / 225, -36 / 5],
    [4, -313 / 1350, 883 / 675, -2 / 5], [5, 509 / 2700, -2129 / 1350, 61 / 15],
  ] },
];

export const ORDER = 5;

/** The fourth difference of N along the step, as multiples of each N_j. It shrinks as h^4. */
const DIFFERENCE = [1, 0, -4, 6, -4, 1];

/** The equation on one grid. */
export interface Dynamics {
  /** w and g, for each mode. */
  readonly rates: Float64Array;
  readonly gains: ComplexArray;
  /** Turns values on the grid into the transform of N, in place. */
  nonlinear(rows: Rows, time: number): void;
}

/** Writes exp, phi_1, phi_2 and phi_3 of i y, each as its two parts. phi_n(z) = 1/n! + z phi_(n+1)(z). */
function phiFunctions(to: Float64Array, y: number): void {
  if (Math.abs(y) < 1) {
    // Going down from a truncated phi_18 sums the series, where going up would cancel.
    let [re, im, inverseFactorial] = [0, 0, 1 / 355687428096000];
    for (let n = 17; n >= 0; inverseFactorial *= n--) {
      const real = inverseFactorial - y * im;
      im = y * re;
      re = real;
      if (n <= 3) {
        to[2 * n] = re;
        to[2 * n + 1] = im;
      }
    }
    return;
  }
  to[0] = Math.cos(y);
  to[1] = Math.sin(y);
  for (let n = 1; n <= 3; n++) {
    to[2 * n] = to[2 * n - 1] / y;
    to[2 * n + 1] = ((n === 3 ? 0.5 : 1) - to[2 * n - 2]) / y;
  }
}

export class ExponentialStep {
  /** Its length. */
  h = 0;
  /** Holds v on the grid when `take` is called. */
  readonly values: Rows;
  private readonly stages: Rows[];
  /** For each row of the tableau, exp(c z) and then its weights. */
  private readonly weights: Rows[][];
  /** Above the cutoff, |g / w|: the size of a mode that N drives steadily. */
  private readonly response: Rows;

  /**
   * `shared` hands out single rows. Modes from number `cutoff` up, of either sign, are set to 0. The run lasts for
   * `duration`.
   */
  constructor(
    private readonly context: Context,
    space: Workspace,
    shared: Workspace,
    private readonly dynamics: Dynamics,
    private readonly cutoff: number,
    duration: number,
  ) {
    const { rates, gains } = dynamics;
    const { length } = rates;
    const responseAt = (rate: number, k: number): number =>
      Math.min(k, length - k) < cutoff || 2 * k === length
        ? 0
        : (Math.abs(gains.re[k]) + Math.abs(gains.im[k])) / Math.max(Math.abs(rate), 1 / duration);
    this.response = upload(shared, { re: rates.map(responseAt) });
    this.stages = TABLEAU.map(() => space.dirtyRows(length));
    this.values = this.stages[0];
    this.weights = TABLEAU.map(({ terms }) => [0, ...terms].map(() => shared.dirtyRows(length)));
  }

  async resize(h: number): Promise<void> {
    const { rates, gains } = this.dynamics;
    const { engine, control } = this.context;
    const phi = new Float64Array(8);
    const list = (): ComplexArray => toComplex({ re: new Float64Array(rates.length) });
    const lists = Array.from({ length: 1 + TABLEAU.length }, list);
    this.h = h;
    for (const [i, { node, terms }] of TABLEAU.entries()) {
      await inPieces(rates.length, control, (first, end) => {
        for (let k = first; k < end; k++) {
          if (Math.min(k, rates.length - k) >= this.cutoff) continue;
          phiFunctions(phi, node * h * rates[k]);
          lists[0].re[k] = phi[0];
          lists[0].im[k] = phi[1];
          for (let j = 0; j < terms.length; j++) {
            const term = terms[j];
            const re = h * (term[1] * phi[2] + term[2] * phi[4] + term[3] * phi[6]);
            const im = h * (term[1] * phi[3] + term[2] * phi[5] + term[3] * phi[7]);
            lists[j + 1].re[k] = re * gains.re[k] - im * gains.im[k];
            lists[j + 1].im[k] = re * gains.im[k] + im * gains.re[k];
          }
        }
      });
      for (const [j, rows] of this.weights[i].entries()) engine.write(rows, lists[j]);
    }
  }

  /** Advances the transform `state` from `time`. */
  take(state: Rows, time: number): void {
    const { stages, weights, dynamics, h } = this;
    const { engine } = this.context;
    dynamics.nonlinear(stages[0], time);
    for (let i = 0; i < TABLEAU.length; i++) {
      const { node, terms } = TABLEAU[i];
      const to = i + 1 < stages.length ? stages[i + 1] : state;
      engine.multiply({ to, x: weights[i][0], y: state });
      for (let j = 0; j < terms.length; j++) {
        engine.multiply({ to, x: weights[i][j + 1], y: stages[terms[j][0]], plus: to });
      }
      if (to === state) return;
      engine.fft(to, true);
      dynamics.nonlinear(to, time + node * h);
    }
  }

  /**
   * Two transforms that tell of the step just taken, which are written over its stages. `roughness` measures its error,
   * and shrinks as h^5. `spectrum` is the state, and above the cutoff what N would drive there: the harmonics of a
   * carrier can lie beyond a stretch that is empty.
   */
  inspect(state: Rows): { spectrum: Rows; roughness: Rows } {
    const { engine } = this.context;
    const [roughness, spectrum] = this.stages;
    engine.multiply({ to: spectrum, x: this.response, y: this.stages[0], plus: state });
    for (const [j, scale] of DIFFERENCE.entries()) {
      if (j > 1) engine.combine(roughness, { rows: roughness }, { rows: this.stages[j], scale });
    }
    engine.multiply({ to: roughness, x: this.weights[TABLEAU.length - 1][1], y: roughness });
    return { spectrum, roughness };
  }
}
