// Values on the grid, as pictures and as columns of a table.
import type { HeatMap } from "../../../plot/figure.js";
import type { ResultTable } from "../../tool.js";
import { centres, type Grid } from "./grid.js";

const AXES = ["x", "y", "z"];

/** The square itself, or the cube's three central slices. With an even side, a slice is the mean of two layers. */
export function heatMaps(values: Float64Array, { dimension, side }: Grid, size: number, label: string): HeatMap[] {
  const range = [-size / 2, size / 2] as const;
  const map = (across: number, up: number, normal?: number): HeatMap => {
    const step = normal === undefined ? 0 : side ** normal;
    const [below, above] = [step * ((side - 1) >> 1), step * (side >> 1)];
    const slice = new Float64Array(side * side).map((_, k) => {
      const at = (k % side) * side ** across + Math.floor(k / side) * side ** up;
      return (values[at + below] + values[at + above]) / 2;
    });
    return {
      kind: "heat",
      xLabel: AXES[across],
      yLabel: AXES[up],
      label: normal === undefined ? label : `${label} at ${AXES[normal]} = 0`,
      values: slice,
      shape: [side, side],
      xRange: range,
      yRange: range,
      equalAxes: true,
    };
  };
  return dimension === 2 ? [map(0, 1)] : [map(0, 1, 2), map(0, 2, 1), map(1, 2, 0)];
}

/** The cells' centres, `times` over. */
export function placeColumns({ dimension, side, cells }: Grid, size: number, times = 1): ResultTable["columns"] {
  const places = centres(side);
  return AXES.slice(0, dimension).map((name, axis) => ({
    name,
    values: { re: new Float64Array(times * cells).map((_, k) => size * places[Math.floor(k / side ** axis) % side]) },
  }));
}
