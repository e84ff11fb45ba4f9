// Estimates of a solve's time on each backend, from measured rates.
//
// Work is counted in FFT steps: a complex transform of n points is n log2 n of them. The constants are fitted to the
// counts of random targets, which `node bench/run.mjs scheduler` prints beside the estimates.

export interface JobSize {
  /** Coefficients of each polynomial. */
  readonly length: number;
  /** Polynomials solved together. */
  readonly count: number;
}

/** All in seconds. */
export interface Rates {
  readonly hostStep: number;
  readonly gpuStep: number;
  /** One small dispatch that waits for the one before. */
  readonly dispatch: number;
  readonly readback: number;
  /** Stripping and stacking one leaf on the device, which no width speeds up. */
  readonly leaf: number;
  readonly leafSize: number;
}

export interface Plan {
  readonly backend: "cpu" | "hybrid" | "gpu";
  /** Use the breadth-first inverse. */
  readonly split: boolean;
}

/** Transforms of the whole length in a completion and in the last steps of a verification. */
const WHOLE_LENGTH_TRANSFORMS = 42;
/** Transforms of a node's size, for each node. */
const FORWARD_TRANSFORMS = 3;
const CHAIN_TRANSFORMS = 5;
const SPLIT_TRANSFORMS = 25;
const FIXED_DISPATCHES = 250;
const FIXED_READBACKS = 5;
const CHAIN_DISPATCHES_A_NODE = 8;
const SPLIT_DISPATCHES_A_LEVEL = 180;
const SPLIT_READBACKS_A_LEVEL = 2;

export function estimatePlans(job: JobSize, rates: Rates, hostBelow: number): (Plan & { seconds: number })[] {
  const { hostStep, gpuStep, dispatch, readback, leaf, leafSize } = rates;
  const layers = job.length / 2;
  /** Steps for one transform of every node with a size in (from, to]. */
  const tree = (from: number, to: number): number =>
    (job.count * layers * Math.max(0, Math.log2(Math.min(to, layers)) ** 2 - Math.log2(from) ** 2)) / 2;
  const whole = tree(1, layers);
  const wide = WHOLE_LENGTH_TRANSFORMS * job.count * job.length * Math.log2(job.length) + FORWARD_TRANSFORMS * whole;
  const shared = wide * gpuStep + FIXED_DISPATCHES * dispatch + FIXED_READBACKS * readback;
  const node = CHAIN_DISPATCHES_A_NODE * dispatch;

  const subtree = Math.max(1, hostBelow / 2);
  const hybrid =
    CHAIN_TRANSFORMS * (tree(1, subtree) * hostStep + tree(subtree, layers) * gpuStep) +
    Math.ceil(layers / subtree) * (node + readback);
  const chain = CHAIN_TRANSFORMS * whole * gpuStep + Math.ceil(layers / leafSize) * (node + leaf);
  const levels = Math.max(0, Math.log2(layers / leafSize));
  const split =
    SPLIT_TRANSFORMS * tree(leafSize, layers) * gpuStep +
    CHAIN_TRANSFORMS * tree(1, leafSize) * gpuStep +
    levels * (SPLIT_DISPATCHES_A_LEVEL * dispatch + SPLIT_READBACKS_A_LEVEL * readback) +
    leaf;
  return [
    { backend: "cpu", split: false, seconds: (wide + CHAIN_TRANSFORMS * whole) * hostStep },
    { backend: "hybrid", split: false, seconds: shared + hybrid },
    { backend: "gpu", split: false, seconds: shared + chain },
    { backend: "gpu", split: true, seconds: shared + split },
  ];
}

/** The steps of a solve on the CPU, which need no measured rates. */
export function cpuSteps(job: JobSize): number {
  const rates = { hostStep: 1, gpuStep: 0, dispatch: 0, readback: 0, leaf: 0, leafSize: 1 };
  return estimatePlans(job, rates, 0).find(({ backend }) => backend === "cpu")?.seconds ?? 0;
}

export function cheapestPlan(job: JobSize, rates: Rates, hostBelow: number): Plan & { seconds: number } {
  return estimatePlans(job, rates, hostBelow).reduce((best, plan) => (plan.seconds < best.seconds ? plan : best));
}
