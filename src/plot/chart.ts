// A small writer of line charts as SVG. Every piece of text is escaped.
import { type Axis, axisOf, type Spacing } from "./axis.js";

export interface Line {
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

/** The width of the plotting area, in pixels. */
export const PLOT_WIDTH = 660;
const [LEFT, RIGHT, TITLE_HEIGHT, NOTE_ROW, LEGEND_ROW, BELOW] = [76, 24, 34, 16, 18, 48];
const LONGEST_NOTE = 600;

/** Okabe and Ito's colours, which stay distinct with any colour vision, and then three dark ones. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255", "#777777"];

/** Points within this many pixels of a straight stretch are left out. */
const STRAIGHT = 0.2;

type Point = readonly [x: number, y: number];

const escapeText = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

const round = (pixels: number): number => Math.round(10 * pixels) / 10;

const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${escapeText(content)}</text>`;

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

/** Relative moves are shorter to write than positions. */
function pathOf(points: Point[]): string {
  const rounded = points.map((point) => point.map(round));
  const moves = rounded.slice(1).map(([x, y], i) => `${round(x - rounded[i][0])} ${round(y - rounded[i][1])}`);
  return `M${rounded[0].join(" ")}l${moves.join(" ")}`.replaceAll(" -", "-");
}

function strokeOf({ style }: Line, colour: string): string {
  const look = style === "halo" ? 'stroke-width="5" opacity=".3"' : 'stroke-width="1.2"';
  return `stroke="${colour}" ${look}${style === "dashed" ? ' stroke-dasharray="5 4"' : ""}`;
}

function drawLine(line: Line, colour: string, toPixels: (x: number, y: number) => Point): string {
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
        pathOf([...simplify(along(run, y)), ...(low ? simplify(along(run, low)).reverse() : [])]) + (low ? "z" : ""),
    )
    .join("");
  // A value with a break on both sides has no line to show it.
  const dots = along(runs.filter((run) => style === "markers" || run.length === 1).flat(), y);
  return (
    `<path d="${path}" ${low ? `fill="${colour}" fill-opacity=".6"` : 'fill="none"'} ${strokeOf(line, colour)}/>` +
    dots.map(([cx, cy]) => `<circle cx="${round(cx)}" cy="${round(cy)}" r="2.5" fill="${colour}"/>`).join("")
  );
}

function axisOver(lists: ArrayLike<number>[], spacing: Spacing, margin: number): Axis {
  const values = lists
    .flatMap((list) => Array.from(list))
    .filter((value) => Number.isFinite(value) && (spacing !== "log" || value > 0));
  const [low, high] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return axisOf(low, high, spacing, margin);
}

/** Draws a chart from `top` downwards, with its legend above it. */
function drawChart(chart: Chart, top: number): { parts: string[]; bottom: number } {
  const { lines, xLog, xWhole, yLog, height = 300 } = chart;
  const colours = lines.map(({ colour }, index) => PALETTE[(colour ?? index) % PALETTE.length]);
  const parts: string[] = [];
  let [left, row] = [LEFT, top + LEGEND_ROW / 2];
  lines.forEach((line, index) => {
    const width = 44 + 6.5 * line.label.length;
    if (left > LEFT && left + width > LEFT + PLOT_WIDTH) [left, row] = [LEFT, row + LEGEND_ROW];
    parts.push(
      `<path d="M${left} ${row}h20" ${strokeOf(line, colours[index])}/>`,
      text(left + 26, row + 4, line.label),
    );
    left += width;
  });

  const frameTop = row + LEGEND_ROW - 4;
  const frameBottom = frameTop + height;
  const across = axisOver(
    chart.xRange ? [chart.xRange] : lines.map(({ x }) => x),
    xLog ? "log" : xWhole ? "whole" : "linear",
    0,
  );
  const up = axisOver(
    lines.flatMap(({ y, low }) => [y, low ?? []]),
    yLog ? "log" : "linear",
    0.06,
  );
  const toPixels = (x: number, y: number): Point => [
    LEFT + PLOT_WIDTH * across.place(x),
    frameBottom - height * up.place(y),
  ];
  let grid = "";
  for (const { value, label } of across.ticks) {
    const [x] = toPixels(value, 1);
    grid += `M${round(x)} ${frameTop}v${height}`;
    parts.push(text(x, frameBottom + 16, label, 'text-anchor="middle"'));
  }
  for (const { value, label } of up.ticks) {
    const [, y] = toPixels(1, value);
    grid += `M${LEFT} ${round(y)}h${PLOT_WIDTH}`;
    parts.push(text(LEFT - 6, y + 4, label, 'text-anchor="end"'));
  }
  parts.push(
    `<path d="${grid}" stroke="#e4e4e4"/>`,
    ...lines.map((line, index) => drawLine(line, colours[index], toPixels)),
    `<rect x="${LEFT}" y="${frameTop}" width="${PLOT_WIDTH}" height="${height}" fill="none" stroke="#666"/>`,
    text(LEFT + PLOT_WIDTH / 2, frameBottom + 32, chart.xLabel, 'text-anchor="middle"'),
    text(-(frameTop + height / 2), 18, chart.yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
  );
  return { parts, bottom: frameBottom + BELOW };
}

/** A note in lines that fit the width, broken at spaces where it has them. */
function linesOf(note: string): string[] {
  const short = note.length > LONGEST_NOTE ? `${note.slice(0, LONGEST_NOTE)}...` : note;
  return short.match(/\S.{0,103}(?!\S)|\S{104}/gs) ?? [];
}

/** One SVG document with the charts stacked under a title and its notes. */
export function chartsSvg(title: string, charts: readonly Chart[], notes: readonly string[] = []): string {
  // A long title is set smaller, to fit.
  const titleSize = Math.min(14, round((1.8 * PLOT_WIDTH) / title.length));
  const parts = [text(LEFT, 22, title, `font-size="${titleSize}" font-weight="bold"`)];
  let height = TITLE_HEIGHT;
  for (const line of notes.flatMap(linesOf)) {
    parts.push(text(LEFT, height + 6, line));
    height += NOTE_ROW;
  }
  for (const chart of charts) {
    const drawn = drawChart(chart, height);
    parts.push(...drawn.parts);
    height = drawn.bottom;
  }
  const width = LEFT + PLOT_WIDTH + RIGHT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ` +
      'font-family="sans-serif" font-size="12" fill="#222" stroke-linejoin="round">',
    `<title>${escapeText(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
