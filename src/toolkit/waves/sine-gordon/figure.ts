// The picture of sineGordon. It shows only values that were returned: a cell takes that of the nearest point and time.
import { figure } from "../../../parameters/wording.js";
import type { Curves, Figure, HeatMap, Panel } from "../../../plot/figure.js";
import type { SineGordonResult } from "./types.js";

const MOST_CURVES = 6;
const [LINE_CELLS, TIME_CELLS, PLANE_CELLS] = [256, 128, 80];

/** One coordinate of the points, or the times. */
interface Coordinate {
  readonly label: string;
  readonly values: Float64Array;
  readonly range: readonly [number, number];
}

function coordinateOf(label: string, values: Float64Array): Coordinate {
  return { label, values, range: [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))] };
}

const centreOf = ({ range: [from, to] }: Coordinate, cell: number, cells: number): number =>
  from + ((to - from) * (cell + 0.5)) / cells;

/** For each cell along `across`, and row by row along `up` if there is one, the index of the nearest point. */
function nearest(cells: number, across: Coordinate, up?: Coordinate): number[] {
  return Array.from({ length: up ? cells * cells : cells }, (_, cell) => {
    const x = centreOf(across, cell % cells, cells);
    const y = up ? centreOf(up, Math.floor(cell / cells), cells) : 0;
    let [best, least] = [0, Number.POSITIVE_INFINITY];
    for (let k = 0; k < across.values.length; k++) {
      const squared = (across.values[k] - x) ** 2 + (up ? (up.values[k] - y) ** 2 : 0);
      if (squared < least) [best, least] = [k, squared];
    }
    return best;
  });
}

function heatMap(across: Coordinate, up: Coordinate, label: string, values: number[], columns: number): HeatMap {
  return {
    kind: "heat",
    xLabel: across.label,
    yLabel: up.label,
    label,
    values: Float64Array.from(values),
    shape: [values.length / columns, columns],
    xRange: across.range,
    yRange: up.range,
  };
}

/** Up to `most` indices below `count`, evenly spread, with the last among them. */
function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, k) => Math.round((k * (count - 1)) / Math.max(1, length - 1)));
}

function alongLine({ u, t, shape: [, count] }: SineGordonResult, x: Coordinate): Panel[] {
  const order = [...x.values.keys()].sort((a, b) => x.values[a] - x.values[b]);
  const lines = spread(t.length, MOST_CURVES).map((row) => ({
    label: `t = ${figure(t[row], 4)}`,
    x: order.map((k) => x.values[k]),
    y: order.map((k) => u[row * count + k]),
  }));
  const curves: Curves = { kind: "curves", xLabel: x.label, yLabel: "u", lines };
  if (t.length <= MOST_CURVES) return [curves];
  const time = coordinateOf("t", t);
  const columns = nearest(LINE_CELLS, x);
  const values = nearest(TIME_CELLS, time).flatMap((row) => columns.map((k) => u[row * count + k]));
  return [heatMap(x, time, "u", values, LINE_CELLS), curves];
}

function onPlane({ u, t, shape: [, count] }: SineGordonResult, x: Coordinate, y: Coordinate): Panel[] {
  const cells = nearest(PLANE_CELLS, x, y);
  return spread(t.length, 2).map((row) => {
    const values = cells.map((k) => u[row * count + k]);
    return { ...heatMap(x, y, `u at t = ${figure(t[row], 4)}`, values, PLANE_CELLS), equalAxes: true };
  });
}

function againstTime({ u, t, shape: [, count] }: SineGordonResult, axes: readonly Coordinate[]): Panel[] {
  const lines = Array.from({ length: Math.min(count, MOST_CURVES) }, (_, k) => ({
    label: `(${axes.map(({ values }) => figure(values[k], 3)).join(", ")})`,
    x: t,
    y: t.map((_, row) => u[row * count + k]),
    ...(t.length <= 20 && { style: "markers" as const }),
  }));
  return [{ kind: "curves", xLabel: "t", yLabel: "u", lines }];
}

/** The points' coordinates, one list for each axis. */
export function columnsOf({ points, shape: [, count] }: SineGordonResult): Float64Array[] {
  const length = points.length / count;
  return Array.from({ length }, (_, axis) => Float64Array.from({ length: count }, (_, k) => points[k * length + axis]));
}

export function figureOf(result: SineGordonResult): Figure {
  const axes = columnsOf(result).map((values, axis) => coordinateOf(`x${axis + 1}`, values));
  const varying = axes.filter(({ range: [from, to] }) => from < to);
  const title = `The sine-Gordon equation in ${axes.length} dimension${axes.length > 1 ? "s" : ""}`;
  if (varying.length === 0 || varying.length > 2) {
    const notes = [`At ${Math.min(result.shape[1], MOST_CURVES)} of ${result.shape[1]} points.`];
    return { title, notes, panels: againstTime(result, axes) };
  }
  const [x, y] = varying;
  const fixed = axes.filter((axis) => !varying.includes(axis));
  const panels = y ? onPlane(result, x, y) : alongLine(result, x);
  const notes = [
    ...(fixed.length > 0
      ? [`At ${fixed.map(({ label, values }) => `${label} = ${figure(values[0], 4)}`).join(", ")}.`]
      : []),
    ...(panels[0].kind === "heat" ? ["Each cell shows the nearest value that was found."] : []),
  ];
  return { title, notes, panels };
}
