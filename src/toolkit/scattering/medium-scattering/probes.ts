// A search for what falls between the samples. A thin wall along an axis can slip between all the lines of a grid, but
// points that share no coordinate hit it in proportion to its area. Where such a probe finds a value that the samples
// round it give no hint of, it stands for as many cells as there are for each probe.
import type { Values } from "../../../engine/engine.js";

/** No whole-number combination of these is whole, so their multiples spread evenly, modulo 1. */
export const SHIFTS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
/** The change that is no surprise, over the largest to a neighbouring sample. */
const EXPECTED = 2;

/** Samples on a box, x fastest. The outermost ones are only neighbours. */
export interface SampledBox {
  readonly values: Values;
  /** Not zero where a cell is averaged, and needs no probe. */
  readonly marks: Uint8Array;
  /** The samples along each axis but the last. */
  readonly pitch: number;
}

/** Points spread over `counts` cells along each axis, from cell `firsts` on: each one's sample, and its offset in cells. */
export function probesIn(
  pitch: number,
  firsts: number[],
  counts: number[],
  probes: number,
): { samples: Int32Array; offsets: Float64Array[] } {
  const samples = new Int32Array(probes);
  const offsets = counts.map((count, axis) => {
    const list = new Float64Array(probes);
    const step = pitch ** axis;
    for (let j = 0; j < probes; j++) {
      const turns = (j + 1) * SHIFTS[axis];
      const place = count * (turns - Math.floor(turns));
      const cell = Math.floor(place);
      samples[j] += (firsts[axis] + cell) * step;
      list[j] = place - cell - 0.5;
    }
    return list;
  });
  return { samples, offsets };
}

/** The changes from a probe's sample to its value, where these are surprises. */
export function surprises(
  { values, marks, pitch }: SampledBox,
  dimension: number,
  samples: Int32Array,
  found: Values,
): number[] {
  let neighbours = [0];
  for (let axis = 0; axis < dimension; axis++) {
    neighbours = neighbours.flatMap((step) => [step - pitch ** axis, step, step + pitch ** axis]);
  }
  const changeTo = ({ re, im }: Values, to: number, from: number): number =>
    Math.abs(re[to] - values.re[from]) + Math.abs((im ? im[to] : 0) - (values.im ? values.im[from] : 0));
  const changes: number[] = [];
  for (let j = 0; j < samples.length; j++) {
    const at = samples[j];
    const change = changeTo(found, j, at);
    if (marks[at] || change <= 1e-13 * (Math.abs(values.re[at]) + (values.im ? values.im[at] : 0))) continue;
    const hints = (step: number): boolean => !marks[at + step] && change <= EXPECTED * changeTo(values, at + step, at);
    if (!neighbours.some(hints)) changes.push(change);
  }
  return changes;
}
