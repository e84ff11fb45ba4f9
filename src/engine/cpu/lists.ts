// The passes of ../lists.ts by kernels/lists.ts. A list goes through the calling thread's scratch memory in pieces that
// stay in cache.
import type { ListPasses } from "../lists.js";
import { tangent } from "../reference/lists.js";
import type { Crew } from "./crew.js";
import { SMALL_SQUARE } from "./layout.js";

const PIECE = 2048;
/** Pieces lie this far apart, which leaves room before each for its past, and after it for zeros. */
const PITCH = 4 * PIECE;

export class CpuLists implements ListPasses {
  /** Three places for pieces, as indices of numbers. */
  private readonly first: number;
  private readonly second: number;
  private readonly third: number;

  constructor(private readonly crew: Crew) {
    this.first = crew.scratch / 8 + PITCH;
    this.second = this.first + PITCH;
    this.third = this.second + PITCH;
  }

  absoluteSums(list: Float64Array): [number, number] {
    const { numbers } = this.crew.heap;
    let even = 0;
    let odd = 0;
    for (let start = 0; start < list.length; start += PIECE) {
      this.crew.kernels.absoluteSums(8 * this.first, this.load(this.first, list, start, start + PIECE));
      even += numbers[this.first];
      odd += numbers[this.first + 1];
    }
    return [even, odd];
  }

  spreadHalves(to: Float64Array, c: Float64Array, upperOnly = false): void {
    const n = to.length - 1;
    const total = (n >> 1) + 1;
    for (let done = 0; done < total; done += PIECE) {
      const count = Math.min(PIECE, total - done);
      const start = (n % 2) + 2 * done;
      this.load(this.first, c, start, start + 2 * count);
      this.crew.kernels.halveAlternate(8 * this.first, count, 8 * this.second, 8 * this.third);
      this.store(to, (n + start) / 2, this.second, count);
      if (!upperOnly) this.store(to, (n - start) / 2 - count + 1, this.third, count);
    }
  }

  isPalindrome(list: Float64Array): boolean {
    const half = list.length >> 1;
    for (let start = 0; start < half; start += PIECE) {
      const count = this.load(this.first, list, start, Math.min(half, start + PIECE));
      this.load(this.second, list, list.length - start - count, list.length - start);
      if (!this.crew.kernels.areMirrored(8 * this.first, 8 * this.second, count)) return false;
    }
    return true;
  }

  mirroredArctangents(to: Float64Array, list: Float64Array): boolean {
    for (let start = 0; start < list.length; start += PIECE) {
      const count = this.load(this.first, list, start, start + PIECE);
      const squares = this.crew.kernels.smallArctangents(8 * this.first, count, 8 * this.second);
      this.store(to, start, this.first, count);
      this.store(to, to.length - start - count, this.second, count);
      if (!Number.isNaN(squares)) continue;
      for (let k = start; k < start + count; k++) {
        if (Number.isNaN(list[k])) return false;
        if (!(list[k] * list[k] < SMALL_SQUARE)) to[k] = to[to.length - 1 - k] = Math.atan(list[k]);
      }
    }
    return true;
  }

  tangents(to: Float64Array, angles: Float64Array, length: number): number {
    let total = 0;
    for (let start = 0; start < length; start += PIECE) {
      const count = this.load(this.first, angles, start, Math.min(length, start + PIECE));
      const squares = this.crew.kernels.smallTangents(8 * this.first, count);
      this.store(to, start, this.first, count);
      if (!Number.isNaN(squares)) total += squares;
      else {
        for (let k = start; k < start + count; k++) {
          if (!(angles[k] * angles[k] < SMALL_SQUARE)) to[k] = tangent(angles[k]);
          total += to[k] * to[k];
        }
      }
    }
    return total;
  }

  /** `far` is from 2 to PIECE. */
  repeatedSize(list: Float64Array, far: number): number {
    // Zeros stand for the past of the first piece: an entry that equals them adds nothing.
    this.crew.heap.numbers.fill(0, this.first - far, this.first);
    let sum = 0;
    for (let start = 0; start < list.length; start += PIECE) {
      const past = Math.min(far, start);
      const count = this.load(this.first - past, list, start - past, start + PIECE) - past;
      sum += this.crew.kernels.repeatedSize(8 * this.first, count, far);
    }
    return sum;
  }

  /** Copies in those of entries `start` to `end - 1` that exist, with four zeros after them, and gives their number. */
  private load(at: number, list: Float64Array, start: number, end: number): number {
    const { numbers } = this.crew.heap;
    const piece = start === 0 && end >= list.length ? list : list.subarray(start, end);
    numbers.set(piece, at);
    for (let k = 0; k < 4; k++) numbers[at + piece.length + k] = 0;
    return piece.length;
  }

  private store(to: Float64Array, start: number, at: number, count: number): void {
    to.set(this.crew.heap.numbers.subarray(at, at + count), start);
  }
}
