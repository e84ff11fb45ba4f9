// The textbook method, as an independent check on evolve: an integrating factor with classical Runge-Kutta steps, by
// fft.js, on a periodic domain with no damping. The caller makes that domain so wide that nothing wraps around.
import FFT from "fft.js";
import type { Solution } from "./evolve-solutions.js";

export interface PlainProblem {
  /** KdV or Kawahara if real, and else NLS. */
  isReal: boolean;
  a: number;
  b: number;
  c: number;
  initial: (x: number) => number | readonly [number, number];
  from: number;
  length: number;
  modes: number;
  /** Equal steps, to the one time that the solution may be asked for. */
  steps: number;
  time: number;
}

export function plainSolution({ isReal, a, b, c, initial, from, length, modes, steps, time }: PlainProblem): Solution {
  const fft = new FFT(modes);
  const h = time / steps;
  const k = Array.from({ length: modes }, (_, j) => ((2 * Math.PI) / length) * (j < modes / 2 ? j : j - modes));
  const angles = k.map((each) => (h / 2) * (isReal ? b * each ** 3 - c * each ** 5 : -b * each ** 2));
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const [v, q, stage, slope, sum] = Array.from({ length: 5 }, () => new Float64Array(2 * modes));
  const halfStep = (list: Float64Array): void => {
    for (let j = 0; j < modes; j++) {
      const re = list[2 * j];
      list[2 * j] = re * cos[j] - list[2 * j + 1] * sin[j];
      list[2 * j + 1] = re * sin[j] + list[2 * j + 1] * cos[j];
    }
  };
  const findSlope = (at: Float64Array): void => {
    fft.inverseTransform(q, at);
    for (let j = 0; j < 2 * modes; j += 2) {
      const factor = isReal ? q[j] : q[j] * q[j] + q[j + 1] * q[j + 1];
      q[j] *= factor;
      q[j + 1] *= isReal ? 0 : factor;
    }
    fft.transform(slope, q);
    for (let j = 0; j < modes; j++) {
      const [gain, re] = [isReal ? (-a * k[j]) / 2 : a, slope[2 * j]];
      slope[2 * j] = -gain * slope[2 * j + 1];
      slope[2 * j + 1] = gain * re;
    }
  };
  const add = (to: Float64Array, base: Float64Array, weight: number): void => {
    for (let j = 0; j < to.length; j++) to[j] = base[j] + weight * h * slope[j];
  };

  for (let j = 0; j < modes; j++) q.set([initial(from + (length * j) / modes)].flat(), 2 * j);
  fft.transform(v, q);
  for (let step = 0; step < steps; step++) {
    findSlope(v);
    add(sum, v, 1 / 6);
    add(stage, v, 1 / 2);
    for (const list of [v, sum, stage]) halfStep(list);
    for (const weight of [1 / 2, 1]) {
      findSlope(stage);
      add(sum, sum, 1 / 3);
      add(stage, v, weight);
    }
    for (const list of [sum, stage]) halfStep(list);
    findSlope(stage);
    add(v, sum, 1 / 6);
  }

  return (x) => {
    let [re, im] = [0, 0];
    for (let j = 0; j < modes; j++) {
      const angle = k[j] * (x - from);
      re += v[2 * j] * Math.cos(angle) - v[2 * j + 1] * Math.sin(angle);
      im += v[2 * j] * Math.sin(angle) + v[2 * j + 1] * Math.cos(angle);
    }
    return [re / modes, im / modes];
  };
}
