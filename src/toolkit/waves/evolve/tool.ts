// The declaration of evolve.
import { toComplex } from "../../../engine/values.js";
import { evenAxis } from "../../files/axis.js";
import type { Found, Job, Tool } from "../../tool.js";
import { wavesFigure, wavesTables } from "./display.js";
import { EQUATIONS, isFocusing } from "./equations.js";
import { domainOf, modesOf, stepsOf } from "./plan.js";
import { type EvolveSettings, type Problem, problemOf } from "./problem.js";
import { refine } from "./refine.js";
import type { EvolveResult } from "./types.js";

const [MOST_MEMBERS, MOST_SAMPLES, MOST_POINTS, MOST_TIMES] = [1024, 2 ** 18, 2 ** 20, 2 ** 14];
const COEFFICIENT = { kind: "number", range: { atLeast: -1e60, atMost: 1e60 } } as const;

function adviceFor({ equation, level, isPeriodic }: Problem): string {
  if (isFocusing(equation) && (isPeriodic || level > 0)) {
    return "Focusing NLS is unstable on a level that is not 0, so errors grow exponentially. Try an earlier t.";
  }
  if (equation.name === "eckhaus" && isPeriodic)
    return "With period, eckhaus amplifies short waves without bound. Try an earlier t.";
  return "Try an earlier t, smoother data or a larger tolerance.";
}

async function run(settings: EvolveSettings, job: Job): Promise<Found<EvolveResult>> {
  const problem = await problemOf(job, settings);
  const { equation, members, x, t } = problem;
  const verdict = problem.duration > 0 ? await refine(job, problem) : undefined;
  const q = toComplex(verdict?.run.q ?? { re: new Float64Array(members.length * x.length) });
  for (const [j, { at }] of t[0] === 0 ? members.entries() : []) {
    const { re, im } = await at(x);
    q.re.set(re, j * x.length);
    if (im) q.im.set(im, j * x.length);
  }
  job.advise(adviceFor(problem));
  const plan = verdict?.run.plan;
  const { from, to } = domainOf(problem, plan?.margin ?? 0);
  return {
    q: equation.isReal ? q.re : q,
    shape: settings.initial.isList ? [t.length, members.length, x.length] : [t.length, x.length],
    x,
    t,
    domain: Float64Array.of(from, to),
    modes: plan ? modesOf(plan) : 0,
    steps: plan ? stepsOf(plan) : 0,
    error: verdict?.error ?? 0,
  };
}

export const evolveTool: Tool<EvolveSettings, EvolveResult> = {
  name: "evolve",
  summary: "step KdV, Kawahara, NLS or Eckhaus waves in time, on the whole line or periodic",
  description:
    "With a = nonlinearity, b = dispersion and c = fifth: kdv is q_t + a q q_x + b q_xxx = 0; kawahara adds " +
    "c q_xxxxx; nls is i q_t + b q_xx + a |q|^2 q = 0; and eckhaus is i q_t + q_xx + 2 (|q|^2)_x q + |q|^4 q = 0. " +
    "The data are smooth. Without period they settle to a level on each side, and the two levels may differ.",
  parameters: [
    { name: "equation", kind: "choice", choices: EQUATIONS, required: true, description: "the equation" },
    {
      name: "initial",
      kind: "function",
      variables: ["x"],
      complex: true,
      batch: MOST_MEMBERS,
      spans: true,
      most: MOST_SAMPLES + 1,
      required: true,
      description: "q at t = 0: a function of x, equally spaced samples, or a list of such",
    },
    { name: "x", kind: "list", most: MOST_POINTS + 1, required: true, description: "the points wanted" },
    { name: "t", kind: "list", most: MOST_TIMES + 1, required: true, description: "the times wanted, ascending" },
    { name: "period", kind: "interval", description: "one period, if the problem is periodic" },
    { name: "nonlinearity", ...COEFFICIENT, description: "a: by default 6 for kdv, 1 for kawahara and 2 for nls" },
    { name: "dispersion", ...COEFFICIENT, description: "b: by default 1" },
    { name: "fifth", ...COEFFICIENT, description: "c, for kawahara: by default 1" },
  ],
  outputs: [
    {
      name: "q",
      kind: "realOrComplexList",
      description: "the solution: real for kdv and kawahara, and else complex",
      shape: ({ shape }) => shape,
    },
    { name: "shape", kind: "shape", description: "[t, x], or [t, member, x] if initial is a list" },
    { name: "x", kind: "list", description: "the points" },
    { name: "t", kind: "list", description: "the times" },
    { name: "domain", kind: "list", description: "the ends of the interval computed on, with its damped edges" },
    { name: "modes", kind: "integer", description: "the most Fourier modes in use at any time" },
    { name: "steps", kind: "integer", description: "the time steps of the run that is returned" },
  ],
  error: "the largest gap in q to a run with a narrower domain, a coarser grid and longer steps",
  tolerance: 1e-6,
  onEngines: true,
  example: { equation: "kdv", initial: "1.5*exp(-x^2/6)", x: "-15:20:351", t: "0:3:61" },
  file: {
    description: "samples of initial: beside a column of their places on the line, or alone for one period",
    async read(file) {
      const signal = await file.signal();
      const [from, to] = evenAxis(signal) ?? [];
      return { initial: { values: signal.values, ...(from !== undefined && { from, to }) } };
    },
  },
  run,
  tables: wavesTables,
  figure: wavesFigure,
};
