// What an echo tells of its own noise, and the band in which its pulse stands above that.
import { peakOf } from "../../../numeric/peak.js";
import type { ComplexArray } from "../../../types.js";
import { median, medianOf } from "./band.js";

/**
 * The band ends where the pulse's spectrum falls to a margin times the noise. Noise must not lift the reflection R past 1,
 * so the margin is the least one over 1 - |R|, up to the most.
 */
const [LEAST_MARGIN, MOST_MARGIN] = [6, 20];
/** The noise of a differenced step grows towards the top, so much more of its band is near that limit. */
const STEP_MARGIN = 3;
/** Without noise, it ends at this share of the spectrum's peak. */
const FAINTEST = 1e-4;
/** A record that starts on the pulse's foot cuts it off, and that jump is no signal. The band ends this far above it. */
const CUT_MARGIN = 10;
/** The median modulus of the spectrum of n samples of unit white noise is this times the root of n. */
const MEDIAN_MODULUS = Math.sqrt(Math.LN2);
/** The median size of the fourth difference of unit white noise. */
const MEDIAN_DIFFERENCE = 0.6745 * Math.sqrt(70);

export const differenced = (list: Float64Array): Float64Array =>
  list.map((value, n) => value - (n > 0 ? list[n - 1] : 0));
const fourthDifference = (x: Float64Array, n: number): number =>
  x[n] + x[n + 4] - 4 * (x[n + 1] + x[n + 3]) + 6 * x[n + 2];
const moduli = ({ re, im }: ComplexArray): Float64Array => re.map((x, k) => Math.sqrt(x * x + im[k] * im[k]));
const topQuarter = (list: Float64Array): number => median(list.subarray(Math.floor(0.75 * list.length)));

/** Whether the phase jumps between bin k and a neighbour, as it does across a zero that no bin falls on. */
function passesZero({ re, im }: ComplexArray, k: number): boolean {
  const turn = (j: number): number =>
    Math.atan2(im[j + 1] * re[j] - re[j + 1] * im[j], re[j + 1] * re[j] + im[j + 1] * im[j]);
  return k > 0 && Math.cos(turn(k) - turn(k - 1)) < 0;
}

export interface Band {
  /** In cycles a sample. */
  readonly top: number;
  /** The deviation of the noise in one sample of the echo. */
  readonly noise: number;
  /** As shares of the peak of the pulse's spectrum: its values at 0 and `top`, its rise after that, and the echo's peak. */
  readonly atZero: number;
  readonly atTop: number;
  readonly leftOut: number;
  readonly echoPeak: number;
}

/**
 * `x` and `y` are the spectra of the pulse and the echo up to the Nyquist frequency, differenced if `isStep`. `cut` is the
 * size of the jump where the record cuts the pulse off.
 */
export function bandOf(x: ComplexArray, y: ComplexArray, echo: Float64Array, isStep: boolean, cut: number): Band {
  const [pulseSize, echoSize] = [moduli(x), moduli(y)];
  const [last, peak] = [pulseSize.length - 1, peakOf(pulseSize)];
  /** What unit white noise puts in bin k. */
  const gain = (k: number): number =>
    MEDIAN_MODULUS * Math.sqrt(echo.length) * (isStep ? 2 * Math.sin((Math.PI * k) / (2 * last)) : 1);
  const faintest = Math.max(FAINTEST * peak, CUT_MARGIN * cut);
  const clean = pulseSize.findIndex((size, k) => k === last || size <= faintest || passesZero(x, k));
  const end = (floor: (k: number) => number): number =>
    pulseSize.findIndex((size, k) => k === clean || size <= floor(k));

  // The signal can only raise these estimates. A sharp pulse leaves no frequency without it, but may leave times.
  const isSharp = topQuarter(pulseSize) > 0.1 * peak;
  const inFrequency = topQuarter(echoSize) / gain(0.875 * last);
  const inTime = medianOf(echo.length - 4, (n) => Math.abs(fourthDifference(echo, n))) / MEDIAN_DIFFERENCE;
  // Samples that are rounded to few levels can have a median difference of zero and still be noisy.
  let noise = isSharp ? inTime : Math.min(inFrequency, 2 * inTime || Infinity);
  const widest = end((k) => LEAST_MARGIN * noise * gain(k));
  const power = (sizes: Float64Array): number =>
    sizes.subarray(widest >> 1, widest + 1).reduce((sum, size) => sum + size * size, 0);
  const reflection = Math.sqrt(power(echoSize) / power(pulseSize));
  const plain = reflection < 1 - LEAST_MARGIN / MOST_MARGIN ? LEAST_MARGIN / (1 - reflection) : MOST_MARGIN;
  const margin = isStep ? STEP_MARGIN * plain : plain;
  let top = end((k) => margin * noise * gain(k)) || (isSharp ? clean : 0);

  // No line gives back more than it gets. So an echo that passes the pulse is noise, which was filtered and is not white.
  const louder = pulseSize.findIndex((size, k) => k < top && echoSize[k] > 1.5 * size);
  if (louder >= 0) {
    noise = Math.max(noise, echoSize[louder] / gain(Math.max(1, louder)));
    top = Math.min(
      louder,
      end((k) => margin * noise * gain(k)),
    );
  }
  const leftOut = top < last ? peakOf(pulseSize.subarray(top)) - pulseSize[top] : 0;
  return {
    top: top / (2 * last),
    noise,
    atZero: pulseSize[0] / peak,
    atTop: pulseSize[top] / peak,
    leftOut: leftOut / peak,
    echoPeak: peakOf(echoSize) / peak,
  };
}

/** The level of the echo before the pulse arrives, if noise cannot account for it. The pulse's peak is 1. */
export function baselineOf(pulse: Float64Array, echo: Float64Array, noise: number): number {
  const quiet = pulse.findIndex((value) => Math.abs(value) > 0.01) >> 1;
  if (quiet < 4) return 0;
  const level = median(echo.subarray(0, quiet));
  const explained = (5 * noise) / Math.sqrt(quiet) + 2 * median(pulse.subarray(0, quiet).map(Math.abs));
  return Math.abs(level) > Math.max(explained, 1e-7) ? level : 0;
}

/** The step between the levels of a converter that rounded the echo, or 0. It shows as many equal smallest changes. */
function quantumOf(echo: Float64Array): number {
  const changes = differenced(echo).map(Math.abs);
  const least = changes.reduce((smallest, change) => (change > 0 ? Math.min(smallest, change) : smallest), Infinity);
  const repeats = changes.reduce((count, change) => count + Number(change > 0 && change < 1.1 * least), 0);
  return repeats >= 8 ? least : 0;
}

/** The echo with as much noise again: white and seeded, and with a rounding error that lasts as long as a level does. */
export function noisier(echo: Float64Array, noise: number): Float64Array {
  let state = 1;
  const next = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647 - 0.5;
  };
  const quantum = quantumOf(echo);
  let rounding = 0;
  return echo.map((value, n) => {
    if (quantum > 0 && value !== echo[n - 1]) rounding = value === 0 ? 0 : quantum * next();
    return value + rounding + Math.sqrt(12) * noise * next();
  });
}
