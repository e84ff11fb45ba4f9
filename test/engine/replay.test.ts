// Plans that are recorded once and replayed: they give the same results, and a fault during a replay is still caught.
import { describe, expect, onTestFinished, test } from "vitest";
import { rowsOf, slice } from "../../src/engine/rows.js";
import { BackendError, targets } from "../../src/index.js";
import { ADAPTERS } from "../support/adapters.js";
import { watchedSolver } from "../support/devices.js";
import { qspError } from "../support/oracle.js";
import { rejection } from "../support/polynomials.js";
import { openUntested } from "./devices.js";

const adapter = ADAPTERS.at(-1);
// Long enough for a split and for the rough precision.
const [first, second] = await Promise.all([1, 2].map((seed) => targets.random({ degree: 5000, seed })));

/** A solver that has solved `first`, with its engine, its device, and the buffers and bind groups made since it opened. */
async function warmSolver() {
  const seen = { buffers: [], bindGroups: 0 };
  const tamper = (engine, device) => {
    Object.assign(seen, { engine, device });
    const [createBuffer, createBindGroup] = [device.createBuffer.bind(device), device.createBindGroup.bind(device)];
    device.createBuffer = (descriptor) => seen.buffers[seen.buffers.push(createBuffer(descriptor)) - 1];
    device.createBindGroup = (descriptor) => {
      seen.bindGroups++;
      seen.parameters = descriptor.entries[0].resource.buffer;
      return createBindGroup(descriptor);
    };
  };
  const { solver } = watchedSolver(adapter, { backend: "gpu" }, { tamper });
  onTestFinished(() => solver.dispose());
  return Object.assign(seen, { solver, result: await solver.solve(first) });
}

test("a repeated solve records no plan and makes no bind group, and a new target gets its own phases", async () => {
  const warm = await warmSolver();
  const { solver, engine, bindGroups } = warm;
  const plans = engine.recordedPlans;
  const again = await solver.solve(first);
  expect([engine.recordedPlans, warm.bindGroups]).toEqual([plans, bindGroups]);
  expect(again.phases).toEqual(warm.result.phases);
  expect(again.stats.gpu.dispatches).toBe(warm.result.stats.gpu.dispatches);
  const other = await solver.solve(second);
  expect(engine.recordedPlans).toBe(plans);
  expect(qspError(other.phases, second.coefficients)).toBeLessThanOrEqual(other.error);
});

describe("a fault during a replay", () => {
  /** Runs `action` just before the engine's `count`-th product from now. */
  function atProduct(engine, count, action) {
    const product = engine.product.bind(engine);
    let calls = 0;
    engine.product = (...jobs) => {
      if (++calls === count) action();
      product(...jobs);
    };
  }

  test.each([
    ["a lost device", ({ device }) => device.destroy(), /lost|destroyed/i],
    [
      "a buffer destroyed under its bind groups",
      ({ buffers }) => buffers.map((buffer) => buffer.destroy()),
      /validation/,
    ],
    // Every dispatch then does nothing, and the pooled buffers still hold the last solve's small residual.
    [
      "uniforms that are wiped",
      ({ device, parameters }) => device.queue.writeBuffer(parameters, 0, new Uint8Array(parameters.size)),
      /wrong result/,
    ],
  ])("is a BackendError: %s", async (_, fault, message) => {
    const warm = await warmSolver();
    const plans = warm.engine.recordedPlans;
    atProduct(warm.engine, 20, () => {
      expect(warm.engine.recordedPlans).toBe(plans);
      fault(warm);
    });
    const error = await rejection(warm.solver.solve(second));
    expect(error).toBeInstanceOf(BackendError);
    expect(error.message).toMatch(message);
  });

  test("that leaves the last target's phases and error in place is caught by the host", async () => {
    const { solver, engine } = await warmSolver();
    const [read, answers] = [engine.read.bind(engine), []];
    engine.read = async (...from) => structuredClone(answers[answers.push(await read(...from)) - 1]);
    await solver.solve(first);
    engine.read = async () => answers.shift();
    expect((await rejection(solver.solve(second))).message).toMatch(/wrong result/);
  });
});

test("arguments of one shape share a plan only if they overlap alike", async () => {
  const { engine } = await openUntested(adapter);
  const [x, y] = [2, 10].map((value) => {
    const rows = rowsOf(engine.allocate("real", 2), 2, 1);
    engine.write(rows, { re: Float64Array.of(value, value + 1) });
    return rows;
  });
  const plans = engine.recordedPlans;
  const add = (to, from, scale) => engine.combine(slice(to, 0, 1), { rows: slice(from, 1), scale });
  add(x, y, 2);
  add(y, x, 2);
  expect(engine.recordedPlans).toBe(plans + 1);
  expect((await engine.read(x, y)).map(({ re }) => re[0])).toEqual([22, 6]);
  add(x, x, 2);
  add(y, x, 5);
  expect((await engine.read(x, y)).map(({ re }) => re[0])).toEqual([6, 15]);
});

test("plans stay right when there are more than the device keeps", async () => {
  const { engine } = await openUntested(adapter);
  const rows = rowsOf(engine.allocate("real", 2), 2, 1);
  engine.write(rows, { re: Float64Array.of(0, 1) });
  const [sum, count] = [slice(rows, 0, 1), 40_000];
  const plans = engine.recordedPlans;
  for (let scale = 1; scale <= count; scale++) engine.combine(sum, { rows: sum }, { rows: slice(rows, 1), scale });
  engine.combine(sum, { rows: sum }, { rows: slice(rows, 1), scale: 1 });
  expect(engine.recordedPlans).toBe(plans + count + 1);
  expect((await engine.read(sum))[0].re[0]).toBe((count * (count + 1)) / 2 + 1);
});
