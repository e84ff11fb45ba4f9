// Voltage and current along a chain of uniform sections, at a block of complex frequencies s, from the load backwards.
//
// A section with series impedance X = R + sL and shunt admittance Y = G + sC has, with theta^2 = X Y,
//
//     V_front = cosh(theta) V + X sinh(theta) / theta I,      I_front = Y sinh(theta) / theta V + cosh(theta) I.
//
// Both are even in theta, so a short section needs no root, and a long one has its growth kept apart as a logarithm.

/** Frequencies in a block. */
export const BLOCK = 128;

const RECIPROCAL_FACTORIALS = new Float64Array(22).fill(1);
for (let k = 1; k < 22; k++) RECIPROCAL_FACTORIALS[k] = RECIPROCAL_FACTORIALS[k - 1] / k;

/** The highest power of theta^2 that matters, where its size is at most 1. */
const termsFor = (size: number): number => (size < 1e-5 ? 2 : size < 4e-3 ? 4 : size < 0.1 ? 6 : 9);

/** A stop band makes the state grow even without loss, so it is scaled down from here. */
const LARGE = 1e100;

export class Chain {
  /** V and I, each to be multiplied by exp(growth). */
  readonly vRe = new Float64Array(BLOCK);
  readonly vIm = new Float64Array(BLOCK);
  readonly iRe = new Float64Array(BLOCK);
  readonly iIm = new Float64Array(BLOCK);
  readonly growth = new Float64Array(BLOCK);
  private first = 0;
  private count = 0;

  /** Frequency k is s = damping + i k spacing. */
  constructor(
    private readonly damping: number,
    private readonly spacing: number,
  ) {}

  /** Begins at the load, for `count` frequencies from `first` on. */
  start(load: number, first: number, count: number): void {
    [this.first, this.count] = [first, count];
    this.vRe.fill(load / (1 + load));
    this.iRe.fill(1 / (1 + load));
    for (const list of [this.vIm, this.iIm, this.growth]) list.fill(0);
  }

  /** Moves to the front of one more section. */
  cross(R: number, L: number, G: number, C: number): void {
    const { vRe, vIm, iRe, iIm, growth, damping, spacing, first, count } = this;
    const xRe = R + damping * L;
    const yRe = G + damping * C;
    const isLossless = R === 0 && G === 0;
    const delay = Math.sqrt(L * C);
    const losslessDecay = Math.expm1(-2 * damping * delay);
    for (let k = 0; k < count; k++) {
      const omega = (first + k) * spacing;
      const xIm = omega * L;
      const yIm = omega * C;
      const wRe = xRe * yRe - xIm * yIm;
      const wIm = xRe * yIm + xIm * yRe;
      const size = Math.abs(wRe) + wIm;
      // c is cosh(theta), and q is sinh(theta) / theta.
      let cRe = 0;
      let cIm = 0;
      let qRe = 0;
      let qIm = 0;
      if (size <= 1) {
        for (let j = termsFor(size); j >= 0; j--) {
          const c = cRe * wRe - cIm * wIm + RECIPROCAL_FACTORIALS[2 * j];
          const q = qRe * wRe - qIm * wIm + RECIPROCAL_FACTORIALS[2 * j + 1];
          cIm = cRe * wIm + cIm * wRe;
          qIm = qRe * wIm + qIm * wRe;
          cRe = c;
          qRe = q;
        }
      } else {
        // theta = a + ib. The larger part comes from the root, and the other by division, which does not cancel.
        let a = damping * delay;
        let b = omega * delay;
        let decay = losslessDecay;
        if (!isLossless) {
          const larger = Math.sqrt((Math.sqrt(wRe * wRe + wIm * wIm) + Math.abs(wRe)) / 2);
          a = wRe > 0 ? larger : wIm / (2 * larger);
          b = wRe > 0 ? wIm / (2 * larger) : larger;
          decay = Math.expm1(-2 * a);
        }
        const cosh = 1 + decay / 2;
        const sinh = -decay / 2;
        const cos = Math.cos(b);
        const sin = Math.sin(b);
        const reciprocal = 1 / (a * a + b * b);
        cRe = cosh * cos;
        cIm = sinh * sin;
        qRe = (sinh * cos * a + cosh * sin * b) * reciprocal;
        qIm = (cosh * sin * a - sinh * cos * b) * reciprocal;
        growth[k] += a;
      }
      const seriesRe = xRe * qRe - xIm * qIm;
      const seriesIm = xRe * qIm + xIm * qRe;
      const shuntRe = yRe * qRe - yIm * qIm;
      const shuntIm = yRe * qIm + yIm * qRe;
      const v = vRe[k];
      const vi = vIm[k];
      const i = iRe[k];
      const ii = iIm[k];
      vRe[k] = cRe * v - cIm * vi + seriesRe * i - seriesIm * ii;
      vIm[k] = cRe * vi + cIm * v + seriesRe * ii + seriesIm * i;
      iRe[k] = cRe * i - cIm * ii + shuntRe * v - shuntIm * vi;
      iIm[k] = cRe * ii + cIm * i + shuntRe * vi + shuntIm * v;
      if (Math.abs(v) + Math.abs(vi) + Math.abs(i) + Math.abs(ii) > LARGE) this.scaleDown(k);
    }
  }

  private scaleDown(k: number): void {
    for (const list of [this.vRe, this.vIm, this.iRe, this.iIm]) list[k] /= LARGE;
    this.growth[k] += Math.log(LARGE);
  }
}
