import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { upload } from "../../src/engine/context.js";
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { openGpu } from "../../src/engine/gpu/index.js";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { slice, Workspace } from "../../src/engine/rows.js";
import { gmres } from "../../src/numeric/gmres.js";
import { ADAPTERS } from "../support/adapters.js";
import { maxDifference, noise } from "../support/random.js";

const [LENGTH, COUNT] = [50, 4];
const random = (seed, size) => ({ re: noise(LENGTH * COUNT, seed, size), im: noise(LENGTH * COUNT, seed + 50, size) });

describe.each([
  ["reference", async () => new ReferenceEngine()],
  ["cpu", async () => new CpuEngine(1)],
  [ADAPTERS.at(-1), () => openGpu({ adapter: ADAPTERS.at(-1), allowSoftware: true })],
])("on %s", (_, open) => {
  let engine: Awaited<ReturnType<typeof open>>;
  beforeAll(async () => {
    engine = await open();
  });
  afterAll(() => engine.dispose?.());

  /** Solves (diagonal + coupling × cyclic shift) x = rhs, which is not normal, for the rhs of a known solution. */
  const solve = (diagonal, coupling, solution, limits) =>
    new Workspace(engine, "complex", COUNT).use(async (space) => {
      const d = upload(space, diagonal);
      const apply = (to, from) => {
        engine.combine(slice(to, 1), { rows: from, scale: coupling });
        engine.combine(slice(to, 0, 1), { rows: slice(from, LENGTH - 1), scale: coupling });
        engine.multiply({ to, x: d, y: from, plus: to });
      };
      const [rhs, x] = [space.rows(LENGTH), space.rows(LENGTH)];
      apply(rhs, upload(space, solution));
      const context = { engine, host: engine, hostBelow: 0, control: new Control() };
      const found = await gmres(context, { apply, rhs, x, tolerance: 1e-12, mostSteps: 500, ...limits });
      const [{ re, im }] = await engine.read(x);
      return { ...found, error: Math.max(maxDifference(re, solution.re), maxDifference(im, solution.im)) };
    });

  it.each([5, 100])("solves rows that end at different steps, with restart %i", async (restart) => {
    const [diagonal, solution] = [random(1, 0.4), random(2, 1)];
    diagonal.re = diagonal.re.map((value) => 1 + value);
    // A zero row, and one whose solution is an eigenvector.
    for (const part of [solution.re, solution.im, diagonal.im]) part.fill(0, 0, 2 * LENGTH);
    for (const part of [solution.re, diagonal.re]) part.fill(1, LENGTH, 2 * LENGTH);
    const { residual, error, steps } = await solve(diagonal, 0.3, solution, { restart });
    expect(residual).toBeLessThan(1e-12);
    expect(error).toBeLessThan(1e-11);
    expect(steps).toBeLessThan(45);
  });

  it("solves a system whose spectrum surrounds zero in the full space, and reports a stall in less", async () => {
    const full = await solve(random(3, 0.1), 1, random(4, 1), { restart: 100 });
    expect(full.steps).toBe(LENGTH);
    expect(full.error).toBeLessThan(1e-11);
    const stalled = await solve(random(3, 0.1), 1, random(4, 1), { restart: 4 });
    expect(stalled.residual).toBeGreaterThan(0.5);
    expect(stalled.steps).toBeLessThan(13);
    expect((await solve(random(3, 0.1), 1, random(4, 1), { restart: 100, mostSteps: 7 })).steps).toBe(7);
  });
});
