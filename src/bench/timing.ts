// How every call is timed, and F, the unit that times are given in.
// The suffix makes a second copy of fft.js. Once the reference engine has passed the first copy Float64Arrays, that
// one takes twice as long on any array, which would flatter every ratio.
import FFT from "fft.js/lib/fft.js?unit";
import { Control } from "../control.js";
import type { Timing } from "./report.js";

const UNIT_POINTS = 2 ** 20;
/** Quick calls are repeated for at least this long, which also outlasts the optimising compiler. */
const LEAST_SECONDS = 0.5;
/** Slow calls are repeated fewer than LEAST_RUNS times once they have taken this long. */
const MOST_SECONDS = 4;
const LEAST_RUNS = 5;

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((x, y) => x - y);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function timeOnce<T>(work: () => T | Promise<T>): Promise<{ value: T; seconds: number }> {
  const start = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

/** Times a call that has been made once already. */
export async function timeWarm(
  work: () => unknown,
  signal?: AbortSignal,
  leastSeconds: number = LEAST_SECONDS,
): Promise<Omit<Timing, "firstSeconds">> {
  const control = new Control({ signal });
  const times: number[] = [];
  for (let spent = 0; spent < (times.length < LEAST_RUNS ? MOST_SECONDS : leastSeconds); ) {
    await control.checkpoint();
    const { seconds } = await timeOnce(work);
    times.push(seconds);
    spent += seconds;
  }
  return { seconds: median(times), runs: times.length };
}

/** F in seconds: one warm 2^20-point complex transform by fft.js, on its own kind of array, without its set-up. */
export async function measureUnit(signal?: AbortSignal): Promise<number> {
  const fft = new FFT(UNIT_POINTS);
  const [input, output] = [fft.createComplexArray(), fft.createComplexArray()];
  for (let k = 0; k < input.length; k++) input[k] = output[k] = ((k * Math.SQRT2) % 1) - 0.5;
  const transform = (): void => fft.transform(output, input);
  transform();
  transform();
  return (await timeWarm(transform, signal)).seconds;
}
