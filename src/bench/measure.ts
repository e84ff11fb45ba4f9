// Measures one case, on a solver of its own.
import { Control } from "../control.js";
import { upload, withSpace } from "../engine/context.js";
import type { GpuTimes } from "../engine/gpu/index.js";
import { head } from "../engine/rows.js";
import { Scheduler } from "../engine/scheduler.js";
import { solverOn } from "../library/solver.js";
import { targets } from "../targets/index.js";
import type { ChebyshevTarget } from "../types.js";
import { chirp, chirpError } from "./chirp.js";
import type { BenchCase, Measurement } from "./report.js";
import { timeOnce, timeWarm } from "./timing.js";

/** A run of transforms ends in one readback, and lasts about this long so that the readback hardly counts. */
const FFT_RUN_SECONDS = 0.05;

export interface MeasureOptions {
  /** Part of the adapter's name. */
  adapter?: string | undefined;
  threads?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** `peakBytes` is asked once, after the first call, since the garbage of repeated calls is not one call's need. */
export async function measureCase(
  item: BenchCase,
  { adapter, threads, signal }: MeasureOptions,
  peakBytes?: () => number,
): Promise<Measurement> {
  const scheduler = new Scheduler({ backend: item.backend, adapter, threads });
  try {
    return await (item.kind === "fft" ? measureFft : measureSolves)(scheduler, item, signal, peakBytes);
  } finally {
    await scheduler.dispose();
  }
}

function measureFft(
  scheduler: Scheduler,
  { size, count }: BenchCase,
  signal?: AbortSignal,
  peakBytes?: () => number,
): Promise<Measurement> {
  const data = chirp(size, count);
  return scheduler.run({ length: size, count }, new Control({ signal }), (context) =>
    withSpace(context, data, count, async (space) => {
      const { engine } = context;
      const rows = upload(space, data);
      const first = await timeOnce(() => {
        engine.fft(rows, false);
        return engine.read(rows);
      });
      const peak = peakBytes?.();
      /** The two directions take turns, which keeps the numbers in range. */
      const run = (pairs: number): Promise<unknown> => {
        for (let k = 0; k < 2 * pairs; k++) engine.fft(rows, k % 2 === 0);
        return engine.read({ ...head(rows, 1), count: 1 });
      };
      let pairs = 1;
      await run(pairs);
      while ((await timeOnce(() => run(pairs))).seconds < FFT_RUN_SECONDS / 2) pairs *= 2;
      const { seconds, runs } = await timeWarm(() => run(pairs), signal);
      const error = chirpError(first.value[0], size);
      const sides = await timeSides(scheduler, () => run(pairs), 2 * pairs);
      return { seconds: seconds / (2 * pairs), firstSeconds: first.seconds, runs, error, peakBytes: peak, ...sides };
    }),
  );
}

async function measureSolves(
  scheduler: Scheduler,
  { kind, method, size, count }: BenchCase,
  signal?: AbortSignal,
  peakBytes?: () => number,
): Promise<Measurement> {
  const solver = solverOn(scheduler);
  const polynomials: ChebyshevTarget[] = [];
  for (let seed = 0; seed < count; seed++) polynomials.push(await targets.random({ degree: size, seed, signal }));
  const largestError = async (): Promise<number> => {
    if (kind === "solve") return (await solver.solve(polynomials[0], { method, signal })).error;
    return (await solver.solveMany(polynomials, { method, signal })).reduce((most, outcome) => {
      if (!outcome.ok) throw outcome.error;
      return Math.max(most, outcome.result.error);
    }, 0);
  };
  const first = await timeOnce(largestError);
  const peak = peakBytes?.();
  const warm = await timeWarm(largestError, signal);
  const sides = await timeSides(scheduler, largestError, 1);
  return { ...warm, firstSeconds: first.seconds, error: first.value, peakBytes: peak, ...sides };
}

/** The host's and the device's time for each of the `calls` that `work` makes, if it runs on a GPU. */
async function timeSides(
  scheduler: Scheduler,
  work: () => Promise<unknown>,
  calls: number,
): Promise<Partial<GpuTimes>> {
  const times = await scheduler.gpu?.time(work);
  if (!times) return {};
  const { hostSeconds, deviceSeconds } = times;
  return {
    hostSeconds: hostSeconds / calls,
    ...(deviceSeconds !== undefined && { deviceSeconds: deviceSeconds / calls }),
  };
}
