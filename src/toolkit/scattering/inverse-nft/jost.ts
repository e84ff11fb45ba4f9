// The Jost solutions of a row of layers, at any times, as functions of zeta that are held as in expansion.ts.
//
// m = phi exp(i zeta t) is (1, 0) on the left, and n = psi exp(-i zeta t) is (0, 1) on the right. Each is marched from its own
// side, in which direction it is stable. A layer is a rotation. Between layers m_1 and n_2 are steady, while m_2 and n_1 are
// multiplied by exp(2 i zeta distance). The value at a layer is the mean of those on its two sides, and that symmetry leaves
// only even powers of the step in the error.
import type { Control } from "../../../control.js";
import { inPieces } from "../../../engine/pieces.js";
import { weightsOf } from "../../../numeric/equispaced.js";
import type { BoundState } from "./bound-states.js";
import { JOST_WIDTH } from "./dressing.js";
import { cayleyStep, Delay } from "./expansion.js";
import { type Layers, WIDTH } from "./layers.js";
import { Phasor } from "./phasor.js";

const BARYCENTRIC = weightsOf(WIDTH);
/** Multiplications between two pauses. */
const WORK_A_PIECE = 2 ** 20;

/** +1 for m, which goes forwards in time, and -1 for n. */
type Direction = 1 | -1;

/** One solution on its way through the layers. Only its last WIDTH values are kept. */
class March {
  readonly steady: Float64Array;
  readonly decaying: Float64Array;
  /** The values at layer k, steady and then decaying, are in slot k modulo WIDTH. */
  private readonly ring: Float64Array;
  private readonly weights = new Float64Array(WIDTH);

  constructor(count: number) {
    this.steady = new Float64Array(2 * count).map((_, k) => 1 - (k % 2));
    this.decaying = new Float64Array(2 * count);
    this.ring = new Float64Array(4 * count * WIDTH);
  }

  /** Passes the kth layer on its way, which has the weight re + i im. */
  cross(k: number, re: number, im: number): void {
    const { steady: x, decaying: y, ring } = this;
    const cos = 1 / Math.sqrt(1 + re * re + im * im);
    const sinRe = cos * re;
    const sinIm = cos * im;
    const slot = 2 * x.length * (k % WIDTH);
    for (let j = 0; j < x.length; j += 2) {
      const xRe = cos * x[j] + (sinRe * y[j] - sinIm * y[j + 1]);
      const xIm = cos * x[j + 1] + (sinRe * y[j + 1] + sinIm * y[j]);
      const yRe = cos * y[j] - (sinRe * x[j] + sinIm * x[j + 1]);
      const yIm = cos * y[j + 1] - (sinRe * x[j + 1] - sinIm * x[j]);
      ring[slot + j] = (x[j] + xRe) / 2;
      ring[slot + j + 1] = (x[j + 1] + xIm) / 2;
      ring[slot + x.length + j] = (y[j] + yRe) / 2;
      ring[slot + x.length + j + 1] = (y[j + 1] + yIm) / 2;
      x[j] = xRe;
      x[j + 1] = xIm;
      y[j] = yRe;
      y[j + 1] = yIm;
    }
  }

  /** The polynomial through the kept values, the earliest of which is that of layer `first`. */
  interpolate(to: Float64Array, first: number, place: number): void {
    const { ring, weights } = this;
    const s = place - first;
    let total = 0;
    for (let j = 0; j < WIDTH; j++) {
      // On a layer, that layer's weight dwarfs the rest.
      const weight = s === j ? 1e100 : BARYCENTRIC[j] / (s - j);
      weights[(first + j) % WIDTH] = weight;
      total += weight;
    }
    const { length } = to;
    for (let k = 0; k < length; k += 4) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let slot = 0, at = k; slot < WIDTH; slot++, at += length) {
        const weight = weights[slot];
        a += weight * ring[at];
        b += weight * ring[at + 1];
        c += weight * ring[at + 2];
        d += weight * ring[at + 3];
      }
      to[k] = a / total;
      to[k + 1] = b / total;
      to[k + 2] = c / total;
      to[k + 3] = d / total;
    }
  }
}

/** JOST_WIDTH numbers for each state, at one time after another. */
export async function jostAt(
  control: Control,
  layers: Layers,
  states: readonly BoundState[],
  times: Float64Array,
): Promise<Float64Array> {
  const found = new Float64Array(JOST_WIDTH * states.length * times.length);
  const delay = new Delay(states, layers.carrier, layers.step);
  for (const direction of [1, -1] as const) await sweep(control, layers, states, delay, direction, times, found);
  return found;
}

async function sweep(
  control: Control,
  { weights, first, step, carrier, isTrapezoidal }: Layers,
  states: readonly BoundState[],
  delay: Delay,
  direction: Direction,
  times: Float64Array,
  found: Float64Array,
): Promise<void> {
  const length = weights.re.length;
  const count = states.length;
  const [march, phasor, value] = [new March(count), new Phasor(), new Float64Array(4 * count)];
  const [steady, decaying] = direction > 0 ? [0, 2] : [6, 4];
  const store = (k: number): void => {
    // The layers are without their carrier.
    const { re, im } = phasor.set(2 * direction * carrier, times[k]);
    for (let j = 0, at = JOST_WIDTH * count * k; j < 2 * count; j += 2, at += JOST_WIDTH) {
      found[at + steady] = value[j];
      found[at + steady + 1] = value[j + 1];
      found[at + decaying] = value[2 * count + j] * re - value[2 * count + j + 1] * im;
      found[at + decaying + 1] = value[2 * count + j] * im + value[2 * count + j + 1] * re;
    }
  };

  // Places count layers along the march. A time waits in a list for the last layer of its stencil, or else for the end.
  const places = new Float64Array(times.length);
  const [heads, next] = [new Int32Array(length + 1).fill(-1), new Int32Array(times.length)];
  for (let k = 0; k < times.length; k++) {
    // Up to the first stencil the layers are zero, and the solution is as it began.
    const place = times[k] / step - first;
    places[k] = Math.max(direction > 0 ? place : length - 1 - place, WIDTH / 2 - 1);
    const last = Math.min(length, Math.floor(places[k]) + WIDTH / 2);
    next[k] = heads[last];
    heads[last] = k;
  }

  const advance = isTrapezoidal ? cayleyStep(states, carrier, step) : delay.byStep();
  const piece = Math.ceil(WORK_A_PIECE / (count * (count + 4 * WIDTH)));
  for (let done = 0, work = 0; done < length; done++) {
    const layer = direction > 0 ? done : length - 1 - done;
    // Backwards the rotation is inverted and the parts trade places, which together conjugate the weight.
    march.cross(done, weights.re[layer], direction * weights.im[layer]);
    advance(march.decaying);
    for (let k = heads[done]; k >= 0; k = next[k], work++) {
      march.interpolate(value, done + 1 - WIDTH, places[k]);
      store(k);
    }
    if (++work < piece) continue;
    work = 0;
    await control.checkpoint();
  }

  // Beyond the last stencil there are no layers, so only the delay acts.
  const exit = length - WIDTH / 2;
  march.interpolate(value, length - WIDTH, exit);
  const [atExit, tail] = [value.slice(2 * count), value.subarray(2 * count)];
  const beyond = (start: number, end: number): void => {
    for (let k = start; k < end; k++) {
      if (places[k] < exit) continue;
      tail.set(atExit);
      delay.apply(tail, (places[k] - exit) * step);
      store(k);
    }
  };
  await inPieces(times.length, control, beyond, Math.ceil(piece / 8));
}
