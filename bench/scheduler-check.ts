// Holds the estimates of src/engine/cost-model.ts against counts, so that its constants can be kept true.
import { figure } from "../src/bench/format.js";
import { estimatePlans, type Rates } from "../src/engine/cost-model.js";
import { Workspace } from "../src/engine/rows.js";
import { DEFAULT_HOST_BELOW } from "../src/engine/scheduler.js";
import { targets } from "../src/index.js";
import { countCall, hollowGpu, ROUTES } from "./counting.js";
import { table, whole } from "./findings.js";

const DEGREES = [16_000, 250_000, 1_000_000];
/** As src/engine/rates.ts times it. */
const LONG_TRANSFORM = 2 ** 19;

export async function schedulerCheck(): Promise<string> {
  const gpu = await hollowGpu();
  const space = new Workspace(gpu, "complex", 1);
  gpu.transform({ to: space.spectra(LONG_TRANSFORM), from: space.rows(LONG_TRANSFORM) });
  const flopsPerStep = gpu.work().flops / (LONG_TRANSFORM * Math.log2(LONG_TRANSFORM));
  gpu.dispose();
  const free: Rates = { hostStep: 0, gpuStep: 0, dispatch: 0, readback: 0, leaf: 0, leafSize: gpu.leafSize };

  const rows: string[][] = [];
  for (const degree of DEGREES) {
    const target = await targets.random({ degree });
    for (const route of ROUTES) {
      const counts = await countCall(route, (solver) => solver.solve(target));
      /** With one rate at 1 and the rest at 0, the estimate is a count. */
      const against = (rate: keyof Rates, counted: number, unit = 1): string => {
        const plans = estimatePlans({ length: degree + 1, count: 1 }, { ...free, [rate]: 1 }, DEFAULT_HOST_BELOW);
        const estimate = plans.find(({ backend }) => backend === route)?.seconds ?? Number.NaN;
        return `${figure(estimate / unit)} / ${figure(counted / unit)}`;
      };
      rows.push([
        route,
        whole(degree),
        against("dispatch", counts.dispatches),
        against("readback", counts.readbacks + counts.waits),
        against("gpuStep", counts.flops / flopsPerStep, 1e6),
        against("leaf", counts.layers / (2 * gpu.leafSize)),
      ]);
    }
  }
  return table(["estimated / counted", "degree", "dispatches", "round trips", "10^6 FFT steps", "leaves"], rows);
}
