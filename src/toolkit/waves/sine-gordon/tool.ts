// The declaration of sineGordon.
import type { Found, Job, ResultTable, Tool } from "../../tool.js";
import { columnsOf, figureOf } from "./figure.js";
import { solveOnNodes } from "./meshless.js";
import { MOST_DIMENSIONS, problemOf, type SineGordonSettings } from "./problem.js";
import { solveOnProductNodes } from "./product.js";
import type { SineGordonResult } from "./types.js";

const MOST_SCATTERED = 8192;
const FIELD = {
  kind: "function",
  variables: ["t", "x1", "x2", "x3", "x4", "x5", "x6", "x7"],
  vector: true,
} as const;
const NODAL_FIELD = { ...FIELD, spans: true, most: MOST_SCATTERED } as const;

async function run(settings: SineGordonSettings, job: Job): Promise<Found<SineGordonResult>> {
  const problem = problemOf(settings);
  const { nodes, points, wanted } = problem;
  const { t } = settings;
  const { u, error, nodeCount } = await (nodes ? solveOnNodes(job, problem, nodes) : solveOnProductNodes(job, problem));
  if (!job.binds && error > 1)
    job.warn(`These nodes do not resolve the solution: the error is ${error.toPrecision(2)}.`);
  const dimension = points.length;
  const starts = t.map((time) => problem.t.indexOf(time) * points[0].length);
  return {
    u: new Float64Array(t.length * wanted).map((_, k) => u[starts[Math.floor(k / wanted)] + (k % wanted)]),
    shape: [t.length, wanted],
    points: new Float64Array(wanted * dimension).map((_, k) => points[k % dimension][Math.floor(k / dimension)]),
    t,
    nodeCount,
    error,
  };
}

function tables(result: SineGordonResult): ResultTable[] {
  const { u, t, shape } = result;
  const columns = [
    { name: "t", values: { re: u.map((_, k) => t[Math.floor(k / shape[1])]) } },
    ...columnsOf(result).map((x, axis) => ({ name: `x${axis + 1}`, values: { re: u.map((_, k) => x[k % shape[1]]) } })),
    { name: "u", values: { re: u } },
  ];
  return [{ name: "u", columns }];
}

export const sineGordonTool: Tool<SineGordonSettings, SineGordonResult> = {
  name: "sineGordon",
  summary: "the sine-Gordon equation in a box of 1 to 7 dimensions",
  description:
    "Solves u_tt + damping u_t = Laplacian(u) - current(x) sin u, with the slope of u given on the walls. With nodes " +
    "the run is meshless, and its error binds only if a tolerance is given. Without, product nodes are chosen to meet " +
    "the tolerance, which above 3 dimensions is 0.1 by default.",
  parameters: [
    {
      name: "box",
      kind: "points",
      most: MOST_DIMENSIONS,
      required: true,
      description: "a pair from, to for each axis",
    },
    { name: "initial", ...NODAL_FIELD, required: true, description: "u at t = 0" },
    { name: "velocity", ...NODAL_FIELD, default: 0, description: "u_t at t = 0" },
    {
      name: "gradient",
      ...FIELD,
      most: 0,
      batch: MOST_DIMENSIONS,
      description: "for each axis j, du/dx_j on both walls across it; 0 if left out",
    },
    { name: "damping", kind: "number", range: { atLeast: 0 }, default: 0, description: "the factor of u_t" },
    { name: "current", ...NODAL_FIELD, default: 1, description: "the factor of sin u, a function of x alone" },
    { name: "t", kind: "list", most: 4096, required: true, description: "the rising times at which to give u" },
    {
      name: "nodes",
      kind: "points",
      orCount: true,
      most: MOST_SCATTERED,
      description: "for a meshless run, a count of Sobol nodes or a list of points",
    },
    {
      name: "points",
      kind: "points",
      orCount: true,
      most: 2 ** 16,
      description: "where to give u, as a count of Sobol points or a list; nodes, or else 1024, if left out",
    },
  ],
  outputs: [
    { name: "u", kind: "list", description: "u at each time and point", shape: ({ shape }) => shape },
    { name: "shape", kind: "shape", description: "the number of times, and of points" },
    {
      name: "points",
      kind: "list",
      description: "the coordinates of each point",
      shape: ({ shape }, { box }) => [shape[1], box.count],
    },
    { name: "t", kind: "list", description: "the times" },
    { name: "nodeCount", kind: "integer", description: "how many nodes were used" },
  ],
  error: "the largest gap in u to a run with fewer terms and longer steps",
  tolerance: 1e-4,
  otherTolerance: { value: 0.1, where: "above 3 dimensions", applies: ({ box }) => box.count > 3 },
  binds: ({ nodes }) => nodes === undefined,
  onEngines: false,
  example: { box: "-20,20", initial: "0", velocity: "4*0.8*sech(0.8*x1)", t: "0:20:81", points: "255" },
  run,
  tables,
  figure: figureOf,
};
