// The solitons of a list of bound states: u = -2 (ln det(I + C))'' (Baggett, Bastille and Rybkin, section 4).
//
// As written the determinant overflows and cancels. But it changes only by a factor exp(linear in x), which u does not
// see, when a state is flipped: its kappa is negated, its weight w = C_jj is inverted, and the other weights are
// rescaled. Flipping until no principal minor of one or two states is large leaves a matrix H with small entries, and
// with |H^-1| <= 1.
import type { Control } from "../../../control.js";
import { type BoundState, gapBetween } from "./bound-states.js";

export const MOST_SOLITONS = 64;

/** ln((kappa_m + kappa_j) / (kappa_m - kappa_j)): how far an overtaking moves both phases. */
const shiftOf = (upper: BoundState, lower: BoundState): number =>
  Math.log1p((2 * lower.kappa) / gapBetween(upper, lower));

/** gamma_j of (1.5), whose differences of kappa are printed the wrong way round. */
export function phasesOf(states: readonly BoundState[]): Float64Array {
  return Float64Array.from(states, (state, j) => {
    let phase = -state.logWeight / 2;
    for (let m = 0; m < j; m++) phase += shiftOf(states[m], state);
    return phase;
  });
}

/** A flip must raise the logarithm of the leading minor by this much, so that rounding cannot undo it for ever. */
const WORTH_A_FLIP = 0.5;
/** A state whose logarithmic weight is this far below the largest, after any coupling, adds nothing. */
const NEGLIGIBLE = 80;

class Train {
  private readonly count: number;
  /** [j, m]: 2 shiftOf, kappa_j - kappa_m, and the matrix H. */
  private readonly couplings: Float64Array;
  private readonly gaps: Float64Array;
  private readonly matrix: Float64Array;
  private readonly strongest: number;
  private readonly logs: Float64Array;
  private readonly signs: Float64Array;
  private readonly active: Int32Array;
  /** g and kappa g, and then L^-1 times each, where H = L D L^T. */
  private readonly roots: Float64Array;
  private readonly slopes: Float64Array;
  private readonly scaled: Float64Array;

  constructor(private readonly states: readonly BoundState[]) {
    const count = states.length;
    const lists = (length: number, many: number) => Array.from({ length: many }, () => new Float64Array(length));
    this.count = count;
    [this.couplings, this.gaps, this.matrix] = lists(count * count, 3);
    [this.logs, this.signs, this.roots, this.slopes, this.scaled] = lists(count, 5);
    this.active = new Int32Array(count);
    for (let j = 0; j < count; j++) {
      for (let m = 0; m < j; m++) {
        this.couplings[j * count + m] = this.couplings[m * count + j] = 2 * shiftOf(states[m], states[j]);
        this.gaps[m * count + j] = gapBetween(states[m], states[j]);
        this.gaps[j * count + m] = -this.gaps[m * count + j];
      }
    }
    this.strongest = Math.max(0, ...this.couplings);
  }

  at(x: number, t: number): number {
    const { states, count, logs, signs } = this;
    for (let j = 0; j < count; j++) {
      const { kappa, logWeight } = states[j];
      logs[j] = logWeight - 2 * kappa * (x - 4 * kappa * kappa * t);
      signs[j] = 1;
    }
    for (;;) {
      let largest = 0;
      for (let j = 1; j < count; j++) if (logs[j] > logs[largest]) largest = j;
      if (logs[largest] > WORTH_A_FLIP) {
        this.flip(largest);
        continue;
      }
      let size = 0;
      for (let j = 0; j < count; j++) {
        if (logs[j] + this.strongest >= logs[largest] - NEGLIGIBLE) this.active[size++] = j;
      }
      if (!this.flipPair(size)) return this.solve(size);
    }
  }

  private flip(j: number): void {
    const { count, logs, signs, couplings } = this;
    for (let m = 0; m < count; m++) logs[m] -= signs[j] * signs[m] * couplings[j * count + m];
    logs[j] = -logs[j];
    signs[j] = -signs[j];
  }

  /** Close states of opposite signs have an entry of H near 1 / gap, unless both are flipped. */
  private flipPair(size: number): boolean {
    const { count, logs, signs, couplings, active } = this;
    for (let row = 1; row < size; row++) {
      const j = active[row];
      for (let column = 0; column < row; column++) {
        const m = active[column];
        if (signs[j] !== signs[m] && logs[j] + logs[m] + couplings[j * count + m] > WORTH_A_FLIP) {
          this.flip(j);
          this.flip(m);
          return true;
        }
      }
    }
    return false;
  }

  /**
   * u = 2 (g.y)^2 - 4 (kappa g).y, where H y = g, H = diag(sign) + g g^T / (kappa_j + kappa_m) and g^2 = 2 |kappa| w.
   * H is positive definite on the one sign and negative definite on the other, so it needs no pivoting.
   */
  private solve(size: number): number {
    const { states, count, logs, signs, gaps, active, matrix, roots, slopes, scaled } = this;
    for (let row = 0; row < size; row++) {
      const j = active[row];
      roots[row] = Math.sqrt(2 * states[j].kappa) * Math.exp(logs[j] / 2);
      slopes[row] = signs[j] * states[j].kappa * roots[row];
      for (let column = 0; column <= row; column++) {
        const m = active[column];
        const sum = signs[j] === signs[m] ? states[j].kappa + states[m].kappa : gaps[j * count + m];
        matrix[row * size + column] = (signs[j] * roots[row] * roots[column]) / sum;
      }
      matrix[row * size + row] += signs[j];
    }
    let [plain, weighted] = [0, 0];
    for (let row = 0; row < size; row++) {
      const start = row * size;
      for (let column = 0; column < row; column++) {
        const other = column * size;
        let entry = matrix[start + column];
        for (let k = 0; k < column; k++) entry -= scaled[k] * matrix[other + k];
        const factor = entry / matrix[other + column];
        scaled[column] = entry;
        matrix[start + column] = factor;
        matrix[start + row] -= factor * entry;
        roots[row] -= factor * roots[column];
        slopes[row] -= factor * slopes[column];
      }
      plain += (roots[row] * roots[row]) / matrix[start + row];
      weighted += (slopes[row] * roots[row]) / matrix[start + row];
    }
    return 2 * plain * plain - 4 * weighted;
  }
}

/** u at every t and x, with x fastest. */
export async function solitonTrain(
  control: Control,
  states: readonly BoundState[],
  x: Float64Array,
  t: Float64Array,
): Promise<Float64Array> {
  control.begin("solitons");
  const train = new Train(states);
  const u = new Float64Array(t.length * x.length);
  for (let k = 0; k < u.length; k++) {
    u[k] = train.at(x[k % x.length], t[Math.floor(k / x.length)]);
    if (k % 64 === 0) await control.checkpoint(k / u.length);
  }
  return u;
}

/** How far the uncertain speeds of the solitons may move u by the latest of these times, over its greatest depth. */
export function driftOf(states: readonly BoundState[], t: Float64Array): number {
  const latest = t.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  const drifts = states.map(({ kappa, kappaError }) => {
    const phaseError = 8 * kappa ** 2 * latest * (kappaError + Number.EPSILON * kappa);
    return (kappa / states[0].kappa) ** 2 * phaseError;
  });
  return Math.max(0, ...drifts);
}
