// A trigonometric sum at equally spaced angles, kept in the kernels' memory.
//
// The grid is taken as shifted copies of a coarse one, so that no transform is long and no work array large. Real
// terms make half of the copies mirror images of the others, and real values let one transform give two copies.
import type { Control } from "../../control.js";
import type { Engine } from "../engine.js";
import { inPieces } from "../pieces.js";
import { rowsOf } from "../rows.js";
import type { Crew } from "./crew.js";
import type { Planes } from "./storage.js";
import type { CopyArguments, PlaneArguments } from "./sum-kernels.js";
import { ROOT_RUN } from "./sum-layout.js";

/** Writes terms `first` to `first + to.length - 1`. */
export type Terms = (to: Float64Array, first: number) => void;

/** The sum over k < count of a_k exp(i (lowest + k) angle), where `lowest` may be half an integer. */
export interface Sum {
  readonly count: number;
  readonly re: Terms;
  readonly im?: Terms | undefined;
  readonly lowest: number;
  /** Take only the cosines or the sines. The terms are then real, and `lowest` is 0 or 1/2. */
  readonly only?: "cosines" | "sines";
  /** How many terms to ask for between checkpoints, where they are slow to make. */
  readonly piece?: number;
}

/** Sample j is at the angle 2 pi (j + halfStep / 2) / (copies length). `length` is a power of two, at least 2. */
export interface Angles {
  readonly copies: number;
  readonly length: number;
  readonly halfStep: 0 | 1;
}

/** The most samples that one `read` gives. */
export const WINDOW = 2048;

/** The addresses of the real and the imaginary parts of a sequence. The second is 0 if it has none. */
type Pair = readonly [re: number, im: number];

export class SampledSum {
  readonly crew: Crew;
  readonly angles: Angles;
  /** The samples in one turn. */
  readonly points: number;
  readonly planes: PlaneArguments;
  readonly copies: CopyArguments;
  private readonly sum: Sum;
  /** Each transform fills two planes: one complex copy, or two real ones. */
  private readonly transforms: number;
  private readonly planeBytes: number;
  private readonly window: number;

  /** Takes the memory, which `release` gives back. The samples are there once `compute` has ended. */
  constructor(crew: Crew, sum: Sum, angles: Angles) {
    const { copies, length, halfStep } = angles;
    const stored = sum.im ? copies : Math.floor((copies - halfStep) / 2) + 1;
    const wrap = Number.isInteger(sum.lowest) ? 1 : -1;
    this.crew = crew;
    this.sum = sum;
    this.angles = angles;
    this.points = copies * length;
    this.transforms = sum.only ? Math.ceil(stored / 2) : stored;
    // The spare cache lines keep the planes out of each other's cache sets.
    this.planeBytes = 8 * length + 192;
    crew.check();
    this.window = crew.heap.take(8 * WINDOW + 2 * this.transforms * this.planeBytes);
    const [re, im] = this.pairAt(0);
    this.planes = [re, sum.only ? 0 : im, sum.only === "sines" ? -wrap : wrap];
    this.copies = [(sum.only ? 1 : 2) * this.planeBytes, copies, stored, length, halfStep, wrap];
  }

  release(): void {
    this.crew.heap.give(this.window);
  }

  /** Up to WINDOW consecutive samples, from any integer on. The view is good until the next read or pause. */
  read(first: number, count: number, part: "re" | "im" = "re"): Float64Array {
    const { crew, window } = this;
    const [re, im, mirror] = this.planes;
    crew.check();
    crew.kernels.gather(
      window,
      first,
      count,
      part === "re" ? re : im,
      part === "re" ? mirror : -mirror,
      ...this.copies,
    );
    return crew.heap.numbers.subarray(window / 8, window / 8 + count);
  }

  async compute(engine: Pick<Engine, "fft">, control: Control): Promise<void> {
    const { crew, sum, planeBytes } = this;
    const { length } = this.angles;
    const count = ROOT_RUN * Math.ceil(sum.count / ROOT_RUN);
    const termBytes = (sum.im ? 16 : 8) * count;
    const address = crew.heap.take(termBytes + (sum.only ? 2 * planeBytes : 0));
    try {
      const terms: Pair = [address, sum.im ? address + 8 * count : 0];
      const spare: Pair = [address + termBytes, address + termBytes + planeBytes];
      await this.write(terms[0], sum.re, count, control);
      if (sum.im) await this.write(terms[1], sum.im, count, control);
      for (let index = 0; index < this.transforms; index++) {
        const pair = this.pairAt(index);
        this.foldCopy(pair, terms, count, sum.only ? 2 * index : index);
        if (sum.only) {
          await control.checkpoint();
          this.foldCopy(spare, terms, count, 2 * index + 1);
          const odd = 2 * sum.lowest;
          const units = length / 2 + 1 - odd;
          crew.run([{ kernel: "joinRealParts", units, cost: length, values: [...pair, ...spare, length, odd] }]);
        }
        await control.checkpoint();
        // Swapping the real and imaginary parts turns the forward transform into the unscaled inverse.
        const swapped: Planes = { field: "complex", length, re: pair[1], im: pair[0] };
        engine.fft(rowsOf(swapped, length, 1), false);
        await control.checkpoint();
        // The transform took the frequencies to start at 0.
        if (sum.lowest !== 0) this.fold(pair, pair, length, 0, 2 * sum.lowest, 2 * length);
      }
    } finally {
      crew.heap.give(address);
    }
  }

  private pairAt(index: number): Pair {
    const re = this.window + 8 * WINDOW + 2 * index * this.planeBytes;
    return [re, re + this.planeBytes];
  }

  /** Writes the terms, and zeros after them up to `padded`. */
  private async write(address: number, terms: Terms, padded: number, control: Control): Promise<void> {
    const { heap } = this.crew;
    const { count, piece } = this.sum;
    const at = address / 8;
    await inPieces(count, control, (first, end) => terms(heap.numbers.subarray(at + first, at + end), first), piece);
    heap.numbers.fill(0, at + count, at + padded);
  }

  /** The spectrum of one copy: the terms, turned by the copy's first angle. */
  private foldCopy(to: Pair, terms: Pair, count: number, copy: number): void {
    const { sum, points } = this;
    const halfSteps = 2 * copy + this.angles.halfStep;
    // A quarter turn back makes the sines the real part.
    const start = 2 * sum.lowest * halfSteps - (sum.only === "sines" ? points : 0);
    this.fold(to, terms, count, start, 2 * halfSteps, 4 * points);
  }

  /** See kernels/fold.ts. */
  private fold(to: Pair, from: Pair, count: number, start: number, step: number, period: number): void {
    const { crew } = this;
    const { length } = this.angles;
    // About the root of the length, which makes the fewest roots of unity do.
    const width = Math.min(ROOT_RUN, 2 ** Math.ceil(Math.log2(length) / 2));
    const rows = Math.ceil(count / length);
    crew.heap.borrow(16 * (width + rows + 1), (near) => {
      const far = near + 16 * width;
      crew.kernels.fillRoots(near, width, step, period);
      crew.kernels.fillRoots(far, rows, step * length, period);
      crew.run([
        {
          kernel: "fold",
          units: length / width,
          cost: 0.4 * count + length,
          values: [width, ...to, length, ...from, count, near, far, start, step, period],
        },
      ]);
    });
  }
}
