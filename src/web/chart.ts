// One panel, drawn by uPlot. Each curve is two lines, its least and greatest values, with the band between them filled.
import uPlot from "uplot";
import { decadesAround } from "../plot/axis.js";
import { element } from "./dom.js";
import { compact, grouped, rounded } from "./format.js";
import type { Curve, Panel, Range, Sketch, View } from "./worker/plots.js";
import { listenForZoom, zoomButtons, zoomed } from "./zoom.js";

const FONT = '12px system-ui, "Liberation Sans", sans-serif';
const HALO = { width: 6, opacity: 0.28 };
const LINE = { width: 1.25, opacity: 1 };
const BAND_OPACITY = 0.55;
/** The share of the curves' range that is left free above and below them. */
const MARGIN = 0.06;
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].flatMap((decade) => [decade, 2 * decade, 5 * decade]);

/** A colour of the style sheet, read at each paint so that it follows the colour scheme. */
function paint(name: string, opacity = 1): () => string {
  return () => {
    const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
    return (
      hex +
      Math.round(255 * opacity)
        .toString(16)
        .padStart(2, "0")
    );
  };
}

const strokeOf = ({ style }: Curve): typeof LINE => (style === "halo" ? HALO : LINE);

function keyEntry(curve: Curve): HTMLElement {
  const { width, opacity } = strokeOf(curve);
  const swatch = element("i");
  swatch.style.borderTop = `${Math.ceil(width)}px ${curve.style === "dashed" ? "dashed" : "solid"} var(--${curve.colour})`;
  swatch.style.opacity = String(opacity);
  return element("span", {}, swatch, curve.label);
}

function verticalRange(low: number | null, high: number | null, log: boolean | undefined): uPlot.Range.MinMax {
  if (low === null || high === null) return [0, 1];
  if (log) return decadesAround(low, high, MARGIN);
  // Differences of mere rounding are not magnified.
  const margin = Math.max(MARGIN * (high - low), 1e-5 * Math.abs(high), 1e-15);
  return [low - margin, high + margin];
}

/**
 * The band between a series and the next. uPlot's own lines run on through a gap and are clipped there, which leaves
 * spikes on a wide one.
 */
const bandPaths: uPlot.Series.PathBuilder = (plot, series) => {
  const [xs, high, low] = [plot.data[0], plot.data[series], plot.data[series + 1]];
  const outline = new Path2D();
  const add = (k: number, edge: typeof high, how: "moveTo" | "lineTo" = "lineTo"): void =>
    outline[how](plot.valToPos(xs[k], "x", true), plot.valToPos(edge[k] as number, "y", true));
  for (let first = 0, end = 0; first < xs.length; first = ++end) {
    while (end < xs.length && high[end] !== null && low[end] !== null) end++;
    if (end === first) continue;
    add(first, high, "moveTo");
    for (let k = first; k < end; k++) add(k, high);
    for (let k = end - 1; k >= first; k--) add(k, low);
    add(first, high);
  }
  return { stroke: outline, fill: outline };
};

/** All in one notation. */
function tickLabels(ticks: number[]): string[] {
  const areSmall = ticks.every((y) => Math.abs(y) < 1e-3);
  return ticks.map((y) => (areSmall ? compact(y) : rounded(y, 6)));
}

export class Chart {
  private readonly figure: HTMLElement;
  private readonly box: HTMLElement;
  private readonly readout = element("span", { class: "readout" });
  private readonly plot: uPlot;
  private range: Range;
  private sketch: Sketch | undefined;

  constructor(
    parent: HTMLElement,
    readonly panel: Panel,
    private readonly onZoom: (range: Range) => void,
  ) {
    const { title, axis, domain, curves } = panel;
    this.range = domain;
    const move = (factor: number, shift: number): void => onZoom(zoomed(panel, this.range, factor, shift));
    this.box = element("div", { class: "plot", tabindex: "0", role: "img", "aria-label": `${title}, against ${axis}` });
    this.box.setAttribute("aria-describedby", "chart-help");
    const key = element("span", { class: "key" }, ...curves.map(keyEntry));
    const caption = element("figcaption", {}, element("h2", {}, title), key, zoomButtons(title, move));
    this.figure = parent.appendChild(element("figure", { class: "chart" }, caption, this.box));
    this.plot = new uPlot(this.options(), [[], ...curves.flatMap(() => [[], []])], this.box);
    this.box.append(this.readout);
    listenForZoom(this.box, this.plot.over, move);
  }

