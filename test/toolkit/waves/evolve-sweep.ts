// The check that a seeded problem gets from both sweeps.
import { expect } from "vitest";
import { evolve } from "../../../src/toolkit/waves/index.js";
import { randomCase } from "./evolve-cases.js";
import { errorAgainst, gap } from "./evolve-solutions.js";

/** Every one of these problems is within reach, so a refusal or a miss fails too. */
export async function checkCase(seed: number): Promise<void> {
  const { name, parameters, solution, rival, tolerance } = randomCase(seed);
  const result = await evolve(parameters, { tolerance });
  const error = errorAgainst(result, solution);
  // A numerical solution has an error of its own, of about the gap to its rival.
  const [time] = parameters.t;
  const doubts = rival ? parameters.x.map((x) => gap(rival(x, time), solution(x, time))) : [0];
  expect(error - Math.max(...doubts), name).toBeLessThanOrEqual(tolerance);
}
