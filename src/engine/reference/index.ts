// The `reference` engine: each operation of engine.ts written straight from its definition, as the others' oracle.
import type {
  Engine,
  Field,
  LogJob,
  MultiplyJob,
  Operand,
  PointwiseFunction,
  ProductJob,
  Rows,
  Spectra,
  StackJob,
  Storage,
  StripJob,
  Term,
  TransformJob,
  Values,
} from "../engine.js";
import { add, at, type Complex, conjugate, dft, multiply, scale, ZERO } from "./complex.js";
import { addLogarithm } from "./shortcuts.js";
import { type ArrayStorage, fill, fillRow, get, set } from "./storage.js";

const FUNCTIONS: Record<PointwiseFunction, (x: number) => number> = {
  exp: Math.exp,
  reciprocal: (x) => 1 / x,
  sqrt: Math.sqrt,
};

const samples = (spectra: Spectra): Float64Array[] => (spectra.storage as ArrayStorage).samples;

function termAt({ x, y, sharp, negate }: Term, row: number, j: number): Complex {
  const left = at(samples(x)[row], j);
  // At sample j, z^(size/2) is (-1)^j.
  const value = multiply(sharp ? scale(conjugate(left), j % 2 ? -1 : 1) : left, at(samples(y)[row], j));
  return negate ? scale(value, -1) : value;
}

function operandAt(operand: Operand, row: number, k: number): Complex {
  const { rows, times, over, reversed, ramp } = operand;
  const divisor = over ? get(over, row, 0)[0] : 1;
  if (divisor === 0 || k >= rows.length) return ZERO;
  const value = reversed ? conjugate(get(rows, row, rows.length - 1 - k)) : get(rows, row, k);
  const factor = ((operand.scale ?? 1) * (times ? get(times, row, 0)[0] : 1)) / divisor;
  return scale(value, ramp ? factor * (ramp.start + k) ** ramp.power : factor);
}

function pairwiseSum(start: number, end: number, term: (k: number) => number): number {
  if (end - start === 1) return term(start);
  const middle = (start + end) >>> 1;
  return pairwiseSum(start, middle, term) + pairwiseSum(middle, end, term);
}

export class ReferenceEngine implements Engine {
  readonly epsilon = 2 ** -53;
  readonly leafSize = 32;

  /** Dirty memory holds NaN, so that an algorithm which reads it before writing it is found out. */
  allocate(field: Field, length: number, dirty = false): Storage {
    const plane = (): Float64Array => new Float64Array(length).fill(dirty ? Number.NaN : 0);
    const storage: ArrayStorage = {
      field,
      length,
      re: plane(),
      im: field === "complex" ? plane() : undefined,
      samples: [],
    };
    return storage;
  }

  /** The garbage collector owns this engine's memory. */
  release(): void {}

  write(to: Rows, { re, im }: Values): void {
    fill(to, (row, k) => [re[row * to.length + k], im ? im[row * to.length + k] : 0]);
  }

  async read(...from: Rows[]): Promise<Values[]> {
    return from.map((rows) => {
      const part = (which: 0 | 1): Float64Array =>
        new Float64Array(rows.count * rows.length).map(
          (_, i) => get(rows, Math.floor(i / rows.length), i % rows.length)[which],
        );
      return rows.storage.field === "complex" ? { re: part(0), im: part(1) } : { re: part(0) };
    });
  }

  /** Nothing is ever queued. */
  flush(): void {}

  async pace(): Promise<void> {}

  transform(...jobs: TransformJob[]): void {
    for (const { to, from } of jobs) {
      for (let row = 0; row < to.count; row++) samples(to)[row] = dft(to.size, (k) => get(from, row, k), false);
    }
  }

  product(...jobs: ProductJob[]): void {
    for (const { to, start, terms } of jobs) {
      for (let row = 0; row < to.count; row++) {
        const sum = (j: number): Complex => terms.map((term) => termAt(term, row, j)).reduce(add);
        const coefficients = dft(terms[0].x.size, sum, true);
        fillRow(to, row, (k) => at(coefficients, start + k));
      }
    }
  }

  fft(data: Rows, inverse: boolean): void {
    for (let row = 0; row < data.count; row++) {
      const output = dft(data.length, (k) => get(data, row, k), inverse);
      fillRow(data, row, (k) => at(output, k));
    }
  }

  addLogSeries(job: LogJob): void {
    addLogarithm(job, (g) => g);
  }

  strip({ a, b, gamma, sign }: StripJob): void {
    for (let row = 0; row < a.count; row++) {
      // Dividing b by z moves its start: after k steps its constant term is entry k.
      for (let k = 0; k < gamma.length; k++) {
        const g = scale(get(b, row, k), 1 / get(a, row, 0)[0]);
        set(gamma, row, k, g);
        for (let j = 0; j < a.length - k; j++) {
          const [aj, bj] = [get(a, row, j), get(b, row, k + j)];
          set(a, row, j, add(aj, multiply(scale(conjugate(g), sign), bj)));
          set(b, row, k + j, add(bj, multiply(scale(g, -1), aj)));
        }
      }
    }
  }

  stack({ a, b, gamma, diagonal, sign }: StackJob): void {
    fill(a, (_, k) => [k === 0 ? 1 : 0, 0]);
    fill(b, () => ZERO);
    for (let row = 0; row < a.count; row++) {
      // Layers go on from the left, last first: a <- d a - sign conj(gamma) z b, and b <- gamma a + d z b.
      for (let k = gamma.length - 1; k >= 0; k--) {
        const g = get(gamma, row, k);
        const d = diagonal ? get(diagonal, row, k)[0] : 1;
        for (let j = gamma.length - 1 - k; j >= 0; j--) {
          const [aj, zbj] = [get(a, row, j), get(b, row, j - 1)];
          set(a, row, j, add(scale(aj, d), multiply(scale(conjugate(g), -sign), zbj)));
          set(b, row, j, add(multiply(g, aj), scale(zbj, d)));
        }
      }
    }
  }

  fill(to: Rows, value: number): void {
    fill(to, () => [value, 0]);
  }

  combine(to: Rows, x: Operand, y?: Operand): void {
    fill(to, (row, k) => add(operandAt(x, row, k), y ? operandAt(y, row, k) : ZERO));
  }

  multiply(job: MultiplyJob): void {
    const { to, x, y, plus } = job;
    const entry = (rows: Rows, row: number, k: number): Complex => get(rows, rows.count === 1 ? 0 : row, k);
    fill(to, (row, k) => {
      const factor = entry(x, row, x.length === 1 ? 0 : k);
      const product = multiply(job.conjugate ? conjugate(factor) : factor, entry(y, row, k));
      return plus ? add(product, entry(plus, row, k)) : product;
    });
  }

  map(to: Rows, from: Rows, fn: PointwiseFunction): void {
    fill(to, (row, k) => [FUNCTIONS[fn](get(from, row, k)[0]), 0]);
  }

  dot(to: Rows, x: Rows, y: Rows): void {
    fill(to, (row) => [pairwiseSum(0, x.length, (k) => multiply(conjugate(get(x, row, k)), get(y, row, k))[0]), 0]);
  }

  peak(to: Rows, from: Spectra): void {
    fill(to, (row) => {
      let largest = 0;
      for (let j = 0; j < from.size; j++) largest = Math.max(largest, Math.hypot(...at(samples(from)[row], j)));
      return [largest, 0];
    });
  }
}
