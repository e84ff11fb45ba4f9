// The picture that `plot` writes: target and response, error, and phases.
import { conventionOf } from "../qsp/conventions/index.js";
import type { Angles, Polynomial } from "../types.js";
import { type Chart, chartsSvg, type Line, PLOT_WIDTH } from "./plot-chart.js";
import { type PlotOptions, plotData, type Trace } from "./plot-data.js";

/** From this degree on, ripples are finer than pixels, and a close-up shows them. */
const CLOSE_UP_DEGREE = 2000;

/** The close-up spans this much of x or t, over the degree: some twenty of the fastest ripples. */
const CLOSE_UP_SPAN = 120;

/** Errors are drawn as their largest value over a few pixels, which hides the zeros between ripples. */
const ERROR_COLUMNS = PLOT_WIDTH / 3;

/** Below this an error is rounding, or exactly zero. */
const ERROR_FLOOR = 1e-18;

type Range = readonly [number, number];

function band(trace: Trace, [from, to]: Range): Line {
  const { x, low, high } = trace.envelope(from, to, PLOT_WIDTH);
  return { label: trace.label, x, y: high, low };
}

/** Angles with the polynomial that they produce and, if one is given, the polynomial that they should. */
export async function plotSvg(
  angles: Angles & { lowestPower?: number; error?: number },
  polynomial?: Polynomial,
  options?: PlotOptions,
): Promise<string> {
  const { degree, axis, domain, target, response, errors, phases, lastIndex } = await plotData(
    angles,
    polynomial,
    options,
  );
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
  if (errors.length > 0) {
    const lines = errors.map((trace) => {
      const { x, high } = trace.envelope(...domain, ERROR_COLUMNS);
      return { label: trace.label, x, y: high.map((value) => Math.max(value, ERROR_FLOOR)) };
    });
    charts.push({ xLabel, yLabel: "error", xRange: domain, yLog: true, height: 130, lines });
  }
  const indices: Range = lastIndex > 0 ? [0, lastIndex] : [-1, 1];
  // The second GQSP list fills its whole range, so each list gets a chart of its own.
  for (const trace of phases) {
    charts.push({ xLabel: "index", yLabel: "radians", xRange: indices, height: 130, lines: [band(trace, indices)] });
  }
  const facts = [
    `Degree ${degree}`,
    `${conventionOf(angles)} angles`,
    angles.scale !== undefined && `scale ${Number(angles.scale.toPrecision(6))}`,
    angles.error !== undefined && `error ${angles.error.toExponential(1)}`,
  ];
  return chartsSvg(facts.filter(Boolean).join(", "), charts);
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
