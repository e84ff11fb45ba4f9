// The declaration of painleveWave.
import { InputError } from "../../../errors.js";
import type { Found, Job, ResultTable, Tool } from "../../tool.js";
import { figureOf } from "./figure.js";
import type { Problem } from "./problem.js";
import { DEFAULT_POINTS, DEFAULT_TIMES, refine } from "./refine.js";
import type { PainleveWaveResult } from "./types.js";

const MOST_POINTS = 4096;
const MOST_TIMES = 2 ** 16;
const MOST_VALUES = 2 ** 23;

function checkLists(problem: Problem): void {
  const { x, y, t } = problem;
  for (const name of ["x", "y"] as const) {
    const outside = problem[name]?.find((at) => at < 0 || at > 1);
    if (outside !== undefined) throw new InputError(`${name} must lie from 0 to 1, and ${outside} does not.`, name);
  }
  if (t && t[0] < 0) throw new InputError(`t must start at 0 or later, not at ${t[0]}.`, "t");
  const fall = t?.findIndex((time, k) => k > 0 && time <= t[k - 1]) ?? -1;
  if (t && fall > 0) throw new InputError(`t must rise, and t[${fall}] = ${t[fall]} follows ${t[fall - 1]}.`, "t");
  const count = (t?.length ?? DEFAULT_TIMES) * (x?.length ?? DEFAULT_POINTS) * (y?.length ?? DEFAULT_POINTS);
  if (count > MOST_VALUES) {
    throw new InputError(`t, x and y make ${count} values, and the limit is ${MOST_VALUES}.`, t ? "t" : "x");
  }
}

async function run(problem: Problem, job: Job): Promise<Found<PainleveWaveResult>> {
  checkLists(problem);
  job.advise(
    "The degree or the work reached its limit. Rough data, data at odds with the walls, a low speed and a sharp peak " +
      "all converge slowly. Try times t further from the blow-up, a lower threshold, or a larger tolerance.",
  );
  const answer = await refine(job, problem);
  const dropped = (problem.t?.length ?? 0) - answer.t.length;
  if (dropped > 0) job.warn(`The run ends before ${dropped} of the times in t, which are left out.`);
  return answer;
}

function tables({ u, t, x, y }: PainleveWaveResult): ResultTable[] {
  const lists = {
    t: u.map((_, k) => t[Math.floor(k / (x.length * y.length))]),
    x: u.map((_, k) => x[Math.floor(k / y.length) % x.length]),
    y: u.map((_, k) => y[k % y.length]),
    u,
  };
  return [{ name: "u", columns: Object.entries(lists).map(([name, re]) => ({ name, values: { re } })) }];
}

export const painleveWaveTool: Tool<Problem, PainleveWaveResult> = {
  name: "painleveWave",
  summary: "when and where the Painleve wave equation blows up on a square",
  description:
    "Solves u_tt - c^2 (u_xx + u_yy) = 6 u^2 + t on the unit square, with c = speed, until max |u| reaches threshold. " +
    "The walls hold u = 0, except that sommerfeld lets waves out through x = 1. forcing replaces the right side.",
  parameters: [
    {
      name: "speed",
      kind: "number",
      required: true,
      range: { above: 0, atMost: 1e6 },
      description: "the speed c of the waves",
    },
    {
      name: "walls",
      kind: "choice",
      choices: ["dirichlet", "sommerfeld"],
      default: "dirichlet",
      description: "u = 0 on all four walls, or u_t + c u_x = 0 on x = 1 and u = 0 on the rest",
    },
    {
      name: "initial",
      kind: "function",
      variables: ["x", "y"],
      most: 0,
      description: "u at t = 0, a function of x and y; 0 if left out",
    },
    {
      name: "velocity",
      kind: "function",
      variables: ["x", "y"],
      most: 0,
      description: "u_t at t = 0, a function of x and y; 0 if left out",
    },
    {
      name: "forcing",
      kind: "function",
      variables: ["u", "x", "y", "t"],
      most: 0,
      description: "the right side, a function of u, x, y and t; 6 u^2 + t if left out",
    },
    {
      name: "threshold",
      kind: "number",
      default: 1e4,
      range: { above: 0, atMost: 1e100 },
      description: "the max |u| that counts as blow-up",
    },
    {
      name: "until",
      kind: "number",
      default: 100,
      range: { above: 0, atMost: 1e6 },
      description: "when to stop if there is no blow-up",
    },
    { name: "x", kind: "list", most: MOST_POINTS, description: "where to give u, from 0 to 1; 51 points if left out" },
    { name: "y", kind: "list", most: MOST_POINTS, description: "where to give u, from 0 to 1; 51 points if left out" },
    {
      name: "t",
      kind: "list",
      most: MOST_TIMES,
      description: "the rising times at which to give u; 50 up to 0.99 of the end if left out",
    },
  ],
  outputs: [
    { name: "blowUpTime", kind: "number", nullable: true, description: "when max |u| reaches threshold, if it does" },
    { name: "blowUpPoint", kind: "list", nullable: true, description: "the x and y at which it does" },
    { name: "u", kind: "list", description: "the solution at each t, x and y", shape: ({ shape }) => shape },
    { name: "shape", kind: "shape", description: "the lengths of t, x and y" },
    { name: "x", kind: "list", description: "the x of the values" },
    { name: "y", kind: "list", description: "the y of the values" },
    { name: "t", kind: "list", description: "the times of the values, without those after the end" },
  ],
  error: "the gap to a coarser run, in blowUpTime and in u over (1 + |u|)^1.5",
  tolerance: 1e-4,
  onEngines: false,
  example: { speed: "0.8", walls: "sommerfeld" },
  run,
  tables,
  figure: figureOf,
};
