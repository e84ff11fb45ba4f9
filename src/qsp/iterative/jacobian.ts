// The Jacobian of the response at Chebyshev nodes, from the matrix-product-state form of symmetric QSP in real
// arithmetic (Dong, Lin, Ni and Wang, arXiv:2307.12468, section 3.3).
//
// A symmetric product is p I + i g Z + i q X with (p, g, q) a unit vector, and g is the response. Wrapping it in two
// more signal operators turns (p, q) by 2t, where x = cos t; wrapping it in a phase turns (p, g) by twice the phase.

/** The m nodes t_j = (2j + 1) pi / 4m, whose values determine a polynomial with m coefficients of one parity. */
export class Nodes {
  readonly count: number;
  /** cos(k pi / 4m), for one period. */
  private readonly cosines: Float64Array;

  constructor(private readonly degree: number) {
    this.count = Math.floor(degree / 2) + 1;
    this.cosines = Float64Array.from({ length: 8 * this.count }, (_, k) => Math.cos((k * Math.PI) / (4 * this.count)));
  }

  /** The value at node j of the real polynomial whose b(z) has these coefficients. */
  valueAt(j: number, b: Float64Array): number {
    const { cosines, degree } = this;
    const period = cosines.length;
    let sum = 0;
    let index = ((degree % 2) * (2 * j + 1)) % period;
    for (let k = this.count - 1; k >= 0; k--) {
      sum += (2 * k === degree ? 1 : 2) * b[k] * cosines[index];
      index += 2 * (2 * j + 1);
      if (index >= period) index -= period;
    }
    return sum;
  }

  /** A function that writes the derivatives of the response at node j by each phase of `half`. */
  jacobianRows(half: Float64Array): (j: number, row: Float64Array) => void {
    const m = this.count;
    const even = this.degree % 2 === 0;
    // The middle phase of an even degree stands once in the product, and every other one twice.
    const turns = half.map((phase, k) => (even && k === m - 1 ? phase : 2 * phase));
    const [cosines, sines] = [turns.map(Math.cos), turns.map(Math.sin)];
    const [savedP, savedG] = [new Float64Array(m), new Float64Array(m)];

    return (j, row) => {
      const t = ((2 * j + 1) * Math.PI) / (4 * m);
      const [c, s] = [Math.cos(2 * t), Math.sin(2 * t)];
      // Outwards, the state after each phase.
      let [p, g, q] = even ? [1, 0, 0] : [Math.cos(t), 0, Math.sin(t)];
      for (let k = m - 1; k >= 0; k--) {
        const turned = cosines[k] * p - sines[k] * g;
        g = sines[k] * p + cosines[k] * g;
        savedP[k] = turned;
        savedG[k] = g;
        p = c * turned - s * q;
        q = s * turned + c * q;
      }
      // Inwards, the gradient of the response by that state.
      [p, g, q] = [0, 1, 0];
      for (let k = 0; k < m; k++) {
        row[k] = 2 * (g * savedP[k] - p * savedG[k]);
        const turned = cosines[k] * p + sines[k] * g;
        g = cosines[k] * g - sines[k] * p;
        p = c * turned + s * q;
        q = c * q - s * turned;
      }
      if (even) row[m - 1] /= 2;
    };
  }
}
