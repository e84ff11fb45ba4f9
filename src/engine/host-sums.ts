// Trigonometric sums on fine grids, for code that works on plain arrays, outside any batch of engine operations.
import type { Control } from "../control.js";
import { leaseCpuEngine } from "./cpu/index.js";
import type { Angles, SampledSum, Sum } from "./cpu/sampled-sum.js";

export { type Angles, type SampledSum, type Sum, type Terms, WINDOW } from "./cpu/sampled-sum.js";
export { REACH } from "./cpu/sum-layout.js";
export { findPeak, type Trend } from "./cpu/sum-peak.js";

/** A transform of this length takes a fraction of a second, which is how long an abort may have to wait. */
export const LONGEST_TRANSFORM = 2 ** 22;

/** Samples a sum, and lends the samples to `use`. */
export async function withSamples<T>(
  sum: Sum,
  angles: Angles,
  control: Control,
  use: (samples: SampledSum) => Promise<T>,
): Promise<T> {
  const { engine, release } = leaseCpuEngine();
  let samples: SampledSum | undefined;
  try {
    samples = engine.allocateSamples(sum, angles);
    await samples.compute(engine, control);
    return await use(samples);
  } finally {
    samples?.release();
    release();
  }
}
