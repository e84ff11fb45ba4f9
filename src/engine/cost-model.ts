// Estimates of a solve's time on each backend, from measured rates.
//
// Work is counted in FFT steps: a complex transform of n points is n log2 n of them. The constants are fitted to the
// counts of random targets, which `node bench/run.mjs scheduler` prints beside the estimates.
import { powerOfTwoAtLeast } from "./rows.js";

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

/** Transforms of the whole length in a completion and in the last steps of a verification. A GPU's are mostly rough. */
const WHOLE_LENGTH_TRANSFORMS = { host: 42, gpu: 14 };
/** Transforms of a node's size, for each node. */
const FORWARD_TRANSFORMS = 3;
const CHAIN_TRANSFORMS = 5;
const SPLIT_TRANSFORMS = 8;
/** What the host still does for each coefficient of a solve on a GPU. */
const HOST_STEPS_A_NUMBER = 80;
const FIXED_DISPATCHES = 210;
const FIXED_READBACKS = 4;
const CHAIN_DISPATCHES_A_NODE = 7;
const HYBRID_DISPATCHES_A_NODE = 14;
const SPLIT_DISPATCHES_A_LEVEL = 110;

/**
 * The length at which the breadth-first inverse stops splitting, for `count` sequences of a power-of-two length. Another level halves the
 * chain, which is worth its cost while the chain is long and the batch narrow.
 */
export function subtreeLength(leafSize: number, padded: number, count: number): number {
  const leaves = (padded * count) / leafSize;
  return Math.min(padded, leafSize * (leaves < 2 ** 10 ? 8 : leaves < 2 ** 13 ? 16 : 32));
}

export function estimatePlans(job: JobSize, rates: Rates, hostBelow: number): (Plan & { seconds: number })[] {
  const { hostStep, gpuStep, dispatch, readback, leaf, leafSize } = rates;
  const layers = job.length / 2;
  /** Steps for one transform of every node with a size in (from, to]. */
  const tree = (from: number, to: number): number =>
    (job.count * layers * Math.max(0, Math.log2(Math.min(to, layers)) ** 2 - Math.log2(from) ** 2)) / 2;
  const whole = tree(1, layers);
  const wide = (transforms: number): number =>
    transforms * job.count * job.length * Math.log2(job.length) + FORWARD_TRANSFORMS * whole;
  const shared =
    wide(WHOLE_LENGTH_TRANSFORMS.gpu) * gpuStep +
    HOST_STEPS_A_NUMBER * job.count * job.length * hostStep +
    FIXED_DISPATCHES * dispatch +
    FIXED_READBACKS * readback;

  const onHost = Math.max(1, hostBelow / 2);
  const hybrid =
    CHAIN_TRANSFORMS * (tree(1, onHost) * hostStep + tree(onHost, layers) * gpuStep) +
    Math.ceil(layers / onHost) * (HYBRID_DISPATCHES_A_NODE * dispatch + readback);
  const padded = powerOfTwoAtLeast(Math.ceil(layers));
  const subtree = subtreeLength(leafSize, padded, job.count);
  const split =
    (SPLIT_TRANSFORMS * tree(subtree, layers) + CHAIN_TRANSFORMS * tree(1, subtree)) * gpuStep +
    Math.log2(padded / subtree) * (SPLIT_DISPATCHES_A_LEVEL * dispatch + readback) +
    Math.ceil(subtree / leafSize) * (CHAIN_DISPATCHES_A_NODE * dispatch + leaf);
  return [
    {
      backend: "cpu",
      split: false,
      seconds: (wide(WHOLE_LENGTH_TRANSFORMS.host) + CHAIN_TRANSFORMS * whole) * hostStep,
    },
    { backend: "hybrid", split: false, seconds: shared + hybrid },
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
