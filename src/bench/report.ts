// What a benchmark run gives: plain data, ready for JSON.
import type { Backend } from "../types.js";

export const BENCH_FORMAT = "phasewright-bench/1";

export type BenchBackend = Exclude<Backend, "auto">;

/** One thing to measure. */
export interface BenchCase {
  /** `fft`: complex transforms of resident data. `solve`: one random target. `batch`: many, through `solveMany`. */
  kind: "fft" | "solve" | "batch";
  backend: BenchBackend;
  /** Present where it is not `auto`. */
  method?: "nlfft";
  /** The length of a transform, or the degree. */
  size: number;
  /** Transforms or targets in one call. */
  count: number;
}

export interface Timing {
  /** The median of the warm calls. */
  seconds: number;
  /** The first call, which may compile code and start threads. */
  firstSeconds: number;
  /** How many warm calls were timed. */
  runs: number;
}

export interface Measurement extends Timing {
  /** The largest verified error of the solves, or the relative error of a transform against a closed form. */
  error: number;
  /** Peak resident memory of a fresh process, up to the end of its first call. Only the command measures it. */
  peakBytes?: number;
  /** On a GPU, in one more warm call: the time in which the host was not waiting for the device. */
  hostSeconds?: number;
  /** The device's own time in that call, where it has timestamp queries. */
  deviceSeconds?: number | undefined;
}

export interface BenchRow extends BenchCase, Measurement {
  /** `seconds` in units of F. */
  inF: number;
  /** Transforms or solves a second. */
  perSecond: number;
  /** The row ran on a software adapter, so its times are not a GPU's. */
  software: boolean;
}

export interface BenchReport {
  format: typeof BENCH_FORMAT;
  /** When the run began, in ISO 8601. */
  date: string;
  /** The processor and runtime, or the browser. */
  machine: string;
  /** F: the seconds that one 2^20-point complex fft.js transform took in this run. */
  unitSeconds: number;
  cores: number;
  /** Host threads. Null where the engine chose. */
  threads: number | null;
  /** What `gpu` and `hybrid` ran on. Null if neither ran. */
  adapter: { name: string; software: boolean } | null;
  rows: BenchRow[];
  /** Backends that could not start and cases that failed, each with the cause. */
  skipped: { what: string; reason: string }[];
}

/** The backend, with the method where that is not the default. */
export function backendLabel({ backend, method }: BenchCase): string {
  return method ? `${backend} (${method})` : backend;
}

export const rowLabel = (row: BenchRow): string => `${backendLabel(row)}${row.software ? ", software" : ""}`;

export function caseLabel({ kind, size, count }: BenchCase): string {
  const what = kind === "fft" ? `FFT of 2^${Math.log2(size)} points` : `degree ${size}`;
  return count > 1 ? `${count} x ${what}` : what;
}

export function adapterLabel({ adapter }: BenchReport): string {
  if (!adapter) return "none";
  return adapter.software ? `${adapter.name} (software: these are not a GPU's times)` : adapter.name;
}
