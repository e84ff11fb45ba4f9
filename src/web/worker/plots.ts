// The panels that show a solution, and their curves over any range, one value for each column of pixels.
import { isBelowRounding, plotData, type Trace } from "../../library/pictures/data.js";
import type { Solution } from "./solve.js";

export type Range = [from: number, to: number];

export interface Curve {
  label: string;
  /** The name of a colour in the style sheet. */
  colour: "accent" | "second";
  /** `halo` is wide and pale, to show under a curve that matches it. */
  style?: "halo" | "dashed";
}

export interface Panel {
  title: string;
  /** Panels with the same axis zoom together. */
  axis: "x" | "t" | "index";
  domain: Range;
  /** The values are base-10 logarithms. */
  log?: boolean;
  curves: Curve[];
}

export interface View {
  panel: number;
  range: Range;
  columns: number;
}

export interface Sketch {
  x: number[];
  /** For each curve, its least and greatest value at each x; null where it is not defined. */
  bands: { low: (number | null)[]; high: (number | null)[] }[];
  /** The points are single angles, few enough to mark. */
  dots?: boolean;
}

/** Below this an error is rounding, or exactly zero. */
const ERROR_FLOOR = 1e-18;
/** Errors are drawn as their largest value over this many columns, which hides the zeros between ripples. */
const ERROR_COLUMNS = 3;
const COLUMNS_A_DOT = 8;
const NOTCH_REACH = 2;

const plain = (values: Float64Array): (number | null)[] => Array.from(values, (y) => (Number.isFinite(y) ? y : null));

type Extreme = (...values: number[]) => number;

/** Whether ripples of at most four columns cover a fair share of the width. They would beat against the pixels. */
function isFinelyRippled(edge: Float64Array): boolean {
  const turnsAt = (k: number): boolean => (edge[k] - edge[k - 1]) * (edge[k + 1] - edge[k]) < 0;
  return edge.filter((_, k) => turnsAt(k) && (turnsAt(k + 1) || turnsAt(k + 2))).length > edge.length / 20;
}

/** The edge of a band, with the notches between fine ripples filled. It only ever moves outwards. */
function bridged(edge: Float64Array, outer: Extreme, inner: Extreme): Float64Array {
  if (!isFinelyRippled(edge)) return edge;
  const around = (values: Float64Array, extreme: Extreme): Float64Array =>
    values.map((_, k) => extreme(...values.subarray(Math.max(0, k - NOTCH_REACH), k + NOTCH_REACH + 1)));
  return around(around(edge, outer), inner);
}

function level(label: string, value: number): Trace {
  return {
    label,
    envelope(_from, _to, columns) {
      const values = new Float64Array(columns).fill(value);
      return { x: values, low: values, high: values };
    },
  };
}

export class Plots {
  readonly panels: Panel[] = [];
  private readonly traces: Trace[][] = [];

  static async of({ result, polynomial, isUnbound }: Solution): Promise<Plots> {
    const data = await plotData(result, polynomial, { backend: "cpu" });
    const inTurn = (traces: Trace[], style?: Curve["style"]): [Trace, Omit<Curve, "label">][] =>
      traces.map((trace, k) => [trace, { colour: k === 0 ? "accent" : "second", style }]);
    const plots = new Plots();
    const across = { axis: data.axis, domain: [...data.domain] as Range };
    plots.add({ title: "Target and response", ...across }, [...inTurn(data.target, "halo"), ...inTurn(data.response)]);
    const errors = inTurn(data.solveError ? [data.solveError] : []);
    if (!isUnbound) errors.push(...inTurn([level("its tolerance", result.tolerance)], "dashed"));
    // A curve that showed only rounding would belie the figures.
    if (data.functionError && !isBelowRounding(result.approximationError, result.degree)) {
      errors.push([data.functionError, { colour: "second" }]);
    }
    plots.add({ title: "Error", ...across, log: true }, errors);
    for (const trace of data.phases) {
      const title = data.phases.length > 1 ? `Angles ${trace.label}` : "Phases";
      const label = trace.offset ? `radians, less their offset: ${trace.offset}` : "radians";
      plots.add({ title, axis: "index", domain: [0, Math.max(1, trace.lastIndex)] }, inTurn([{ ...trace, label }]));
    }
    return plots;
  }

  sketch({ panel, range: [from, to], columns }: View): Sketch {
    const { axis, log } = this.panels[panel];
    const traces = this.traces[panel];
    if (axis === "index" && to - from < columns / COLUMNS_A_DOT) {
      const x = Array.from({ length: Math.ceil(to) - Math.floor(from) + 1 }, (_, k) => Math.floor(from) + k);
      const values = plain(Float64Array.from(x, (index) => traces[0].envelope(index, index, 1).high[0]));
      return { x, bands: [{ low: values, high: values }], dots: true };
    }
    const envelopes = traces.map((trace) =>
      trace.envelope(from, to, log ? Math.ceil(columns / ERROR_COLUMNS) : columns),
    );
    const bands = envelopes.map(({ low, high }) => {
      if (!log) return { low: plain(bridged(low, Math.min, Math.max)), high: plain(bridged(high, Math.max, Math.min)) };
      const powers = plain(high.map((value) => Math.log10(Math.max(value, ERROR_FLOOR))));
      return { low: powers, high: powers };
    });
    return { x: [...envelopes[0].x], bands };
  }

  private add(panel: Omit<Panel, "curves">, curves: [Trace, Omit<Curve, "label">][]): void {
    this.panels.push({ ...panel, curves: curves.map(([{ label }, look]) => ({ label, ...look })) });
    this.traces.push(curves.map(([trace]) => trace));
  }
}
