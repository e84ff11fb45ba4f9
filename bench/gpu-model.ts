// What each backend asks of a GPU, and from that a model of its time on two kinds of hardware.
import { figure } from "../src/bench/format.js";
import { measureUnit, timeWarm } from "../src/bench/timing.js";
import { createSolver, type Solver, targets } from "../src/index.js";
import { type Counts, countCall, type Route } from "./counting.js";
import { type Findings, note, provenance, table, whole } from "./findings.js";

type Call = (solver: Solver) => Promise<unknown>;

interface Case {
  /** Of all its targets together. */
  readonly degree: number;
  prepare(): Promise<Call>;
  /** The most dispatches, readbacks, operations, host time in F, and modelled data-centre seconds. */
  readonly goals?: { dispatches?: number; readbacks?: number; flops?: number; host?: number; seconds?: number };
  readonly route?: Route;
}

const solving = (target: Parameters<Solver["solve"]>[0]): Call => {
  return (solver) => solver.solve(target);
};
const random = (degree: number): Case => ({ degree, prepare: async () => solving(await targets.random({ degree })) });

export const GPU_CASES: Record<string, Case> = {
  "10^5": random(1e5),
  "10^6": { ...random(1e6), goals: { dispatches: 1200, readbacks: 12, flops: 9e10, host: 1, seconds: 0.15 } },
  "10^7": { ...random(1e7), goals: { seconds: 1 } },
  "0.9 cos(10^6 x)": {
    degree: 1e6,
    prepare: async () => solving(await targets.cos({ tau: 1e6, scale: 0.9 })),
    goals: { dispatches: 2400, readbacks: 24, flops: 1.8e11, host: 2 },
  },
  "1000 x 1000": {
    degree: 1e6,
    async prepare() {
      const list = await Promise.all(Array.from({ length: 1000 }, (_, seed) => targets.random({ degree: 1000, seed })));
      return async (solver) => {
        for (const outcome of await solver.solveMany(list)) if (!outcome.ok) throw outcome.error;
      };
    },
    goals: { seconds: 0.08 },
  },
  "10^6, hybrid": { ...random(1e6), route: "hybrid", goals: { dispatches: 3000, readbacks: 100 } },
};

/** Assumed figures. Rates are for a second, and latencies in seconds. */
const DEVICES = {
  "data-centre": { peakFlops: 20e12, memory: 1500e9, link: 12e9, dispatch: 25e-6, roundTrip: 0.5e-3, layer: 0.6e-6 },
  laptop: { peakFlops: 4e12, memory: 200e9, link: 6e9, dispatch: 70e-6, roundTrip: 5e-3, layer: 0.6e-6 },
};
type Device = (typeof DEVICES)["laptop"];

/** A peak counts a fused multiply-add as two, and double-single has none. Guards and indexing take half of the rest. */
const SHARE_OF_PEAK = 1 / 4;

const ASSUMPTIONS: [label: string, value: (device: Device) => number][] = [
  ["10^12 operations a second", ({ peakFlops }) => (SHARE_OF_PEAK * peakFlops) / 1e12],
  ["device memory, GB/s", ({ memory }) => memory / 1e9],
  ["host link, GB/s", ({ link }) => link / 1e9],
  ["a dispatch, microseconds", ({ dispatch }) => dispatch * 1e6],
  ["a round trip, ms", ({ roundTrip }) => roundTrip * 1e3],
  ["a sequential layer, microseconds", ({ layer }) => layer * 1e6],
];

/** Nothing is taken to overlap. */
function modelSeconds(counts: Counts, device: Device): number {
  return (
    counts.hostSeconds +
    counts.flops / (SHARE_OF_PEAK * device.peakFlops) +
    counts.bytes / device.memory +
    (counts.bytesUp + counts.bytesDown) / device.link +
    counts.dispatches * device.dispatch +
    (counts.readbacks + counts.waits) * device.roundTrip +
    counts.layers * device.layer
  );
}

function goalRows(name: string, { goals = {} }: Case, counts: Counts, unit: number): string[][] {
  const found = { ...counts, host: counts.hostSeconds / unit, seconds: modelSeconds(counts, DEVICES["data-centre"]) };
  const labels = { dispatches: "dispatches", readbacks: "readbacks", flops: "operations", host: "host time, F" };
  return (Object.entries(goals) as [keyof typeof goals, number][]).map(([key, most]) => [
    name,
    key === "seconds" ? "data-centre seconds (model)" : labels[key],
    ...[most, found[key]].map((value) => (Number.isInteger(value) && value < 1e6 ? whole(value) : figure(value))),
    found[key] <= most ? "yes" : "**no**",
  ]);
}

/** `adapter` is as for `countCall`. The cases are those named, or else all up to `maxDegree`. */
export async function gpuModel(
  { maxDegree, adapter }: { maxDegree: number; adapter?: string },
  names: string[],
): Promise<Findings> {
  const [countRows, modelRows, goals]: string[][][] = [[], [], []];
  for (const [name, item] of Object.entries(GPU_CASES)) {
    if (names.length > 0 ? !names.includes(name) : item.degree > maxDegree) continue;
    note(`counting ${name}`);
    const call = await item.prepare();
    const counts = await countCall(item.route ?? "gpu", call, { adapter });
    // F is taken beside each case, since the machine's speed drifts.
    const unit = await measureUnit();
    const solver = createSolver({ backend: "cpu" });
    await call(solver);
    const cpu = (await timeWarm(() => call(solver))).seconds;
    const { dispatches, readbacks, waits, layers, bytesUp, bytesDown, bytes, flops, hostSeconds } = counts;
    countRows.push([
      name,
      ...[dispatches, readbacks + waits, layers].map(whole),
      ...[(bytesUp + bytesDown) / 1e6, bytes / 1e9, flops / 1e9, hostSeconds].map(figure),
    ]);
    const times = Object.values(DEVICES).map((device) => modelSeconds(counts, device));
    modelRows.push([name, ...times.map((time) => `${figure(time)} (${(cpu / time).toFixed(1)}×)`)]);
    goals.push(...goalRows(name, item, counts, unit));
  }

  const counted = ["dispatches", "round trips", "sequential layers", "MB moved", "GB on device", "10^9 operations"];
  const modelled = Object.keys(DEVICES).map((name) => `${name} (model)`);
  return {
    blocks: {
      counts: `${table(["case", ...counted, "host seconds"], countRows)}`,
      assumptions: table(
        ["assumed", ...Object.keys(DEVICES)],
        ASSUMPTIONS.map(([label, value]) => [label, ...Object.values(DEVICES).map(value).map(figure)]),
      ),
      model: table(["seconds (lead over `cpu`)", ...modelled], modelRows),
    },
    verdicts: `${table(["case", "goal", "at most", "found", "met"], goals)}\n\n${provenance()}`,
  };
}
