// The finished signal at any times: the radiation between its layers, and the solitons on top of it.
import type { Control } from "../../../control.js";
import { inPieces } from "../../../engine/pieces.js";
import { modulus } from "../../../numeric/complex.js";
import { interpolateAt } from "../../../numeric/equispaced.js";
import type { ComplexArray } from "../../../types.js";
import { complexZeros } from "./arrays.js";
import { type BoundState, highestOf } from "./bound-states.js";
import { Darboux } from "./darboux.js";
import { Dressing, JOST_WIDTH } from "./dressing.js";
import { jostAt } from "./jost.js";
import { type Layers, MARGIN, WIDTH } from "./layers.js";
import { Phasor } from "./phasor.js";

/** Times by states whose Jost solutions are held at once: 64 MB. */
const BATCH = 2 ** 20;
/** Pairs of states between two pauses. */
const PAIRS_A_PIECE = 2 ** 14;
const JITTER = 4 * Number.EPSILON;
/** Few times get more trials, since each then has to speak for itself. */
const [MOST_TRIALS, TRIALS_IN_ALL] = [16, 1024];
/** A trial's own rounding is only as large as that of the result, and may fall near it by chance. */
const ROUNDING_MARGIN = 3;

/** What the solitons add to q at one time. It is overwritten by the next call. */
type Solitons = (jitter?: () => number) => { re: number; im: number };

async function radiationAt(control: Control, layers: Layers, times: Float64Array): Promise<ComplexArray> {
  const { weights, first, step, carrier } = layers;
  const q = complexZeros(times.length);
  const phasor = new Phasor();
  await inPieces(times.length, control, (start, end) => {
    // Times beyond the layers move to a zero of the margin.
    const places = times
      .subarray(start, end)
      .map((t) => Math.max(MARGIN / 2, Math.min(weights.re.length - 1 - MARGIN / 2, t / step - first)));
    const [re, im] = [interpolateAt(weights.re, places, WIDTH), interpolateAt(weights.im, places, WIDTH)];
    for (let k = 0; k < places.length; k++) {
      phasor.set(-2 * carrier, times[start + k]);
      q.re[start + k] = (re[k] * phasor.re - im[k] * phasor.im) / step;
      q.im[start + k] = (re[k] * phasor.im + im[k] * phasor.re) / step;
    }
  });
  return q;
}

/** Disturbances of either sign, from a fixed sequence, so that a call always gives the same `error`. */
function jitterer(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return JITTER * (state / 2 ** 32 + (state < 0 ? -0.5 : 0.5));
  };
}

async function atEachTime(
  control: Control,
  layers: Layers | undefined,
  states: readonly BoundState[],
  times: Float64Array,
  visit: (k: number, solitons: Solitons, alone: Darboux) => void,
): Promise<void> {
  const [darboux, dressing] = [new Darboux(states), new Dressing(states)];
  const batch = Math.floor(BATCH / Math.max(4, states.length));
  for (let done = 0; done < times.length; done += batch) {
    const some = times.subarray(done, done + batch);
    const jost = layers && (await jostAt(control, layers, states, some));
    let k = 0;
    const solitons: Solitons = (jitter) => {
      darboux.at(some[k], jitter);
      return jost ? dressing.at(jost, JOST_WIDTH * states.length * k, darboux.vectors) : darboux;
    };
    const piece = (start: number, end: number): void => {
      for (k = start; k < end; k++) visit(done + k, solitons, darboux);
    };
    await inPieces(some.length, control, piece, Math.ceil(PAIRS_A_PIECE / states.length ** 2));
    await control.checkpoint((done + some.length) / times.length);
  }
}

export async function assemble(
  control: Control,
  layers: Layers | undefined,
  states: readonly BoundState[],
  times: Float64Array,
): Promise<ComplexArray> {
  const q = layers ? await radiationAt(control, layers, times) : complexZeros(times.length);
  if (states.length === 0) return q;
  await atEachTime(control, layers, states, times, (k, solitons) => {
    const { re, im } = solitons();
    q.re[k] += re;
    q.im[k] += im;
  });
  return q;
}

/**
 * How far rounding in the Darboux steps may have moved q: its change when their vectors are disturbed by a few roundings.
 *
 * A vector that is all rounding can put its soliton far from every one of `times` in each trial, so that q agrees. Its length
 * does not agree, and that counts as an error of up to the size of a soliton.
 */
export async function roundingAt(
  control: Control,
  layers: Layers | undefined,
  states: readonly BoundState[],
  times: Float64Array,
  trials = Math.min(MOST_TRIALS, Math.ceil(TRIALS_IN_ALL / times.length)),
): Promise<number> {
  if (states.length === 0) return 0;
  const jitter = jitterer();
  const height = 4 * highestOf(states);
  let rounding = 0;
  await atEachTime(control, layers, states, times, (_, solitons, alone) => {
    const { re, im } = solitons();
    const { logVolume } = alone;
    for (let trial = 0; trial < trials; trial++) {
      const other = solitons(jitter);
      const lost = height * Math.min(1, (alone.logVolume - logVolume) ** 2);
      rounding = Math.max(rounding, ROUNDING_MARGIN * modulus(other.re - re, other.im - im), lost);
    }
  });
  return Number.isNaN(rounding) ? Infinity : rounding;
}
