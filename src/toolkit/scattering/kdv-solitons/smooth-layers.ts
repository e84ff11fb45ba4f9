// The layers of a function: midpoint steps, and Romberg on the transfer series of each layer.
//
// Extrapolating the layers, and not the states, leaves one potential to search. So no state comes or goes between two
// resolutions, and the search costs the same however fine the steps were.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { Romberg } from "../../../numeric/romberg.js";
import { roughly } from "../../../parameters/wording.js";
import type { Signal } from "../../signal.js";
import { boundsOf, type Cells, gather, type Layers, strength } from "./layers.js";
import { type Panels, panelsOf } from "./panels.js";
import { REACH, SERIES_LENGTH, TransferSeries } from "./transfer.js";

/** The most layers of varying height. Each spans about two radians of the fastest wave. */
const MOST_RUNS = 2 ** 17;
/** A cell is cut into 1, 2, 4, ... steps: at least so many levels, and at most so many. */
const [LEAST_LEVELS, MOST_LEVELS] = [3, 10];
/** Beyond the least levels, the finest has no more steps than this in all. */
const MOST_STEPS = 2 ** 23;
/** Layers are extrapolated together until they have this many cells. */
const BATCH = 2 ** 10;
/** A change in a coefficient that is only rounding. */
const SETTLED = 4e-15;

interface DoubtedCells extends Cells {
  readonly doubt: Float64Array;
}

/** Cuts the panels that vary into cells within the reach of a series. */
function cellsOf(panels: Panels, ceiling: number, name: string): DoubtedCells {
  const { edges, low, high, parts } = panels;
  const widths = low.map((_, k) => edges[k + 1] - edges[k]);
  const needs = low.map((_, k) =>
    low[k] === high[k] ? 0 : widths[k] * Math.sqrt(strength(low[k], high[k], ceiling) / REACH),
  );
  const needed = needs.reduce((sum, each) => sum + each, 0);
  if (!(needed <= MOST_RUNS)) {
    throw new InputError(
      `${name} is unbounded, or too large for the length over which it varies: it needs ${roughly(needed)} layers, ` +
        `and the limit is ${MOST_RUNS}.`,
      name,
    );
  }
  const pieces = needs.map((need, k) => parts[k] * Math.max(1, Math.ceil(need / parts[k])));
  const count = pieces.reduce((sum, each) => sum + each, 0);
  const list = (): Float64Array => new Float64Array(count);
  const cells = { edges: new Float64Array(count + 1), low: list(), high: list(), doubt: list() };
  let cell = 0;
  for (let k = 0; k < low.length; k++) {
    for (let piece = 0; piece < pieces[k]; piece++, cell++) {
      cells.edges[cell] = edges[k] + (widths[k] * piece) / pieces[k];
      cells.low[cell] = low[k];
      cells.high[cell] = high[k];
      cells.doubt[cell] = panels.doubt[k] / Math.sqrt(pieces[k]);
    }
  }
  cells.edges[count] = edges[low.length];
  return cells;
}

/** A layer whose series is still being extrapolated. */
interface Run {
  readonly layer: number;
  readonly first: number;
  readonly end: number;
  readonly romberg: Romberg;
}

/** Adds the series at `steps` midpoint steps a cell to each run's tableau. */
async function refine(control: Control, signal: Signal, cells: Cells, layers: Layers, runs: Run[], steps: number) {
  const { edges } = cells;
  const points = new Float64Array(steps * runs.reduce((sum, { first, end }) => sum + end - first, 0));
  let at = 0;
  for (const { first, end } of runs) {
    for (let cell = first; cell < end; cell++) {
      const step = (edges[cell + 1] - edges[cell]) / steps;
      for (let k = 0; k < steps; k++) points[at++] = edges[cell] + step * (k + 0.5);
    }
  }
  const values = (await signal.at(points)).re;
  const product = new TransferSeries();
  at = 0;
  for (const { layer, first, end, romberg } of runs) {
    const [width, height] = [edges[end] - edges[first], layers.heights[layer]];
    for (let cell = first; cell < end; cell++) {
      const share = (edges[cell + 1] - edges[cell]) / steps / width;
      for (let k = 0; k < steps; k++) {
        const excess = (values[at++] - height) * width * width;
        // Far beyond the panel's bounds the series would not converge.
        product.append(share, Math.abs(excess * share) < 1e3 ? excess : Number.NaN);
      }
      if (cell % BATCH === 0) await control.checkpoint();
    }
    const series = new Float64Array(SERIES_LENGTH);
    product.finish(series, 0);
    romberg.add(series);
  }
}

function hasSettled({ layer, romberg: { best, before } }: Run, layers: Layers, scale: number): boolean {
  if (!before) return false;
  const width = layers.edges[layer + 1] - layers.edges[layer];
  const changeOf = (k: number): number => Math.abs(best[k] - before[k]) - width * layers.doubt[layer];
  // The constant term of C is the integral of the potential, which for a weak one is far below 1.
  const integral = width * (layers.rounded[layer] + (width * scale ** 2) / 16);
  return changeOf(2) <= SETTLED * integral && best.every((_, k) => changeOf(k) <= SETTLED);
}

/** `check` is `layers` as they were before Romberg's last level. `name` is the parameter to blame. */
export async function layersOfSignal(
  control: Control,
  signal: Signal,
  name: string,
): Promise<{ layers: Layers; check: Layers }> {
  const panels = await panelsOf(control, signal);
  const bounds = boundsOf(panels);
  const cells = cellsOf(panels, bounds.ceiling, name);
  const { layers, first, end } = gather(cells, bounds);
  const check = { ...layers, series: layers.series.slice() };
  const count = layers.heights.length;
  const levels = Math.max(
    LEAST_LEVELS,
    Math.min(MOST_LEVELS, 1 + Math.floor(Math.log2(MOST_STEPS / cells.low.length))),
  );
  for (let layer = 0; layer < count; ) {
    let runs: Run[] = [];
    for (const start = first[layer]; layer < count && first[layer] < start + BATCH; layer++) {
      const isStep = layers.offsets[layer] === 0;
      if (!isStep) runs.push({ layer, first: first[layer], end: end[layer], romberg: new Romberg() });
      for (let cell = first[layer]; cell < end[layer]; cell++) {
        const size = Math.max(-cells.low[cell], cells.high[cell]);
        if (!isStep) layers.rounded[layer] += size * (cells.edges[cell + 1] - cells.edges[cell]);
        layers.doubt[layer] = Math.hypot(layers.doubt[layer], cells.doubt[cell]);
      }
    }
    for (let level = 1; level <= levels && runs.length > 0; level++) {
      await refine(control, signal, cells, layers, runs, 2 ** (level - 1));
      for (const { layer: index, romberg } of runs) {
        layers.series.set(romberg.best, layers.offsets[index]);
        check.series.set(romberg.before ?? romberg.best, layers.offsets[index]);
      }
      if (level >= LEAST_LEVELS) runs = runs.filter((run) => !hasSettled(run, layers, panels.scale));
      await control.checkpoint(layer / count);
    }
  }
  return { layers, check };
}
