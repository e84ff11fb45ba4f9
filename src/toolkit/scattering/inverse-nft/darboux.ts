// Darboux's transformation of q = 0, which gives the multi-soliton at one time t.
//
// Each bound state j starts with the vector v_j = phi - b_j psi = (exp(-i zeta_j t), -b_j exp(i zeta_j t)). With u the unit vector
// along v_k, and B_k(zeta) = (zeta - zeta_k) / (zeta - conj zeta_k), the step that adds state k is
//
//     q += 4 eta_k u_1 conj(u_2),    v_j <- B_k(zeta_j) (the part of v_j along u) + (its part across u)
//
// for every state j still to come. Only the direction of each v_j matters. The order of the steps does not change q, but
// decides how many digits are left of it: see order.ts.
import { type BoundState, blaschke } from "./bound-states.js";
import { Phasor } from "./phasor.js";

export class Darboux {
  /** q at the time last taken. */
  re = 0;
  im = 0;
  /** The u of each step: the real and imaginary parts of u_1, and then of u_2. Each takes the place of its v_k. */
  readonly vectors: Float64Array;
  /** The logarithm of the product of the lengths of the v_k as they were used. It shows whether one was lost to rounding. */
  logVolume = 0;

  /** B_k(zeta_j) is at 2 (k count + j). */
  private readonly factors: Float64Array;
  private readonly phasor = new Phasor();

  constructor(private readonly states: readonly BoundState[]) {
    this.factors = Float64Array.from(
      states.flatMap((zero) => states.flatMap(({ xi, eta }) => blaschke(xi, eta, zero))),
    );
    this.vectors = new Float64Array(4 * states.length);
  }

  /** `jitter` gives numbers of the size of a few roundings, by which each v_j is first disturbed. */
  at(t: number, jitter?: () => number): this {
    const { length } = this.states;
    for (let j = 0; j < length; j++) this.seed(j, t, jitter);
    this.re = this.im = this.logVolume = 0;
    for (let k = 0; k < length; k++) this.step(k);
    return this;
  }

  /** v_j is along (1, -w), with w = b_j exp(2 i zeta_j t). Where |w| is above 1 it is divided out, so no t overflows. */
  private seed(j: number, t: number, jitter?: () => number): void {
    const { xi, eta, logModulus, cos, sin } = this.states[j];
    const { vectors: v } = this;
    const wave = this.phasor.set(2 * xi, t);
    const decay = 2 * eta * t;
    let exponent = logModulus - decay;
    let turn = 0;
    if (jitter && Number.isFinite(decay)) {
      exponent += jitter() * (1 + Math.abs(logModulus) + Math.abs(decay));
      turn = jitter();
    }
    const small = Math.exp(-Math.abs(exponent));
    const size = exponent > 0 ? 1 : small;
    const phaseRe = cos * wave.re - sin * wave.im;
    const phaseIm = sin * wave.re + cos * wave.im;
    v[4 * j] = exponent > 0 ? small : 1;
    v[4 * j + 1] = 0;
    v[4 * j + 2] = -size * (phaseRe - turn * phaseIm);
    v[4 * j + 3] = -size * (phaseIm + turn * phaseRe);
  }

  /** In two stages, since the square of the length could underflow. */
  private normalise(k: number): void {
    const { vectors: v } = this;
    const size = Math.abs(v[4 * k]) + Math.abs(v[4 * k + 1]) + Math.abs(v[4 * k + 2]) + Math.abs(v[4 * k + 3]);
    let square = 0;
    for (let part = 4 * k; part < 4 * k + 4; part++) square += (v[part] / size) * (v[part] / size);
    const length = size * Math.sqrt(square);
    for (let part = 4 * k; part < 4 * k + 4; part++) v[part] /= length;
    this.logVolume += Math.log(length);
  }

  private step(k: number): void {
    const { states, factors, vectors: v } = this;
    this.normalise(k);
    const u1Re = v[4 * k];
    const u1Im = v[4 * k + 1];
    const u2Re = v[4 * k + 2];
    const u2Im = v[4 * k + 3];
    this.re += 4 * states[k].eta * (u1Re * u2Re + u1Im * u2Im);
    this.im += 4 * states[k].eta * (u1Im * u2Re - u1Re * u2Im);

    for (let j = k + 1; j < states.length; j++) {
      const v1Re = v[4 * j];
      const v1Im = v[4 * j + 1];
      const v2Re = v[4 * j + 2];
      const v2Im = v[4 * j + 3];
      // Each part is found directly. Taking the one along u off v_j would cancel.
      const dotRe = u1Re * v1Re + u1Im * v1Im + u2Re * v2Re + u2Im * v2Im;
      const dotIm = u1Re * v1Im - u1Im * v1Re + u2Re * v2Im - u2Im * v2Re;
      const acrossRe = u1Re * v2Re - u1Im * v2Im - (u2Re * v1Re - u2Im * v1Im);
      const acrossIm = u1Re * v2Im + u1Im * v2Re - (u2Re * v1Im + u2Im * v1Re);
      const factorRe = factors[2 * (k * states.length + j)];
      const factorIm = factors[2 * (k * states.length + j) + 1];
      const alongRe = factorRe * dotRe - factorIm * dotIm;
      const alongIm = factorRe * dotIm + factorIm * dotRe;
      v[4 * j] = alongRe * u1Re - alongIm * u1Im - (acrossRe * u2Re + acrossIm * u2Im);
      v[4 * j + 1] = alongRe * u1Im + alongIm * u1Re - (acrossIm * u2Re - acrossRe * u2Im);
      v[4 * j + 2] = alongRe * u2Re - alongIm * u2Im + (acrossRe * u1Re + acrossIm * u1Im);
      v[4 * j + 3] = alongRe * u2Im + alongIm * u2Re + (acrossIm * u1Re - acrossRe * u1Im);
    }
  }
}
