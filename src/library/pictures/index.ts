// The pictures of a result and of a target: values, errors, and angles.

import { type Chart, chartsSvg, type Line } from "../../plot/chart.js";
import { PLOT_WIDTH } from "../../plot/frame.js";
import { conventionOf } from "../../qsp/conventions/index.js";
import type { Angles, Polynomial, Result } from "../../types.js";
import type { AngleTrace } from "./angles.js";
import { type Curves, isBelowRounding, type PlotOptions, plotData, type Trace, targetCurves } from "./data.js";

/** From this degree on, ripples are finer than pixels, and a close-up shows them. */
const CLOSE_UP_DEGREE = 2000;

/** The close-up spans this much of x or t, over the degree: some twenty of the fastest ripples. */
const CLOSE_UP_SPAN = 120;

/** Errors are drawn as their largest value over a few pixels, which hides the zeros between ripples. */
const ERROR_COLUMNS = PLOT_WIDTH / 3;

/** Below this an error is rounding, or exactly zero. */
const ERROR_FLOOR = 1e-18;

/** In a list no longer than this, each angle is marked. */
const MOST_MARKERS = 64;

type Range = readonly [number, number];

/** What a result or a target may say about itself. */
type Facts = Partial<
  Pick<Result, "family" | "parameters" | "scale" | "lowestPower" | "bits" | "error" | "approximationError" | "warnings">
>;

function band(trace: Trace, [from, to]: Range): Line {
  const { x, low, high } = trace.envelope(from, to, PLOT_WIDTH);
  return { label: trace.label, x, y: high, low };
}

/** The values, with a close-up at high degree, and the errors. */
function chartsOf(curves: Curves, { approximationError }: Facts): Chart[] {
  const { degree, axis, domain, target, response, solveError, functionError } = curves;
  const xLabel = axis === "x" ? "x" : "t, where z = exp(i t)";
  const values = (xRange: Range): Line[] => [
    ...target.map((trace, part): Line => ({ ...band(trace, xRange), style: "halo", colour: part ? 4 : 5 })),
    ...response.map((trace, part) => ({ ...band(trace, xRange), colour: part ? 1 : 0 })),
  ];
  const charts: Chart[] = [{ xLabel, yLabel: "value", xRange: domain, height: 190, lines: values(domain) }];
  if (degree >= CLOSE_UP_DEGREE) {
    const centre = steepestPlace(response[0], domain, CLOSE_UP_SPAN / degree);
    const xRange: Range = [centre - CLOSE_UP_SPAN / degree / 2, centre + CLOSE_UP_SPAN / degree / 2];
    charts.push({ xLabel: `${xLabel} (close-up)`, yLabel: "value", xRange, height: 120, lines: values(xRange) });
  }
  const errorLine = (trace: Trace, colour: number, note = ""): Line => {
    const { x, high } = trace.envelope(...domain, ERROR_COLUMNS);
    const label = trace.label + (high.every((value) => value === 0) ? ", which is 0" : note);
    return { label, x, y: high.map((value) => Math.max(value, ERROR_FLOOR)), colour };
  };
  const note = isBelowRounding(approximationError, degree) ? ", with the rounding of x" : "";
  const lines = [
    ...(solveError ? [errorLine(solveError, 0)] : []),
    ...(functionError ? [errorLine(functionError, 1, note)] : []),
  ];
  if (lines.length > 0) charts.push({ xLabel, yLabel: "error", xRange: domain, yLog: true, height: 130, lines });
  return charts;
}

function anglesChart(trace: AngleTrace): Chart {
  const { lastIndex, offset } = trace;
  const label = offset ? `${trace.label}, less their offset: ${offset}` : trace.label;
  const xRange: Range = [0, Math.max(1, lastIndex)];
  const chart = { xLabel: "index", yLabel: "radians", xRange, xWhole: true, height: 130 };
  if (lastIndex >= MOST_MARKERS) return { ...chart, lines: [{ ...band(trace, xRange), label }] };
  const x = Array.from({ length: lastIndex + 1 }, (_, index) => index);
  const y = x.map((index) => trace.envelope(index, index, 1).high[0]);
  return { ...chart, lines: [{ label, x, y, style: "markers" }] };
}

/** What was approximated, how well, and the warnings. */
function notesOf({ family, parameters = {}, approximationError, warnings = [] }: Facts): string[] {
  const given = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  const about = [
    family && [family, ...given].join(", "),
    approximationError && `approximation error ${approximationError.toExponential(1)}`,
  ];
  return [about.filter(Boolean).join("; "), ...warnings.map((warning) => `Warning: ${warning}`)].filter(Boolean);
}

function titleOf(degree: number, what: string, { scale, lowestPower, bits, error }: Facts): string {
  const facts = [
    `Degree ${degree}`,
    what,
    bits && `${bits} bits`,
    lowestPower && `lowest power ${lowestPower}`,
    scale && `scale ${Number(scale.toPrecision(6))}`,
    error !== undefined && `error ${error.toExponential(1)}`,
  ];
  return facts.filter(Boolean).join(", ");
}

/**
 * An SVG picture of angles and their response. It adds the polynomial that they should produce, if one is given, the
 * function that the polynomial or else the angles name, and the errors against those.
 */
export async function plotSvg(
  angles: Angles & { error?: number },
  polynomial?: Polynomial,
  options?: PlotOptions,
): Promise<string> {
  const data = await plotData(angles, polynomial, options);
  const warnings = new Set([polynomial, angles].flatMap((each) => (each as Facts | undefined)?.warnings ?? []));
  const facts = { ...((polynomial ?? angles) as Facts), warnings: [...warnings] };
  // The second GQSP list fills its whole range, so each list gets a chart of its own.
  const charts = [...chartsOf(data, facts), ...data.phases.map(anglesChart)];
  return chartsSvg(titleOf(data.degree, `${conventionOf(angles)} angles`, angles), charts, notesOf(facts));
}

/** An SVG picture of a polynomial. A target that names its family is drawn with its function, and the error against it. */
export async function plotTargetSvg(target: Polynomial, options?: PlotOptions): Promise<string> {
  const curves = await targetCurves(target, options);
  const facts = target as Facts;
  const title = titleOf(curves.degree, curves.axis === "x" ? "real polynomial" : "polynomial in z", facts);
  return chartsSvg(title, chartsOf(curves, facts), notesOf(facts));
}

/** The centre of a window of width `span` in which the curve varies most, preferring the middle of the domain. */
function steepestPlace(trace: Trace, domain: Range, span: number): number {
  let [from, to] = [domain[0] + span, domain[1] - span];
  while (to - from > span / 2) {
    const { x, low, high } = trace.envelope(from, to, 63);
    const swings = high.map((value, i) => (value - low[i]) * (1 - Math.abs(i - 31) / 200));
    const [centre, width] = [x[swings.indexOf(Math.max(...swings))], x[1] - x[0]];
    [from, to] = [centre - width / 2, centre + width / 2];
  }
  return (from + to) / 2;
}
