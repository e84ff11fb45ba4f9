// The picture of painleveWave: u along the line through the peak, the last snapshot, and the growth of max |u|.
import { figure } from "../../../parameters/wording.js";
import type { Line } from "../../../plot/chart.js";
import type { Curves, Figure, Panel } from "../../../plot/figure.js";
import { spaced } from "../../lists.js";
import { extremeOf, type Problem } from "./problem.js";
import type { PainleveWaveResult } from "./types.js";

const MOST_CELLS = 256;

type Axis = readonly [name: string, points: Float64Array];

function nearest(points: Float64Array, at: number): number {
  return points.reduce((best, point, k) => (Math.abs(point - at) < Math.abs(points[best] - at) ? k : best), 0);
}

/** Equal cells over points in any order and spacing, each showing the nearest point. None if the points are all one. */
function cellsOf(points: Float64Array): { shown: number[]; range: [number, number] } | undefined {
  const sorted = points.toSorted();
  const [from, to] = [sorted[0], sorted[sorted.length - 1]];
  if (!(from < to)) return undefined;
  const step = (to - from) / (sorted.length - 1);
  const isEven = sorted.every((point, k) => Math.abs(point - from - k * step) <= step / 100);
  const count = isEven ? Math.min(MOST_CELLS, sorted.length) : MOST_CELLS;
  const half = (to - from) / (count - 1) / 2;
  return { shown: Array.from(spaced(from, to, count), (at) => nearest(points, at)), range: [from - half, to + half] };
}

/** A heat map, or a curve where one axis has a single point, or nothing where both have. */
function panelOf(label: string, across: Axis, up: Axis, valueAt: (column: number, row: number) => number): Panel[] {
  const [columns, rows] = [cellsOf(across[1]), cellsOf(up[1])];
  if (columns && rows) {
    const values = Float64Array.from(rows.shown.flatMap((row) => columns.shown.map((column) => valueAt(column, row))));
    const shape = [rows.shown.length, columns.shown.length] as const;
    const [xLabel, yLabel, xRange, yRange] = [across[0], up[0], columns.range, rows.range];
    return [{ kind: "heat", xLabel, yLabel, label, values, shape, xRange, yRange, equalAxes: yLabel === "y" }];
  }
  if (!columns && !rows) return [];
  const [xLabel, points] = columns ? across : up;
  const order = Array.from(points.keys()).sort((one, other) => points[one] - points[other]);
  const line = {
    label: "",
    x: order.map((k) => points[k]),
    y: order.map((k) => (columns ? valueAt(k, 0) : valueAt(0, k))),
  };
  return [{ kind: "curves", xLabel, yLabel: label, lines: [line] }];
}

function growthOf({ u, t, x, y, blowUpTime }: PainleveWaveResult, { threshold }: Problem): Curves {
  const size = x.length * y.length;
  const heights = t.map((_, k) => Math.abs(extremeOf(u.subarray(k * size, (k + 1) * size))));
  const lines: Line[] = [{ label: "at the points returned", x: t, y: heights }];
  if (blowUpTime !== null)
    lines.push({ label: "threshold reached", x: [blowUpTime], y: [threshold], style: "markers" });
  return { kind: "curves", xLabel: "t", yLabel: "max |u|", yLog: blowUpTime !== null, lines };
}

function snapshotsOf({ u, t, x, y, blowUpPoint }: PainleveWaveResult): Panel[] {
  if (t.length === 0) return [];
  const size = x.length * y.length;
  const last = u.subarray(u.length - size);
  const line = blowUpPoint ? nearest(y, blowUpPoint[1]) : Math.max(0, last.indexOf(extremeOf(last))) % y.length;
  // The paper's scale (5.5), on which the early waves show beside the peak.
  const squeezed = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value));
  return [
    ...panelOf(`±ln(1 + |u|) at y = ${figure(y[line], 4)}`, ["x", x], ["t", t], (i, k) =>
      squeezed(u[k * size + i * y.length + line]),
    ),
    ...panelOf(`u at t = ${figure(t[t.length - 1], 6)}`, ["x", x], ["y", y], (i, j) => last[i * y.length + j]),
  ];
}

export function figureOf(result: PainleveWaveResult, problem: Problem): Figure {
  const { blowUpTime, blowUpPoint } = result;
  const ending =
    blowUpTime !== null && blowUpPoint
      ? `max |u| reaches ${problem.threshold} at t = ${figure(blowUpTime, 6)}, at (${Array.from(blowUpPoint, (at) => figure(at, 3)).join(", ")})`
      : `max |u| stays below ${problem.threshold} until t = ${problem.until}`;
  return {
    title: `Painlevé wave: c = ${problem.speed}, ${problem.walls === "dirichlet" ? "Dirichlet walls" : "a Sommerfeld wall at x = 1"}`,
    notes: [ending],
    panels: [...snapshotsOf(result), growthOf(result, problem)],
  };
}
