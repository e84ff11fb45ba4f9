// Times and memory on `cpu`, and the project's goals for them, each measured in a fresh process.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { figure, megabytes } from "../src/bench/format.js";
import { measureCase } from "../src/bench/measure.js";
import type { Measurement } from "../src/bench/report.js";
import { measureUnit, median, timeOnce, timeWarm } from "../src/bench/timing.js";
import { askFreshProcess, peakBytes } from "../src/cli/fresh-process.js";
import { solve, solveMany, type Target, targets } from "../src/index.js";
import { buildTarget } from "../src/targets/index.js";
import { type Findings, note, provenance, table } from "./findings.js";

interface Measured extends Omit<Measurement, "error" | "runs"> {
  error?: number;
  /** The seconds of the goal's unit, where it measures that itself. */
  unitSeconds?: number;
}

interface Goal {
  what: string;
  measure(): Promise<Measured>;
  /** The most time allowed, in F unless `unit` says otherwise. */
  time?: number;
  /** Kept out of the manual's table, where its figure would stand twice or mean little to a user. */
  unlisted?: boolean;
  /** With `goal`, the unit is that goal's time. */
  unit?: { label: string; goal?: string };
  bytes?: number;
  error?: number;
}

async function timeCalls(work: () => Promise<number>): Promise<Measured> {
  const first = await timeOnce(work);
  const peak = peakBytes();
  return { ...(await timeWarm(work)), firstSeconds: first.seconds, error: first.value, peakBytes: peak };
}

function solving(build: () => Promise<Target>, tolerance?: number): Goal["measure"] {
  return async () => {
    const target = await build();
    return timeCalls(async () => (await solve(target, { backend: "cpu", tolerance })).error);
  };
}

/** From the family's parameters to verified phases. */
function fromParameters(build: () => Promise<Target>): () => Promise<number> {
  return async () => (await solve(await build(), { backend: "cpu" })).error;
}

/** A job so long that it is run once. */
async function timeOneCall(work: () => Promise<number>): Promise<Measured> {
  const { value, seconds } = await timeOnce(work);
  return { seconds, firstSeconds: seconds, error: value, peakBytes: peakBytes() };
}

async function batch(): Promise<Measured> {
  const list = await Promise.all(Array.from({ length: 1000 }, (_, seed) => targets.random({ degree: 1000, seed })));
  return timeCalls(async () => {
    const outcomes = await solveMany(list, { backend: "cpu" });
    return Math.max(...outcomes.map((outcome) => (outcome.ok ? outcome.result.error : Infinity)));
  });
}

/** The two commands take turns, so that both meet the same load. */
async function startUp(): Promise<Measured> {
  const file = "build/bench/degree-100.json";
  writeFileSync(file, JSON.stringify([...(await targets.random({ degree: 100 })).coefficients]));
  const run = async (...args: string[]): Promise<number> =>
    (await timeOnce(() => execFileSync(process.execPath, args))).seconds;
  const [ours, bare]: number[][] = [[], []];
  for (let k = 0; k < 15; k++) {
    ours.push(await run("dist/cli.js", "solve", file));
    bare.push(await run("-e", "0"));
  }
  return { seconds: median(ours), firstSeconds: ours[0], unitSeconds: median(bare) };
}

