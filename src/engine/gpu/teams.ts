// The host's side of shaders/teams.wgsl: jobs in which teams of threads take parts of rows.
import { powerOfTwoAtLeast } from "../rows.js";
import { THREADS } from "./kernels.js";
import type { Job } from "./planner.js";
import { log2 } from "./views.js";

/** The smallest team in which no thread has more than `perThread` entries, or else a whole workgroup. */
export function teamSize(length: number, perThread: number): number {
  return Math.min(THREADS, powerOfTwoAtLeast(Math.ceil(length / perThread)));
}

/** Completes a job whose rows are cut into `parts` that start `span` apart, each for a team of `size` threads. */
export function inTeams(job: Omit<Job, "groupsPerRow">, size: number, parts: number, span: number): Job {
  const numbers = { ...job.numbers, teamBits: log2(size), parts, span };
  return { ...job, numbers, groupsPerRow: (parts * size) / THREADS };
}
