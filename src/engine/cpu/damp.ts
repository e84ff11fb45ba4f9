// Moves series to a circle of another radius, by kernels/exponential.ts.
import type { Rows } from "../engine.js";
import type { Call, Crew } from "./crew.js";
import { DAMPED_LENGTH } from "./layout.js";
import { rowArguments } from "./storage.js";

export function damp(crew: Crew, rows: Rows, rate: number): void {
  const [re, im, stride, length] = rowArguments(rows);
  const pieces = Math.ceil(length / DAMPED_LENGTH);
  crew.heap.borrow(8 * (DAMPED_LENGTH + pieces), (fine) => {
    const { numbers } = crew.heap;
    const coarse = fine + 8 * DAMPED_LENGTH;
    for (let k = 0; k < DAMPED_LENGTH; k++) numbers[fine / 8 + k] = Math.exp(rate * k);
    for (let k = 0; k < pieces; k++) numbers[coarse / 8 + k] = Math.exp(rate * k * DAMPED_LENGTH);
    const onPlane = (at: number): Call<"damp"> => ({
      kernel: "damp",
      units: rows.count * pieces,
      cost: rows.count * length,
      values: [at, stride, length, fine, coarse],
    });
    crew.run(im ? [onPlane(re), onPlane(im)] : [onPlane(re)]);
  });
}
