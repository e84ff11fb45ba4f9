// The throughput benchmark, for the command and the page: FFTs, solves against degree, and batches.
import { platform } from "#platform";
import { BackendError, InputError, PhasewrightError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";
import { readInteger } from "../parameters/numbers.js";
import { checkOptions } from "../parameters/options.js";
import { casesFor } from "./cases.js";
import { type MeasureOptions, measureCase } from "./measure.js";
import {
  BENCH_FORMAT,
  type BenchBackend,
  type BenchCase,
  type BenchReport,
  type BenchRow,
  backendLabel,
  caseLabel,
  type Measurement,
} from "./report.js";
import { measureUnit } from "./timing.js";

export { adapterLabel, type BenchBackend, type BenchReport, type BenchRow, backendLabel, caseLabel } from "./report.js";

export const BENCH_BACKENDS: readonly BenchBackend[] = ["cpu", "hybrid", "gpu", "reference"];

/** The reference engine and software adapters are there to be right, and are slow. */
const DEFAULT_MAX_DEGREE = { fast: 1_000_000, reference: 10_000, software: 1000 };

export interface BenchOptions extends MeasureOptions {
  /** Default: all. One that cannot start is listed in the report's `skipped`. */
  backends?: readonly BenchBackend[] | undefined;
  /** Default 10^6; 10^4 on `reference` and 1000 on a software adapter. Transforms and batches are sized to match. */
  maxDegree?: number | undefined;
  /** Default: the browser's user agent. */
  machine?: string;
  /** Called once F and the adapter are known, with a report that has no rows yet and the number of cases to come. */
  onStart?: (report: BenchReport, cases: number) => void;
  /** Called with each row as it is measured, and the share of the cases that is done. */
  onRow?: (row: BenchRow, fraction: number) => void;
  /** Measures a case somewhere other than this thread. */
  measure?: (item: BenchCase, options: MeasureOptions) => Promise<Measurement>;
}

const usesDevice = (backend: BenchBackend): boolean => backend === "gpu" || backend === "hybrid";

/** Runs the benchmark. An abort rejects with the signal's reason. */
export async function runBenchmark(options: BenchOptions = {}): Promise<BenchReport> {
  const { adapter, threads, maxDegree, signal, measure = measureCase } = options;
  checkOptions({ adapter, threads }, ["adapter", "threads"]);
  if (maxDegree !== undefined && readInteger(maxDegree, "maxDegree", 1) > MAX_DEGREE) {
    throw new InputError(`The degree is limited to ${MAX_DEGREE}.`, "maxDegree");
  }
  signal?.throwIfAborted();
  const report: BenchReport = {
    format: BENCH_FORMAT,
    date: new Date().toISOString(),
    machine: options.machine ?? globalThis.navigator?.userAgent ?? "unknown",
    unitSeconds: await measureUnit(signal),
    cores: platform.cores(),
    threads: platform.sharesMemory ? (threads ?? null) : 1,
    adapter: null,
    rows: [],
    skipped: [],
  };

  let backends = [...new Set(options.backends ?? BENCH_BACKENDS)];
  try {
    if (backends.some(usesDevice)) report.adapter = await findAdapter(adapter);
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    report.skipped.push({ what: backends.filter(usesDevice).join(" and "), reason: error.message });
    backends = backends.filter((backend) => !usesDevice(backend));
  }
  const onSoftware = (backend: BenchBackend): boolean => usesDevice(backend) && Boolean(report.adapter?.software);
  const cases = backends.flatMap((backend) => {
    const pace = onSoftware(backend) ? "software" : backend === "reference" ? backend : "fast";
    return casesFor(backend, maxDegree ?? DEFAULT_MAX_DEGREE[pace]);
  });

  options.onStart?.(report, cases.length);
  for (const [index, item] of cases.entries()) {
    signal?.throwIfAborted();
    try {
      const measured = await measure(item, { adapter, threads, signal });
      const rates = { inF: measured.seconds / report.unitSeconds, perSecond: item.count / measured.seconds };
      const row = { ...item, ...measured, ...rates, software: onSoftware(item.backend) };
      report.rows.push(row);
      options.onRow?.(row, (index + 1) / cases.length);
    } catch (error) {
      if (!(error instanceof PhasewrightError)) throw error;
      report.skipped.push({ what: `${backendLabel(item)}, ${caseLabel(item)}`, reason: error.message });
    }
  }
  return report;
}

/** The adapter that a named GPU backend would choose. */
async function findAdapter(adapter: string | undefined): Promise<BenchReport["adapter"]> {
  const engine = await (await import("../engine/gpu/index.js")).openGpu({ adapter, allowSoftware: true });
  engine.dispose();
  return { name: engine.adapter.name, software: engine.adapter.software };
}
