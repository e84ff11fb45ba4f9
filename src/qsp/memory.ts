// Refuses a solve that cannot fit in memory before it starts: the system would end it without a word.
import { platform } from "#platform";
import { limitAdvice } from "../engine/address-limit.js";
import { BackendError } from "../errors.js";
import type { Backend } from "../types.js";
import type { Problem } from "./problem.js";

type Size = Pick<Problem, "kind" | "degree">;

/**
 * The least that a solve takes, in bytes for each degree and for each point of its transforms. A figure too high
 * would refuse a job that can run.
 */
const NEED: Record<Problem["kind"], { perDegree: number; perPoint: number }> = {
  qsp: { perDegree: 24, perPoint: 40 },
  gqsp: { perDegree: 56, perPoint: 96 },
};
/** The points are the power of two at or above this times the degree. */
const POINTS_PER_DEGREE = 0.8;

/** Smaller jobs are not worth asking the system about. */
const LEAST_CHECKED_DEGREE = 2 ** 20;

function bytesNeeded({ kind, degree }: Size, backend: Backend | undefined): number {
  const { perDegree, perPoint } = NEED[kind];
  // A device may hold the transforms in memory of its own.
  const onDevice = backend === "gpu" || backend === "hybrid";
  return perDegree * degree + (onDevice ? 0 : perPoint * 2 ** Math.ceil(Math.log2(POINTS_PER_DEGREE * degree)));
}

function highestFitting({ kind, degree }: Size, backend: Backend | undefined, bytes: number): number {
  let [fits, tooHigh] = [0, degree];
  while (tooHigh - fits > 1) {
    const middle = Math.floor((fits + tooHigh) / 2);
    if (bytesNeeded({ kind, degree: middle }, backend) <= bytes) fits = middle;
    else tooHigh = middle;
  }
  return fits;
}

export function requireMemory(size: Size, backend: Backend | undefined): void {
  if (size.degree < LEAST_CHECKED_DEGREE) return;
  const [needed, atHand] = [bytesNeeded(size, backend), platform.memoryAtHand()];
  if (atHand === undefined || needed <= atHand) return;
  // Rounded apart, so that the two never read the same.
  const [more, less] = [Math.ceil(needed / 1e7) / 100, Math.floor(atHand / 1e7) / 100];
  throw new BackendError(
    `This solve needs at least ${more} GB of memory, and ${less} GB is at hand. ` +
      `The highest degree that would fit is ${highestFitting(size, backend, atHand)}.${limitAdvice()}`,
  );
}
