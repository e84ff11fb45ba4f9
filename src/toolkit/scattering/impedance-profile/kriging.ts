// S11 below the start of a sweep, by kriging: regression with a Gaussian process (Rasmussen and Williams, chapters 2 and 5).
//
// The impulse response is taken as white noise that starts at time 0, under an envelope t^(order - 1) exp(-t / decay) of
// its power. The envelope and the level of the measurement's noise are those that make the lowest points likeliest.
// Frequencies are in units of the first one, and times in its periods.
import type { Control } from "../../../control.js";
import { cholesky, dot, solveFactored, type Triangle, triangle } from "../../../numeric/cholesky.js";
import type { ComplexArray } from "../../../types.js";

/** So many points are used, from a band that reaches at least this far. */
const [POINTS, REACH] = [64, 5];
/** An envelope's order is 2 to one of these powers. A high order suits an echo that comes late. */
const DOUBLINGS = [0, 2, 4];
const MEAN_DELAYS = Array.from({ length: 15 }, (_, k) => 2 ** (k / 1.5 - 5));
/** The power of the noise over that of S11. */
const NOISES = [1e-13, 1e-11, 1e-9, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1];
/** Doubts are so many standard deviations. */
const DEVIATIONS = 2;
/** The likeliest envelope may end too soon, so doubts are those of one with half its order, which comes this much later. */
const STRETCH = 1.2;

/** The real or the imaginary part of S11 at a frequency. */
interface Part {
  readonly at: number;
  readonly isImaginary: boolean;
}

interface Known extends Part {
  readonly value: number;
}

type Covariance = (one: Part, other: Part) => number;

function covarianceOf(doublings: number, meanDelay: number): Covariance {
  /** A part of the envelope's Fourier transform, (1 + 2 pi i f decay)^-order. */
  const transform = (frequency: number, isImaginary: boolean): number => {
    const turn = (2 * Math.PI * frequency * meanDelay) / (1 << doublings);
    let re = 1 / (1 + turn * turn);
    let im = -turn * re;
    for (let k = 0; k < doublings; k++) {
      const squared = re * re - im * im;
      im *= 2 * re;
      re = squared;
    }
    return isImaginary ? im : re;
  };
  return (one, other) => {
    const isMixed = one.isImaginary !== other.isImaginary;
    const [near, far] = [transform(one.at - other.at, isMixed), transform(one.at + other.at, isMixed)];
    return !other.isImaginary ? near + far : isMixed ? far - near : near - far;
  };
}

/** Where there are too many, they are picked unevenly, so that a late echo cannot pass for an early one. */
function lowestPoints(x: Float64Array): number[] {
  const within = x.findIndex((frequency) => frequency > REACH);
  if (within <= POINTS) return [...Array(Math.min(POINTS, x.length)).keys()];
  const share = (k: number): number => ((k + ((k * k * Math.SQRT2) % 1)) / POINTS) ** 2;
  return Array.from({ length: POINTS }, (_, k) => k + Math.floor((within - POINTS) * share(k)));
}

/** The process under one envelope, given the known parts. */
class Fit {
  /** Twice the negative logarithm of the likelihood, less a constant. */
  readonly cost: number;
  private readonly power: number;
  private readonly weights: Float64Array;

  /** `factor` is Cholesky's, of the covariances of `known` with their noise. */
  constructor(
    private readonly known: readonly Known[],
    private readonly covariance: Covariance,
    private readonly noise: number,
    private readonly factor: Triangle,
  ) {
    const values = Float64Array.from(known, ({ value }) => value);
    this.weights = solveFactored(factor, values.slice());
    this.power = dot(values, this.weights, known.length) / known.length;
    this.cost = factor.reduce((sum, row, j) => sum + Math.log(this.power * row[j] ** 2), 0);
  }

  private combined(part: Part, weights: Float64Array): number {
    return this.known.reduce((sum, each, k) => sum + weights[k] * this.covariance(part, each), 0);
  }

  meanAt(part: Part): number {
    return this.combined(part, this.weights);
  }

  /** How each part moves when `probe` is too high by as much as it may be. */
  doubtOf(probe: Part): (part: Part) => number {
    const shared = Float64Array.from(this.known, (each) => this.covariance(probe, each));
    const explained = solveFactored(this.factor, shared);
    const left = (part: Part): number => this.covariance(part, probe) - this.combined(part, explained);
    const scale = DEVIATIONS * Math.sqrt(this.power / Math.max(this.noise, left(probe)));
    return (part) => scale * left(part);
  }

  /** What looks like noise may be an echo too late for the envelope, and then it is in the gap too. */
  get unseen(): number {
    return DEVIATIONS * Math.sqrt(this.power * this.noise);
  }
}

/** With the likeliest noise. */
async function fitOf(control: Control, known: readonly Known[], covariance: Covariance): Promise<Fit> {
  const clean = triangle(known.length, (j, k) => covariance(known[j], known[k]));
  const fits: Fit[] = [];
  for (const noise of NOISES) {
    const factor = triangle(known.length, (j, k) => clean[j][k] + (j === k ? noise : 0));
    if (await cholesky(control, factor)) fits.push(new Fit(known, covariance, noise, factor));
  }
  return fits.reduce((best, fit) => (fit.cost < best.cost ? fit : best));
}

async function likeliest(control: Control, known: readonly Known[]) {
  const tried: { fit: Fit; doublings: number; delay: number }[] = [];
  for (const doublings of DOUBLINGS) {
    for (const delay of MEAN_DELAYS) {
      tried.push({ fit: await fitOf(control, known, covarianceOf(doublings, delay)), doublings, delay });
    }
  }
  return tried.reduce((best, each) => (each.fit.cost < best.fit.cost ? each : best));
}

/**
 * S11 at `places` from 0 to 1, and changes of it that the data allow too. `x` rises from 1, and `atZero` is the DC row
 * if there is one.
 */
export async function belowSweep(
  control: Control,
  x: Float64Array,
  s11: ComplexArray,
  atZero: number | undefined,
  places: Float64Array,
): Promise<{ found: ComplexArray; doubts: ComplexArray[] }> {
  const known = lowestPoints(x).flatMap((k) => [
    { at: x[k], isImaginary: false, value: s11.re[k] },
    { at: x[k], isImaginary: true, value: s11.im[k] },
  ]);
  if (atZero !== undefined) known.push({ at: 0, isImaginary: false, value: atZero });
  const { fit, doublings, delay } = await likeliest(control, known);
  const wary = await fitOf(control, known, covarianceOf(Math.max(0, doublings - 1), STRETCH * delay));

  const listOf = (entry: (part: Part) => number): ComplexArray => ({
    re: places.map((at) => entry({ at, isImaginary: false })),
    im: places.map((at) => entry({ at, isImaginary: true })),
  });
  const doubts = [
    // Nearly all of the doubt moves with two values in the thick of the gap.
    wary.doubtOf({ at: atZero === undefined ? 0 : 0.5, isImaginary: false }),
    wary.doubtOf({ at: 0.3, isImaginary: true }),
    (part: Part) => wary.meanAt(part) - fit.meanAt(part),
    (part: Part) => (part.isImaginary ? 0 : wary.unseen),
  ];
  return { found: listOf((part) => fit.meanAt(part)), doubts: doubts.map(listOf) };
}
