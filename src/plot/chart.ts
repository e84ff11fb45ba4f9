// Line charts as SVG.
import { type Axis, axisOf, rangeOf } from "./axis.js";
import { type Drawn, documentOf, drawFrame, drawLegend, LEFT, PLOT_WIDTH, pixelX, pixelY } from "./frame.js";
import { colourOf, type Point, pathOf, round } from "./markup.js";

export interface Line {
  /** An empty one keeps the line out of the legend. */
  label: string;
  x: ArrayLike<number>;
  /** NaN breaks the line. */
  y: ArrayLike<number>;
  /** With this, the line is the band between `low` and `y`. */
  low?: ArrayLike<number>;
  /** `halo` is wide and pale, to show under a line that matches it. */
  style?: "dashed" | "markers" | "halo";
  /** An index into the palette. Default: the line's place in its chart. */
  colour?: number;
}

export interface Chart {
  xLabel: string;
  yLabel: string;
  xLog?: boolean;
  /** x counts something, so its ticks are whole numbers. */
  xWhole?: boolean;
  yLog?: boolean;
  /** Default: the range of the lines. */
  xRange?: readonly [number, number];
  /** Of the plotting area, in pixels. Default 300. */
  height?: number;
  lines: readonly Line[];
}

/** Points within this many pixels of a straight stretch are left out. */
const STRAIGHT = 0.2;

function simplify(points: Point[]): Point[] {
  const kept = [points[0]];
  let anchor = 0;
  for (let end = 2; end < points.length; end++) {
    const [[x0, y0], [x1, y1]] = [points[anchor], points[end]];
    const reach = STRAIGHT * Math.hypot(x1 - x0, y1 - y0);
    const strays = (point: Point): boolean =>
      Math.abs((point[0] - x0) * (y1 - y0) - (point[1] - y0) * (x1 - x0)) > reach;
    if (points.slice(anchor + 1, end).some(strays)) {
      anchor = end - 1;
      kept.push(points[anchor]);
    }
  }
  return [...kept, points[points.length - 1]];
}

function strokeOf({ style }: Line, colour: string): string {
  const look = style === "halo" ? 'stroke-width="5" opacity=".3"' : 'stroke-width="1.2"';
  return `stroke="${colour}" ${look}${style === "dashed" ? ' stroke-dasharray="5 4"' : ""}`;
}

function drawLine(
  line: Line,
  colour: string,
  toPixels: (x: number, y: number) => Point,
  shorten: typeof simplify,
): string {
  const { x, y, low, style } = line;
  const runs: number[][] = [[]];
  for (let i = 0; i < x.length; i++) {
    if (toPixels(x[i], y[i]).every(Number.isFinite)) runs[runs.length - 1].push(i);
    else runs.push([]);
  }
  const along = (run: number[], values: ArrayLike<number>): Point[] => run.map((i) => toPixels(x[i], values[i]));
  const path = runs
    .filter((run) => run.length > 0)
    .map(
      (run) =>
        pathOf([...shorten(along(run, y)), ...(low ? shorten(along(run, low)).reverse() : [])]) + (low ? "z" : ""),
    )
    .join("");
  // A value with a break on both sides has no line to show it.
  const dots = along(runs.filter((run) => style === "markers" || run.length === 1).flat(), y);
  return (
    `<path d="${path}" ${low ? `fill="${colour}" fill-opacity=".6"` : 'fill="none"'} ${strokeOf(line, colour)}/>` +
    dots.map(([cx, cy]) => `<circle cx="${round(cx)}" cy="${round(cy)}" r="2.5" fill="${colour}"/>`).join("")
  );
}

export function acrossOf({ xRange, lines, xLog, xWhole }: Chart): Axis {
  const range = rangeOf(xRange ? [xRange] : lines.map(({ x }) => x), xLog);
  return axisOf(...range, xLog ? "log" : xWhole ? "whole" : "linear", 0);
}

/** Draws a chart from `top` downwards, with its legend above it. `shorten` may drop points from each unbroken stretch. */
export function drawChart(chart: Chart, top: number, shorten = simplify): Drawn {
  const { lines, yLog, height = 300 } = chart;
  const colours = lines.map(({ colour }, index) => colourOf(colour ?? index));
  const legend = drawLegend(
    lines.map((line, index) => ({
      label: line.label,
      sample: (left, middle) => `<path d="M${left} ${middle}h20" ${strokeOf(line, colours[index])}/>`,
    })),
    top,
  );
  const values = lines.flatMap(({ y, low }) => [y, low ?? []]);
  const up = axisOf(...rangeOf(values, yLog), yLog ? "log" : "linear", 0.06);
  const frame = { left: LEFT, top: legend.bottom, width: PLOT_WIDTH, height, across: acrossOf(chart), up };
  const toPixels = (x: number, y: number): Point => [pixelX(frame, x), pixelY(frame, y)];
  const content = lines.map((line, index) => drawLine(line, colours[index], toPixels, shorten));
  const { parts, bottom } = drawFrame(frame, chart, content);
  return { parts: [...legend.parts, ...parts], bottom };
}

/** One SVG document with the charts stacked under a title and its notes. */
export const chartsSvg = (title: string, charts: readonly Chart[], notes: readonly string[] = []): string =>
  documentOf(title, notes, charts, drawChart);
