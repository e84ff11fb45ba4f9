// A potential as the layers that the search crosses: single steps, and runs of thin steps multiplied out beforehand.
import type { Control } from "../../../control.js";
import { REACH, SERIES_LENGTH, TransferSeries } from "./transfer.js";

/** Cell k lies between edges k and k + 1, and the potential on it between `low` and `high`. */
export interface Cells {
  readonly edges: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export interface Layers {
  readonly edges: Float64Array;
  /** The mean of each layer. */
  readonly heights: Float64Array;
  /** Where each layer's series starts in `series`. Single steps share the one at 0, and need it only while thin. */
  readonly offsets: Int32Array;
  readonly series: Float64Array;
  /** The integral over each layer of what was rounded on the way to its series. */
  readonly rounded: Float64Array;
  /** By how much the integral of the potential over each layer is uncertain, besides. These add as squares. */
  readonly doubt: Float64Array;
  /** The potential is nowhere below -depth. */
  readonly depth: number;
  /** Every kappa is below this. */
  readonly ceiling: number;
}

export type Bounds = Pick<Layers, "depth" | "ceiling">;

/** kappa^2 is below the depth, and kappa below half the area of the wells (Hundertmark, Lieb and Thomas). */
export function boundsOf({ edges, low }: Cells): Bounds {
  let [depth, area] = [0, 0];
  for (let k = 0; k < low.length; k++) {
    depth = Math.max(depth, -low[k]);
    area += Math.max(0, -low[k]) * (edges[k + 1] - edges[k]);
  }
  return { depth, ceiling: 1.01 * Math.min(Math.sqrt(depth), area / 2) };
}

/** The largest |V + kappa^2| on a cell. */
export const strength = (low: number, high: number, ceiling: number): number => Math.max(-low, high + ceiling ** 2);

/** An irrational share, so that an edge there is not at a node of every other state. */
const GOLDEN = 0.381966;

/**
 * Gathers cells into runs within the reach of a series. Layer k has the cells from `first[k]` to before `end[k]`, and
 * its series is left to be filled in. REACH is below 4, so by Lyapunov's inequality y has at most one zero in a run.
 */
export function gather(cells: Cells, bounds: Bounds): { layers: Layers; first: number[]; end: number[] } {
  const { edges, low, high } = cells;
  const [cuts, heights, offsets, first, end]: number[][] = [[edges[0]], [], [], [], []];
  let runs = 0;
  for (let start = 0, stop = 0; start < low.length; start = stop) {
    const base = (low[start] + high[start]) / 2;
    let [load, area] = [0, 0];
    for (; stop < low.length; stop++) {
      const width = edges[stop + 1] - edges[stop];
      load += width * strength(low[stop], high[stop], bounds.ceiling);
      if (stop > start && load * (edges[stop + 1] - edges[start]) > REACH) break;
      area += width * ((low[stop] + high[stop]) / 2 - base);
    }
    const [from, to] = [edges[start], edges[stop]];
    const isStep = stop === start + 1 && low[start] === high[start];
    // The two sides meet at an edge, so a wide well needs one inside it.
    const inside = from + GOLDEN * (to - from);
    const isCut = isStep && -base * (to - from) ** 2 > REACH && from < inside;
    for (const cut of isCut ? [inside, to] : [to]) {
      cuts.push(cut);
      heights.push(base + area / (to - from));
      offsets.push(isStep ? 0 : SERIES_LENGTH * ++runs);
      first.push(start);
      end.push(stop);
    }
  }
  const series = new Float64Array(SERIES_LENGTH * (runs + 1));
  const step = new TransferSeries();
  step.append(1, 0);
  step.finish(series, 0);
  const layers = {
    ...bounds,
    edges: Float64Array.from(cuts),
    heights: Float64Array.from(heights),
    offsets: Int32Array.from(offsets),
    series,
    rounded: new Float64Array(heights.length),
    doubt: new Float64Array(heights.length),
  };
  return { layers, first, end };
}

/** n + 1 rising edges and n heights. */
export async function layersOfSteps(control: Control, edges: Float64Array, heights: Float64Array): Promise<Layers> {
  const cells = { edges, low: heights, high: heights };
  const { layers, first, end } = gather(cells, boundsOf(cells));
  const run = new TransferSeries();
  for (const [layer, offset] of layers.offsets.entries()) {
    if (offset === 0) continue;
    const width = layers.edges[layer + 1] - layers.edges[layer];
    for (let k = first[layer]; k < end[layer]; k++) {
      const step = edges[k + 1] - edges[k];
      const excess = heights[k] - layers.heights[layer];
      run.append(step / width, excess * width * width);
      layers.rounded[layer] += Math.abs(excess) * step;
    }
    run.finish(layers.series, offset);
    await control.checkpoint();
  }
  return layers;
}
