// The two comparisons of Ni and Ying (arXiv:2410.06409, figures 1 and 2): time against degree, for each method.
import { figure } from "../src/bench/format.js";
import { timeOnce, timeWarm } from "../src/bench/timing.js";
import { type ChebyshevTarget, type Method, PhasewrightError, solve, targets } from "../src/index.js";
import { chartsSvg, type Line } from "../src/plot/chart.js";
import { METHODS } from "../src/types.js";
import { type Findings, note, provenance, table, whole } from "./findings.js";

const SIZES = [100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];

const COMPARISONS: Record<string, { title: string; build(size: number): Promise<ChebyshevTarget> }> = {
  random: { title: "Random, with maximum 0.5", build: (degree) => targets.random({ degree }) },
  cos: { title: "0.999 cos(tau x)", build: (tau) => targets.cos({ tau, scale: 0.999 }) },
};

type Point = [degree: number, seconds: number];

/** The times of one method, and why they end if they end early. */
async function climb(
  method: Method,
  inputs: ChebyshevTarget[],
  cap: number,
): Promise<{ points: Point[]; end?: string }> {
  const points: Point[] = [];
  for (const target of inputs) {
    const degree = target.coefficients.length - 1;
    const signal = AbortSignal.timeout(1000 * cap);
    try {
      const { seconds } = await timeOnce(() => solve(target, { backend: "cpu", method, signal }));
      if (seconds > cap) return { points, end: `over ${cap} s at degree ${whole(degree)}` };
      const again = (): Promise<unknown> => solve(target, { backend: "cpu", method });
      // Warming up adds little to a slow call, and repeating them all would take many minutes.
      points.push([degree, seconds > 0.2 ? seconds : (await timeWarm(again, undefined, 0.1)).seconds]);
    } catch (error) {
      if (error === signal.reason) return { points, end: `over ${cap} s at degree ${whole(degree)}` };
      if (!(error instanceof PhasewrightError)) throw error;
      const why = error.name === "ToleranceError" ? "misses the tolerance" : "refused";
      return { points, end: `${why} at degree ${whole(degree)}` };
    }
  }
  return { points };
}

export async function methods({ cap, maxDegree }: { cap: number; maxDegree: number }): Promise<Findings> {
  const names = METHODS.filter((method) => method !== "auto");
  const rows = names.map((name) => [`\`${name}\``]);
  const images: Record<string, string> = {};
  for (const [key, { title, build }] of Object.entries(COMPARISONS)) {
    const inputs: ChebyshevTarget[] = [];
    for (const size of SIZES.filter((size) => size <= maxDegree)) inputs.push(await build(size));
    // Otherwise the first method would pay for compiling the code that all share.
    for (const target of inputs.slice(0, 3)) await timeWarm(() => solve(target, { backend: "cpu" }));
    const lines: Line[] = [];
    for (const [row, method] of names.entries()) {
      note(`${title}: ${method}`);
      const { points, end } = await climb(method, inputs, cap);
      const last = points.at(-1);
      rows[row].push([last && `degree ${whole(last[0])} in ${figure(last[1])} s`, end].filter(Boolean).join("; "));
      const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
      if (last) lines.push({ label: method, colour: row, style: "markers", x, y });
    }
    const chart = {
      xLabel: "degree",
      yLabel: "seconds for a verified solve",
      xLog: true,
      yLog: true,
      height: 360,
      lines,
    };
    images[`bench-methods-${key}.svg`] = chartsSvg(`${title}, on cpu`, [chart]);
  }
  const headings = ["method", ...Object.values(COMPARISONS).map(({ title }) => title)];
  return { blocks: {}, verdicts: `${table(headings, rows)}\n\n${provenance()}`, images };
}
