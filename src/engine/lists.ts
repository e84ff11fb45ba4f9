// The host's passes over whole lists of coefficients and angles. At high degree they would otherwise take as long as
// all the work of a GPU.
import { BackendError } from "../errors.js";
import { anyCpuEngine } from "./cpu/index.js";
import { PLAIN_LISTS } from "./reference/lists.js";

export interface ListPasses {
  /** The sums of the absolute values at even and at odd places. */
  absoluteSums(list: Float64Array): [even: number, odd: number];
  /** With n = `to.length - 1`, writes c_(n - 2j) / 2 to places j and n - j, for 2j <= n; with `upperOnly`, to n - j alone. */
  spreadHalves(to: Float64Array, c: Float64Array, upperOnly?: boolean): void;
  isPalindrome(list: Float64Array): boolean;
  /** Writes the arctangents inwards from both ends of `to`. False if one is NaN. */
  mirroredArctangents(to: Float64Array, list: Float64Array): boolean;
  /** Writes the first `length` tangents, and gives the sum of their squares. Past a right angle they are infinite. */
  tangents(to: Float64Array, angles: Float64Array, length: number): number;
  /** The sum of the absolute values of the entries that equal the one 1, 2 or `far` places before. */
  repeatedSize(list: Float64Array, far: number): number;
}

/** A shorter list is over before it could be copied to the kernels. */
const SHORTEST_FOR_KERNELS = 128;

/** The passes for a list of this length: the kernels' where those pay and can run, and otherwise the plain ones. */
export function passesFor(length: number): ListPasses {
  try {
    return length < SHORTEST_FOR_KERNELS ? PLAIN_LISTS : anyCpuEngine().lists;
  } catch (error) {
    if (error instanceof BackendError) return PLAIN_LISTS;
    throw error;
  }
}
