// Which cases a backend is measured on. The highest degree sets every size.
import { powerOfTwoAtLeast } from "../engine/rows.js";
import type { BenchBackend, BenchCase } from "./report.js";

const LONGEST_FFT = 2 ** 20;
const BATCHED_FFT = 2 ** 10;
const BATCHED_DEGREES = [100, 1000];
const LARGEST_BATCH = 1000;
/** Below this the tree has too few levels for the chain to differ from the breadth-first inverse. */
const LOWEST_CHAIN_DEGREE = 10_000;

export function casesFor(backend: BenchBackend, maxDegree: number): BenchCase[] {
  const cases: BenchCase[] = [];
  const points = Math.min(LONGEST_FFT, powerOfTwoAtLeast(Math.max(2, maxDegree)));
  // `hybrid` has no transform of its own.
  if (backend !== "hybrid") {
    if (points > BATCHED_FFT) cases.push({ kind: "fft", backend, size: BATCHED_FFT, count: points / BATCHED_FFT });
    cases.push({ kind: "fft", backend, size: points, count: 1 });
  }

  const degrees: number[] = [];
  for (let degree = 100; degree < maxDegree; degree *= 10) degrees.push(degree);
  degrees.push(maxDegree);
  for (const size of degrees) cases.push({ kind: "solve", backend, size, count: 1 });
  if (backend === "gpu") {
    for (const size of degrees.filter((degree) => degree >= LOWEST_CHAIN_DEGREE)) {
      cases.push({ kind: "solve", backend, method: "nlfft", size, count: 1 });
    }
  }

  for (const size of BATCHED_DEGREES) {
    const count = Math.min(LARGEST_BATCH, Math.floor(maxDegree / size));
    if (count > 1) cases.push({ kind: "batch", backend, size, count });
  }
  return cases;
}
