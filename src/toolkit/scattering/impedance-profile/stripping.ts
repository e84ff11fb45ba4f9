// Schur's algorithm for a lossless line, superfast: the SU(1,1) inverse nonlinear FFT of (1, impulse response).
// Layer n has the reflection coefficient gamma_n at its front face, and so the impedance Z_(n-1) (1 + gamma_n) / (1 - gamma_n).
import { pause, withSpace, writeAll } from "../../../engine/context.js";
import { writeLeadingOnes } from "../../../engine/rows.js";
import { multiplyLayers } from "../../../nlft/forward.js";
import { inverseNlfft } from "../../../nlft/inverse-nlfft.js";
import { divideSeries, divideSeriesCarefully } from "../../../nlft/series.js";
import type { Job } from "../../tool.js";
import { stepGap } from "./band.js";

/** The profile ends where the impedance is this many times off that of the source. */
export const FARTHEST = 1000;

/** ln(Z / source) of each layer, up to the end of the profile. No later gamma, even NaN, changes an earlier one. */
function logImpedance(gamma: Float64Array): Float64Array {
  const logs = new Float64Array(gamma.length);
  const limit = Math.log(FARTHEST);
  for (let n = 0, sum = 0; n < gamma.length; n++) {
    sum += 2 * Math.atanh(gamma[n]);
    if (!(Math.abs(sum) < limit)) return logs.subarray(0, n);
    logs[n] = sum;
  }
  return logs;
}

/** ln(Z / source) for each of several impulse responses of one length. */
export function strip(job: Job, responses: readonly Float64Array[]): Promise<Float64Array[]> {
  const { engine } = job;
  const { length } = responses[0];
  const lists = responses.map((re) => ({ re }));
  return withSpace(job, lists[0], lists.length, async (space) => {
    const [a, b, gamma] = [space.rows(length), space.dirtyRows(length), space.dirtyRows(length)];
    writeLeadingOnes(engine, a);
    writeAll(engine, b, lists);
    await inverseNlfft(job, { a, b }, gamma, { sign: -1, keepMatrix: false });
    await pause(job);
    const [{ re }] = await engine.read(gamma);
    return lists.map((_, row) => logImpedance(re.subarray(row * length, (row + 1) * length)));
  });
}

/** Below this gap the quick division has lost nothing that matters. */
const ROUNDING = 1e-9;

/** The largest gap between the step response of a profile and that of `response`. */
export function misfitOf(job: Job, logs: Float64Array, response: Float64Array): Promise<number> {
  const gamma = { re: logs.map((log, n) => Math.tanh((log - (n > 0 ? logs[n - 1] : 0)) / 2)) };
  return withSpace(job, gamma, 1, async (space) => {
    const { a, b } = await multiplyLayers(job, space, gamma, -1);
    const echo = space.dirtyRows(logs.length);
    const gapBy = async (divide: typeof divideSeries): Promise<number> => {
      await divide(job, echo, b, a);
      return stepGap((await job.engine.read(echo))[0].re, response);
    };
    const gap = await gapBy(divideSeries);
    return gap <= ROUNDING ? gap : gapBy(divideSeriesCarefully);
  });
}
