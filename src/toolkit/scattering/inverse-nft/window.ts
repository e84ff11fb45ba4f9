// The choice of the time window. It is wide enough when one four times as wide gives the same signal.
import { powerOfTwoAtLeast } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import { spaced } from "../../lists.js";
import type { Job } from "../../tool.js";
import { complexZeros, distance, peakOf, placeOfPeak } from "./arrays.js";
import { assemble } from "./assemble.js";
import { highestOf } from "./bound-states.js";
import { type Layers, layersOn, type Stripping, type Window } from "./layers.js";
import { someOf } from "./order.js";
import { type Band, middleOf, type Spectrum } from "./spectrum.js";
import { BULK, type Survey } from "./survey.js";

export const MOST_LAYERS = 2 ** 22;
/** The coarsest layers leave room for this many times as many. */
const ROOM = 8;
const FEWEST_CELLS = 32;
/** The echoes between two pulses go on at their spacing. So the wider window adds more than a whole window on each side. */
const WIDER = 4;
/** The share of the tolerance for the window. */
const SHARE = 1 / 2;
/** The slowest tail, 1 / t, leaves a quarter of its error in the wider window. Coarse layers also misjudge it a little. */
const SAFETY = 3;
/** An error below this that does not fall as the window grows is noise. */
const NOISE = 1e-4;
/** Tails that the widest window leaves at so many times the tolerance put it out of reach. */
const HOPELESS = 2;
/** That shows on a window that leaves so many times as much, which is up to as many times cheaper. */
const THRIFT = 32;
/** Times at which q is watched: across the window, among the caller's, and within so many layers of the peak. */
const [WINDOW_PROBES, MOST_OWN_PROBES, PEAK_PROBES, PEAK_LAYERS] = [97, 256, 33, 12.3];

export interface Chosen {
  readonly window: Window;
  /** The layers to a cell at the coarsest step, and those layers. */
  readonly density: number;
  readonly layers: Layers;
  /** Times all over the signal, at which it is worth watching whatever times were asked for. */
  readonly probes: Float64Array;
  /** How far the window may have moved q, over max|q|. */
  readonly error: number;
}

/**
 * The layers to a cell that the Jost solutions need, by the rule that needs fewer. Exact steps alias frequencies that are
 * pi / step apart, so they must resolve each state's distance from the band. The trapezoidal rule shifts a frequency x by
 * x^3 step^2 / 3, which must not add up to a turn over the time 1 / eta that a state remembers.
 */
function densityFor({ states }: Spectrum, band: Band, span: number): { density: number; isTrapezoidal: boolean } {
  const width = band.to - band.from;
  let [exact, trapezoidal] = [2, 2];
  for (const { xi, eta } of states) {
    const across = Math.abs(xi - middleOf(band)) / width;
    const memory = width * Math.min(span, 1 / eta);
    exact = Math.max(exact, 2 * Math.hypot(across, eta / width));
    if (across < 1) trapezoidal = Math.max(trapezoidal, 2 * Math.PI * Math.sqrt(Math.min(across, 0.5) ** 3 * memory));
  }
  return { density: powerOfTwoAtLeast(Math.ceil(Math.min(exact, trapezoidal))), isTrapezoidal: trapezoidal <= exact };
}

/** The narrower window's layers in the wider one, so that the step errs alike in both. */
function padded(narrow: Layers, wide: Layers): Layers {
  const weights = complexZeros(wide.weights.re.length);
  weights.re.set(narrow.weights.re, narrow.first - wide.first);
  weights.im.set(narrow.weights.im, narrow.first - wide.first);
  return { ...wide, weights };
}

function probesOf({ states }: Spectrum, { weights, first, step }: Layers): Float64Array {
  const solitons = states.map(({ eta, logModulus }) => logModulus / (2 * eta));
  const across = spaced(first * step, (first + weights.re.length) * step, WINDOW_PROBES);
  const peak = first + placeOfPeak(weights);
  const aroundPeak = spaced(-PEAK_LAYERS, PEAK_LAYERS, PEAK_PROBES).map((layers) => (peak + layers) * step);
  return Float64Array.from([...solitons, ...across, ...aroundPeak]);
}

/** Undefined if no window gave layers. */
export async function chooseWindow(
  job: Job,
  stripping: Stripping,
  found: Survey,
  band: Band,
  t: Float64Array,
): Promise<Chosen | undefined> {
  const { spectrum } = stripping;
  const { states, name } = spectrum;
  const cell = Math.PI / (band.to - band.from);
  const { density, isTrapezoidal } = densityFor(spectrum, band, found.to - found.from);
  const mostCells = Math.max(FEWEST_CELLS, MOST_LAYERS / (ROOM * density));
  const needed = Math.ceil((found.to - found.from) / cell) + 2;
  const peak = Math.round(found.peakTime / cell);
  const middle = needed > mostCells ? peak : Math.round((found.from + found.to) / 2 / cell);
  const leftOut = (cells: number): number => found.outside((middle - cells / 2) * cell, (middle + cells / 2) * cell);
  if (leftOut(mostCells) > BULK * found.height) {
    throw new InputError(
      `The radiation lasts from t = ${figure(found.from)} to ${figure(found.to)}. At this bandwidth` +
        `${density > 2 ? ", and with these bound states," : ""} the reach is a span of ${figure(mostCells * cell)}.`,
      name,
    );
  }

  const strip = async (cells: number): Promise<Pick<Chosen, "window" | "layers"> | undefined> => {
    const samples = await spectrum.sample(band, cells);
    for (const taper of [undefined, peak]) {
      const window = { band, samples, last: middle + cells / 2, taper, isTrapezoidal };
      const layers = await layersOn(job, stripping, window, density);
      if (layers) return { window, layers };
    }
    return undefined;
  };
  const own = someOf(t, MOST_OWN_PROBES);

  let best: Chosen | undefined;
  const least = leftOut(mostCells);
  const allowed = Math.min(Math.max(THRIFT * least, job.tolerance * found.height), BULK * found.height);
  let fewest = FEWEST_CELLS;
  while (fewest < Math.min(needed, mostCells) && leftOut(fewest) > allowed) fewest *= 2;
  for (let cells = fewest, setbacks = 0; cells <= mostCells && setbacks < 3; cells *= 2) {
    const narrow = await strip(cells);
    const wide = narrow && (await strip(WIDER * cells));
    if (!narrow || !wide) {
      if (cells >= needed) setbacks++;
      continue;
    }
    const probes = probesOf(spectrum, narrow.layers);
    const times = Float64Array.from([...probes, ...own]);
    const inner = padded(narrow.layers, wide.layers);
    const q = await assemble(job.control, inner, states, times);
    const other = await assemble(job.control, wide.layers, states, times);
    const gap = Math.max(distance(inner.weights, wide.layers.weights) / inner.step, distance(q, other));
    const height = Math.max(peakOf(other), highestOf(states));
    const error = (SAFETY * gap + found.gain * leftOut(WIDER * cells)) / height;
    const atBest = Math.min((SAFETY * least) / height, (error * least) / leftOut(cells));
    if (atBest > HOPELESS * job.tolerance && cells < mostCells) {
      job.advise(`The widest time window would give no better than ${atBest.toExponential(0)}, and was not tried.`);
      return { ...narrow, density, probes, error };
    }
    setbacks = best && cells >= needed && best.error < NOISE && !(error < 0.75 * best.error) ? setbacks + 1 : 0;
    if (!best || error < 0.75 * best.error) best = { ...narrow, density, probes, error };
    if (error <= SHARE * job.tolerance) return { ...narrow, density, probes, error };
  }
  return best;
}
