// Interpolation at thousands of arbitrary nodes, by the first barycentric formula. Unlike the second it stays
// accurate between the intervals, where the interpolant is far larger than its data.

/** Products of thousands of differences leave the range of Float64, so they are counted in units of this. */
const UNIT = 2 ** 256;

/** So few differences, each above 1e-16 in size, cannot underflow a product that is above 1 / UNIT. */
const RUN = 12;

export class Lagrange {
  /** 1 / product of (nodes[i] - nodes[j]) over j other than i, all multiplied by one factor. */
  readonly weights: Float64Array;
  private readonly nodes: Float64Array;
  private readonly leastPower: number;

  /** The nodes are distinct and lie in [0, 1]. */
  constructor(nodes: Float64Array) {
    this.nodes = nodes;
    const products = Array.from(nodes, (node, i) => productExcept(nodes, node, i));
    this.leastPower = products.reduce((least, { power }) => Math.min(least, power), 0);
    this.weights = Float64Array.from(products, ({ product, power }) => UNIT ** (this.leastPower - power) / product);
  }

  /** The polynomial that takes these values at the nodes. */
  through(values: Float64Array): (y: number) => number {
    const { nodes, leastPower } = this;
    const weighted = values.map((value, i) => value * this.weights[i]);
    return (y) => {
      const { sum, product, power } = sumAndProduct(nodes, weighted, y);
      return product === 0 ? values[nodes.indexOf(y)] : sum * product * UNIT ** (power - leastPower);
    };
  }
}

/** The sum of weighted[j] / (y - nodes[j]), and the product of those differences as product x UNIT^power. */
function sumAndProduct(
  nodes: Float64Array,
  weighted: Float64Array,
  y: number,
): { sum: number; product: number; power: number } {
  let sum = 0;
  let product = 1;
  let power = 0;
  for (let first = 0; first < nodes.length; first += RUN) {
    const end = Math.min(nodes.length, first + RUN);
    // A run is added up as one fraction, which saves all its divisions but one.
    let numerator = 0;
    let denominator = 1;
    for (let j = first; j < end; j++) {
      const difference = y - nodes[j];
      numerator = numerator * difference + weighted[j] * denominator;
      denominator *= difference;
    }
    sum += numerator / denominator;
    product *= denominator;
    for (; product !== 0 && Math.abs(product) < 1 / UNIT; power--) product *= UNIT;
  }
  return { sum, product, power };
}

/** The product of y - nodes[j] over all j but one, as product x UNIT^power. */
function productExcept(nodes: Float64Array, y: number, skipped: number): { product: number; power: number } {
  let product = 1;
  let power = 0;
  for (let first = 0; first < nodes.length; first += RUN) {
    const end = Math.min(nodes.length, first + RUN);
    let run = 1;
    for (let j = first; j < end; j++) if (j !== skipped) run *= y - nodes[j];
    product *= run;
    for (; product !== 0 && Math.abs(product) < 1 / UNIT; power--) product *= UNIT;
  }
  return { product, power };
}
