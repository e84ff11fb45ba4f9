// Products of layers and values of polynomials at a few fixed points of the unit circle, by kernels/direct-product.ts.
import type { Values } from "../engine.js";
import type { Crew } from "./crew.js";

/**
 * The points are exp(2 pi i p / ORDER) for these p. Their powers repeat after a prime number of layers, and come from
 * a table: multiplying by a rounded point again and again would drift by an ulp a layer.
 */
export const ORDER = 4099;
export const POINTS = [283, 1009, 1459, 1867];

/** A complex number for each point: the real parts, then the imaginary ones. */
const ROW = 2 * POINTS.length;
/** The rows of the state: the top row of the product, and the values of a polynomial's real and imaginary parts. */
const [LEFT, RIGHT, REAL_SUM, IMAGINARY_SUM, STATE_ROWS] = [0, 1, 2, 3, 4];

type PointValues = Record<`${"left" | "right" | "sum"}${"Re" | "Im"}`, number>;

let powers: Float64Array | undefined;

function makePowers(): Float64Array {
  const table = new Float64Array(ROW * ORDER);
  for (let k = 0; k < ORDER; k++) {
    for (const [lane, point] of POINTS.entries()) {
      const power = (k * point) % ORDER;
      const angle = (2 * Math.PI * (2 * power < ORDER ? power : power - ORDER)) / ORDER;
      table[ROW * k + lane] = Math.cos(angle);
      table[ROW * k + POINTS.length + lane] = Math.sin(angle);
    }
  }
  return table;
}

/** Takes long lists in pieces, each of which starts at a multiple of ORDER. */
export class DirectProduct {
  /** Addresses. */
  private readonly table: number;
  private readonly state: number;
  private readonly lists: number;

  constructor(private readonly crew: Crew) {
    crew.check();
    powers ??= makePowers();
    this.table = crew.heap.take(8 * (ROW * ORDER + ROW * STATE_ROWS + 3 * ORDER));
    this.state = this.table + 8 * ROW * ORDER;
    this.lists = this.state + 8 * ROW * STATE_ROWS;
    crew.heap.numbers.set(powers, this.table / 8);
  }

  /** Starts again from the identity and the zero polynomial. */
  reset(): void {
    const at = this.state / 8;
    this.crew.heap.numbers.fill(0, at, at + ROW * STATE_ROWS).fill(1, at, at + POINTS.length);
  }

  /** Multiplies by layers `start` to `end - 1`, which are as for Engine.stack. */
  multiply({ re, im }: Values, diagonal: Float64Array | undefined, start: number, end: number): void {
    for (let k = start; k < Math.min(end, re.length); k += ORDER) {
      const [x, y, d] = [this.load(0, re, k), this.load(1, im, k), this.load(2, diagonal, k)];
      this.crew.kernels.multiplyAtPoints(this.state, this.table, x, y, d, Math.min(ORDER, re.length - k));
    }
  }

  /** Adds terms `start` to `end - 1` of a polynomial. */
  add({ re, im }: Values, start: number, end: number): void {
    for (let k = start; k < Math.min(end, re.length); k += ORDER) {
      const length = Math.min(ORDER, re.length - k);
      this.crew.kernels.sumAtPoints(this.state + 8 * ROW * REAL_SUM, this.table, this.load(0, re, k), length);
      if (im)
        this.crew.kernels.sumAtPoints(this.state + 8 * ROW * IMAGINARY_SUM, this.table, this.load(0, im, k), length);
    }
  }

  /** The top row of the product and the polynomial's value, at one of the points. */
  at(lane: number): PointValues {
    const { numbers } = this.crew.heap;
    const re = this.state / 8 + lane;
    const im = re + POINTS.length;
    return {
      leftRe: numbers[re + ROW * LEFT],
      leftIm: numbers[im + ROW * LEFT],
      rightRe: numbers[re + ROW * RIGHT],
      rightIm: numbers[im + ROW * RIGHT],
      sumRe: numbers[re + ROW * REAL_SUM] - numbers[im + ROW * IMAGINARY_SUM],
      sumIm: numbers[im + ROW * REAL_SUM] + numbers[re + ROW * IMAGINARY_SUM],
    };
  }

  release(): void {
    this.crew.heap.give(this.table);
  }

  /** Copies a piece of a list to the kernels' memory, and gives its address there, or 0 if there is no list. */
  private load(slot: number, list: Float64Array | undefined, start: number): number {
    if (!list) return 0;
    const address = this.lists + 8 * ORDER * slot;
    this.crew.heap.numbers.set(list.length <= ORDER ? list : list.subarray(start, start + ORDER), address / 8);
    return address;
  }
}
