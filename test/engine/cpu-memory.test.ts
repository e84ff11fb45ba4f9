// The cpu engine's allocator, and the sharing of engines within a process.
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { CpuEngine, leaseCpuEngine } from "../../src/engine/cpu/index.js";
import { rowsOf } from "../../src/engine/rows.js";
import { BackendError } from "../../src/errors.js";

afterEach(() => vi.useRealTimers());

it("hands out zeroed storage that never overlaps, and joins all that is released", async () => {
  const step = fc.record({ length: fc.integer({ min: 1, max: 3000 }), complex: fc.boolean(), free: fc.nat(12) });
  const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 60 }), async (steps) => {
    const engine = new CpuEngine(1);
    const empty = engine.memoryBytes;
    const holds = async (rows, value) => {
      const [{ re, im = [] }] = await engine.read(rows);
      expect([...new Set([...re, ...im])]).toEqual([value]);
    };
    const live = [];
    const free = async ([rows, mark]) => {
      await holds(rows, mark);
      engine.release(rows.storage);
    };
    for (const [k, { length, complex, free: index }] of steps.entries()) {
      const rows = rowsOf(engine.allocate(complex ? "complex" : "real", length), length, 1);
      await holds(rows, 0);
      const marks = new Float64Array(length).fill(k + 1);
      engine.write(rows, { re: marks, im: marks });
      live.push([rows, k + 1]);
      if (index < live.length) await free(live.splice(index, 1)[0]);
    }
    for (const entry of live) await free(entry);
    expect(engine.heldBytes).toBe(0);
    const peak = engine.memoryBytes;
    engine.allocate("real", (peak - empty) / 8 - 64);
    expect(engine.memoryBytes).toBe(peak);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

it("ignores a second release", () => {
  const engine = new CpuEngine(1);
  const first = engine.allocate("real", 8);
  engine.release(first);
  engine.allocate("real", 8);
  engine.release(first);
  expect(engine.heldBytes).toBe(64);
});

it("reports running out of memory, and carries on", () => {
  const engine = new CpuEngine(1);
  engine.allocate("complex", 3 * 2 ** 26);
  expect(() => engine.allocate("real", 2 ** 27)).toThrow(BackendError);
  expect(() => engine.allocate("real", 1e15)).toThrow(/out of memory/);
  expect(engine.allocate("real", 2 ** 26).length).toBe(2 ** 26);
});

it("shares one engine until the last holder drops it", () => {
  const [first, second] = [leaseCpuEngine(2), leaseCpuEngine(2)];
  expect(second.engine).toBe(first.engine);
  first.release(true);
  first.release(true);
  expect(first.engine.failed).toBe(false);
  second.release(true);
  expect(() => first.engine.allocate("real", 1)).toThrow(BackendError);
  expect(leaseCpuEngine(2).engine).not.toBe(first.engine);
});

it("keeps a small idle engine, and drops a large one unless it is leased again", () => {
  vi.useFakeTimers();
  const small = leaseCpuEngine(3);
  small.release();
  vi.advanceTimersByTime(60_000);
  const large = leaseCpuEngine(3);
  expect(large.engine).toBe(small.engine);
  large.engine.release(large.engine.allocate("real", 2 ** 24));
  large.release();
  const again = leaseCpuEngine(3);
  vi.advanceTimersByTime(60_000);
  expect(large.engine.failed).toBe(false);
  again.release();
  vi.advanceTimersByTime(2000);
  expect(large.engine.failed).toBe(true);
});

it("never leases an engine that has crashed", () => {
  const { engine, release } = leaseCpuEngine(4);
  const beyondMemory = { ...rowsOf(engine.allocate("real", 1), 1, 1), offset: 2 ** 28 };
  expect(() => engine.dot(beyondMemory, beyondMemory, beyondMemory)).toThrow(BackendError);
  const next = leaseCpuEngine(4);
  release();
  expect(next.engine.failed).toBe(false);
  expect(leaseCpuEngine(4).engine).toBe(next.engine);
});

it("gives a dropped engine's shared memory back to the system", async () => {
  const megabytes = () => process.memoryUsage.rss() / 2 ** 20;
  const fill = () => {
    const { engine, release } = leaseCpuEngine(5);
    const rows = rowsOf(engine.allocate("real", 2 ** 25), 2 ** 25, 1);
    engine.combine(rows, { rows: rowsOf(rows.storage, 0, 1) });
    release(true);
  };
  fill();
  const full = megabytes();
  await expect.poll(megabytes, { timeout: 6000 }).toBeLessThan(full - 200);
});