  view(): Omit<View, "panel"> {
    return { range: this.range, columns: Math.max(1, Math.round(this.plot.bbox.width / uPlot.pxRatio)) };
  }

  /** Stretches what is drawn at once. The detail follows with the next sketch. */
  setRange(range: Range): void {
    this.range = range;
    this.plot.setScale("x", { min: range[0], max: range[1] });
  }

  draw(sketch: Sketch): void {
    this.sketch = sketch;
    this.plot.setData([sketch.x, ...sketch.bands.flatMap(({ low, high }) => [high, low])]);
  }

  /** Follows the width of its box, and says whether that had changed. */
  resize(): boolean {
    const width = this.box.clientWidth;
    if (width === 0 || width === this.plot.width) return false;
    this.plot.setSize({ width, height: this.plot.height });
    return true;
  }

  repaint(): void {
    this.plot.redraw();
  }

  destroy(): void {
    this.plot.destroy();
    this.figure.remove();
  }

  /** Enough decimals to tell apart places that are `share` of the range from each other. */
  private decimals(share: number): number {
    return Math.ceil(-Math.log10(share * (this.range[1] - this.range[0])));
  }

  private place(x: number): string {
    return this.panel.axis === "index" ? grouped(x) : compact(Number(x.toFixed(this.decimals(1e-3))), 15);
  }

  private showReadout(index: number | null | undefined): void {
    const { axis, log, curves } = this.panel;
    const values = (this.sketch?.bands ?? []).flatMap(({ low, high }, k) => {
      const [least, most] = [low[index ?? -1], high[index ?? -1]];
      if (curves[k].style || typeof least !== "number" || typeof most !== "number") return [];
      if (log) return [compact(10 ** most, 2)];
      return [[...new Set([compact(least, 4), compact(most, 4)])].join(" to ")];
    });
    const x = this.sketch?.x[index ?? -1];
    this.readout.textContent = x === undefined ? "" : `${axis} = ${this.place(x)}: ${values.join("; ")}`;
  }

  private options(): uPlot.Options {
    const { axis, log, curves } = this.panel;
    const lines = { stroke: paint("grid"), width: 1 };
    const common = { font: FONT, stroke: paint("muted"), grid: lines, ticks: { ...lines, size: 4 }, gap: 3 };
    const series = curves.flatMap((curve): uPlot.Series[] => {
      const { width, opacity } = strokeOf(curve);
      const band = {
        paths: bandPaths,
        stroke: paint(curve.colour, opacity),
        fill: paint(curve.colour, opacity * BAND_OPACITY),
        width,
        // A value with a break on both sides shows as a dot.
        cap: "round" as const,
        pxAlign: 0,
        points: { show: () => this.sketch?.dots === true, size: 5, fill: paint(curve.colour) },
      };
      // The way back along a band would fill in the dashes.
      const dashed = { stroke: band.stroke, width, dash: [5, 4], points: { show: false } };
      return [curve.style === "dashed" ? dashed : band, { paths: () => null, points: { show: false } }];
    });
    return {
      width: this.box.clientWidth || 600,
      height: axis === "index" || log ? 168 : 232,
      padding: [8, 30, 0, 0],
      legend: { show: false },
      scales: {
        x: { time: false, range: () => this.range },
        y: { range: (_, low, high) => verticalRange(low, high, log) },
      },
      axes: [
        {
          ...common,
          size: 22,
          label: axis === "t" ? "t, where z = exp(i t)" : axis,
          labelFont: `italic ${FONT}`,
          labelSize: 16,
          space: () => 48 + 7 * (axis === "index" ? grouped(this.range[1]).length : this.decimals(0.1)),
          ...(axis === "index" && { incrs: WHOLE_STEPS }),
          values: (_, ticks) => ticks.map((x) => this.place(x)),
        },
        {
          ...common,
          size: 60,
          space: 24,
          ...(log && { incrs: WHOLE_STEPS }),
          values: (_, ticks) => (log ? ticks.map((power) => `1e${power}`) : tickLabels(ticks)),
        },
      ],
      series: [{}, ...series],
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: true, y: false, setScale: false, dist: 4 },
        bind: { dblclick: () => null },
      },
      hooks: {
        setCursor: [({ cursor }) => this.showReadout(cursor.idx)],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            const whole = plot.over.clientWidth;
            if (width > 0) this.onZoom(zoomed(this.panel, this.range, width / whole, (left + width / 2) / whole - 0.5));
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
  }
}
