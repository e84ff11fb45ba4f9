// What each backend asks of a GPU, and from that a model of its time on two kinds of hardware.
import { figure } from "../src/bench/format.js";
import { timeWarm } from "../src/bench/timing.js";
import { Workspace } from "../src/engine/rows.js";
import { solve, targets } from "../src/index.js";
import { type Counts, countSolve, idleGpu, ROUTES } from "./counting.js";
import { type Findings, note, provenance, table, whole } from "./findings.js";

const DEGREES = [1000, 4000, 16_000, 64_000, 250_000, 1_000_000, 4_000_000];
const TABULATED = [16_000, 1_000_000];

/** Assumed figures. Rates are for a second, and latencies in seconds. */
const DEVICES = {
  "data-centre": { peakFlops: 20e12, memory: 1500e9, link: 12e9, dispatch: 25e-6, roundTrip: 0.5e-3, layer: 0.6e-6 },
  laptop: { peakFlops: 4e12, memory: 200e9, link: 6e9, dispatch: 70e-6, roundTrip: 5e-3, layer: 0.6e-6 },
};
type Device = (typeof DEVICES)["laptop"];

/** A peak counts a fused multiply-add as two, and double-single has none. Guards and indexing take half of the rest. */
const SHARE_OF_PEAK = 1 / 4;

const ASSUMPTIONS: [label: string, value: (device: Device) => number][] = [
  ["advertised f32 peak, TFLOPS", ({ peakFlops }) => peakFlops / 1e12],
  ["counted f32 operations, 10^12 a second", ({ peakFlops }) => (SHARE_OF_PEAK * peakFlops) / 1e12],
  ["device memory, GB/s", ({ memory }) => memory / 1e9],
  ["host link, GB/s", ({ link }) => link / 1e9],
  ["a dispatch, microseconds", ({ dispatch }) => dispatch * 1e6],
  ["a readback or wait, ms", ({ roundTrip }) => roundTrip * 1e3],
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

/** The degree from which the ratio of the times stays below 1, interpolated on logarithmic axes. */
function crossover(degrees: number[], ratios: number[]): string {
  const k = ratios.findLastIndex((ratio) => ratio >= 1);
  if (k < 0) return `below ${whole(degrees[0])}`;
  if (k === degrees.length - 1) return `not by ${whole(degrees[k])}`;
  const share = Math.log(ratios[k]) / Math.log(ratios[k] / ratios[k + 1]);
  return `about ${whole(Number((degrees[k] * (degrees[k + 1] / degrees[k]) ** share).toPrecision(1)))}`;
}

function countsRow(counts: Counts): string[] {
  const { dispatches, readbacks, waits, layers, bytesUp, bytesDown, bytes, flops, hostSeconds } = counts;
  return [
    ...[dispatches, readbacks, waits, layers].map(whole),
    ...[bytesUp / 1e6, bytesDown / 1e6, bytes / 1e6, flops / 1e9, hostSeconds].map(figure),
  ];
}

async function countGoals(): Promise<string> {
  const count = async (bits: number, route: string): Promise<Counts> =>
    countSolve(await targets.random({ degree: 2 ** bits }), ROUTES[route]);
  const hybrid = await count(20, "hybrid");
  const [small, split] = [await count(14, "gpu, nlfft-split"), await count(18, "gpu, nlfft-split")];
  const gpu = idleGpu();
  const rows = new Workspace(gpu, "complex", 1).rows(2 ** 20);
  const before = gpu.stats().dispatches;
  gpu.fft(rows, false);
  const goals: [string, number, number][] = [
    ["FFT of 2^20 points: dispatches", 3, gpu.stats().dispatches - before],
    ["`hybrid`, degree 2^20: dispatches", 3000, hybrid.dispatches],
    ["`hybrid`, degree 2^20: readbacks", 100, hybrid.readbacks],
    ["`nlfft-split`, degree 2^18: dispatches", 4000, split.dispatches],
    ["`nlfft-split`, degree 2^18: readbacks", 60, split.readbacks],
    ["`nlfft-split`: dispatches at 2^18 over those at 2^14", 4, split.dispatches / small.dispatches],
  ];
  const shown = (value: number): string => (Number.isInteger(value) ? whole(value) : figure(value));
  return table(
    ["goal", "at most", "counted", "met"],
    goals.map(([what, most, counted]) => [what, shown(most), shown(counted), counted <= most ? "yes" : "**no**"]),
  );
}

export async function gpuModel({ maxDegree }: { maxDegree: number }): Promise<Findings> {
  const degrees = DEGREES.filter((degree) => degree <= maxDegree);
  const routes = Object.keys(ROUTES);
  const cpu: number[] = [];
  const counts: Counts[][] = routes.map(() => []);
  for (const degree of degrees) {
    note(`counting at degree ${degree}`);
    const target = await targets.random({ degree });
    await solve(target, { backend: "cpu" });
    cpu.push((await timeWarm(() => solve(target, { backend: "cpu" }))).seconds);
    for (const [k, route] of routes.entries()) {
      // The host's share is a time, so like the CPU's it is taken warm, where a repeat is cheap.
      let best = await countSolve(target, ROUTES[route]);
      for (let repeat = 0; repeat < (degree < 100_000 ? 3 : 0); repeat++) {
        const again = await countSolve(target, ROUTES[route]);
        if (again.hostSeconds < best.hostSeconds) best = again;
      }
      counts[k].push(best);
    }
  }

  const countHeadings = ["dispatches", "readbacks", "waits", "sequential layers", "MB up", "MB down", "MB on device"];
  const countRows = degrees.flatMap((degree, j) =>
    TABULATED.includes(degree) ? routes.map((route, k) => [route, whole(degree), ...countsRow(counts[k][j])]) : [],
  );
  const modelRows = Object.entries(DEVICES).flatMap(([name, device]) =>
    routes.map((route, k) => {
      const times = counts[k].map((counted) => modelSeconds(counted, device));
      const ratios = times.map((time, j) => time / cpu[j]);
      return [`${name} (model): ${route}`, ...times.map(figure), crossover(degrees, ratios)];
    }),
  );
  const times = table(
    ["seconds at degree", ...degrees.map(whole), "overtakes `cpu` at"],
    [["`cpu` (measured)", ...cpu.map(figure)], ...modelRows],
  );
  return {
    blocks: {
      counts: table(["backend", "degree", ...countHeadings, "10^9 f32 operations", "host seconds"], countRows),
      "count-goals": await countGoals(),
      assumptions: table(
        ["assumed", ...Object.keys(DEVICES)],
        ASSUMPTIONS.map(([label, value]) => [label, ...Object.values(DEVICES).map(value).map(figure)]),
      ),
      model: `${times}\n\nThe \`cpu\` row and the host's share of the others: ${provenance().replace("M", "m")}`,
    },
  };
}