export const GOALS: Record<string, Goal> = {
  "random-1e6": {
    what: "Random, degree 10^6",
    measure: solving(() => targets.random({ degree: 1e6 })),
    time: 8,
    bytes: 1e9,
    error: 1e-12,
  },
  "random-1e7": {
    what: "Random, degree 10^7",
    measure: solving(() => targets.random({ degree: 1e7 })),
    time: 14,
    unit: { label: "x degree 10^6", goal: "random-1e6" },
    bytes: 3e9,
    error: 1e-11,
  },
  batch: { what: "Random, 1000 of degree 1000", measure: batch },
  "cos-0.9": { what: "0.9 cos(10^6 x)", measure: solving(() => targets.cos({ tau: 1e6 })) },
  "cos-1e6": {
    what: "0.999 cos(10^6 x)",
    measure: solving(() => targets.cos({ tau: 1e6, scale: 0.999 })),
    time: 60,
    bytes: 1.5e9,
    error: 1e-11,
  },
  "near-one": {
    what: "(1-1e-9) cos(10^5 x), tolerance 1e-10",
    measure: solving(() => targets.cos({ tau: 1e5, scale: 1 - 1e-9 }), 1e-10),
    time: 100,
    bytes: 1e9,
    error: 1e-10,
  },
  exp: { what: "GQSP, exp(5e5 ix)", measure: solving(() => targets.exp({ tau: 5e5 })) },
  "sign-1e6": {
    what: "sign, delta 1.4e-5, built",
    measure: () => timeCalls(fromParameters(() => targets.sign({ delta: 1.4e-5 }))),
  },
  "inverse-1e6": {
    what: "inverse, kappa 56,000, built",
    measure: () => timeCalls(fromParameters(() => targets.inverse({ kappa: 56_000 }))),
  },
  "inverse-5e7": {
    what: "inverse, kappa 2e6, built",
    measure: () => timeOneCall(fromParameters(() => targets.inverse({ kappa: 2e6, epsilon: 1e-4 }))),
    bytes: 6e9,
  },
  sign: {
    unlisted: true,
    what: "Building sign, delta 0.002, epsilon 1e-7",
    measure: () =>
      timeCalls(async () => (await buildTarget("sign", { delta: 0.002, epsilon: 1e-7, scale: 1 })).approximationError),
    time: 100,
    bytes: 5e8,
    error: 1e-7,
  },
  "warm-1000": {
    unlisted: true,
    what: "Random, degree 1000",
    measure: solving(() => targets.random({ degree: 1000 })),
    time: 1 / 50,
  },
  "start-up": {
    what: "The command, degree 100",
    measure: startUp,
    time: 4,
    unit: { label: "x `node -e 0`" },
  },
  fft: {
    unlisted: true,
    what: "Complex FFT of 2^20 points",
    measure: () => measureCase({ kind: "fft", backend: "cpu", size: 2 ** 20, count: 1 }, {}, peakBytes),
    time: 1 / 7,
  },
};

/** The cells from "warm" on. A figure that is missing meets no goal. */
function judge(goal: Goal, measured: Measured, unitSeconds: number): string[] {
  const { seconds, firstSeconds, peakBytes: bytes, error } = measured;
  const time = (value: number): string =>
    `${figure(value / unitSeconds)} ${goal.unit?.label ?? "F"} (${figure(value)} s)`;
  const within = (value: number | undefined, most: number | undefined): boolean =>
    most === undefined || (value !== undefined && value <= most);
  const checks = {
    time: within(seconds / unitSeconds, goal.time),
    memory: within(bytes, goal.bytes),
    error: within(error, goal.error),
  };
  const missed = Object.entries(checks).flatMap(([name, holds]) => (holds ? [] : [name]));
  return [
    time(seconds),
    time(firstSeconds),
    bytes === undefined ? "" : megabytes(bytes),
    error?.toExponential(1) ?? "",
    missed.length === 0 ? "yes" : `**no** (${missed.join(", ")})`,
  ];
}

export async function goals(chosen: string[]): Promise<Findings> {
  const wanted = chosen.length === 0 ? Object.keys(GOALS) : chosen.flatMap((name) => [GOALS[name].unit?.goal, name]);
  const f = await measureUnit();
  const results = new Map<string, Measured>();
  const [rows, times]: string[][][] = [[], []];
  for (const [name, goal] of Object.entries(GOALS).filter(([name]) => wanted.includes(name))) {
    const { what, time, unit, bytes, error } = goal;
    const limits = [time && `${figure(time)} ${unit?.label ?? "F"}`, bytes && megabytes(bytes), error?.toExponential()];
    const start = [`\`${name}\``, what, limits.filter(Boolean).join(", ")];
    try {
      const measured = await askFreshProcess<Measured>(["one-goal"], { name });
      results.set(name, measured);
      const unitSeconds = unit ? (measured.unitSeconds ?? results.get(unit.goal ?? "")?.seconds ?? Number.NaN) : f;
      const cells = judge(goal, measured, unitSeconds);
      const { seconds, firstSeconds } = measured;
      rows.push([...start, ...cells]);
      if (!goal.unlisted) times.push([what, ...[seconds, seconds / f, firstSeconds].map(figure), cells[2], cells[3]]);
    } catch (failure) {
      rows.push([...start, "", "", "", "", `**no** (${(failure as Error).message})`]);
    }
    note(rows[rows.length - 1].join("  "));
  }
  const headings = ["name", "case", "at most", "warm", "first call", "memory", "error", "met"];
  const listed = table(["case", "seconds", "F", "first call", "memory", "error"], times);
  return { blocks: { times: `${listed}\n\n${provenance(f)}` }, verdicts: table(headings, rows) };
}
