// What only the GPU engine has: dispatch counts, limits, pooled memory, and unbiased double-single rounding.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { describeAdapters, type GpuEngine, listAdapters, openGpu } from "../../src/engine/gpu/index.js";
import { SPARE_BYTES } from "../../src/engine/gpu/memory.js";
import { rowsOf, slice, Workspace } from "../../src/engine/rows.js";
import { ADAPTERS } from "../support/adapters.js";
import { noise } from "../support/random.js";
import { openUntested, tampered } from "./devices.js";

test("adapters are listed core first, and software ones are known as such", async () => {
  const reports = await describeAdapters();
  expect(reports).toMatchObject(await listAdapters());
  const levels = reports.map(({ compatibility }) => compatibility);
  expect(levels).toEqual(levels.toSorted());
  for (const report of reports.filter(({ name }) => /swiftshader|llvmpipe/.test(name))) {
    expect(report.software).toBe(true);
    expect(report.problem).toBeUndefined();
    expect(report.selfTestError).toBeGreaterThan(0);
    expect(report.selfTestError).toBeLessThan(2e-14);
  }
});

describe.each(ADAPTERS)("%s", (name) => {
  let engine: GpuEngine;
  beforeAll(async () => {
    // With no limits asked for, the device refuses whatever goes beyond the defaults of its feature level.
    engine = await openGpu({ adapter: await tampered(name, () => {}, { defaultLimits: true }), allowSoftware: true });
  });
  afterAll(() => engine?.dispose());

  function dispatchesOf(work) {
    const before = engine.stats().dispatches;
    work();
    return engine.stats().dispatches - before;
  }

  test("a 2^20-point FFT is three dispatches, and good to 14 digits", () =>
    new Workspace(engine, "complex", 1).use(async (space) => {
      const n = 2 ** 20;
      const data = space.rows(n);
      const values = { re: noise(n, 1), im: noise(n, 2) };
      engine.write(data, values);
      const before = engine.work();
      expect(dispatchesOf(() => engine.fft(data, false))).toBe(3);
      expect(engine.work().bytes - before.bytes).toBe(6 * 16 * n);
      expect((engine.work().flops - before.flops) / n).toBeGreaterThan(20 * 22);

      const [{ re, im }] = await engine.read(data);
      for (const k of [0, 1, 1025, 777777, n - 1]) {
        // Summed in blocks, so that the direct sum's own rounding stays below the engine's.
        const total = [0, 0];
        for (let start = 0; start < n; start += 1024) {
          let [x, y] = [0, 0];
          for (let j = start; j < start + 1024; j++) {
            const angle = (-2 * Math.PI * ((j * k) % n)) / n;
            x += values.re[j] * Math.cos(angle) - values.im[j] * Math.sin(angle);
            y += values.re[j] * Math.sin(angle) + values.im[j] * Math.cos(angle);
          }
          total[0] += x;
          total[1] += y;
        }
        expect(Math.hypot(re[k] - total[0], im[k] - total[1]) / Math.sqrt(n)).toBeLessThan(3e-14);
      }
    }));

  test.each([
    [2048, 1],
    [4096, 2],
  ])("the jobs of one call share dispatches: real size %i takes %i", (size, passes) =>
    new Workspace(engine, "real", 3).use(async (space) => {
      const [a, b] = [space.rows(size / 2), space.rows(size / 2)];
      const [p, q, r, s] = [1, 2, 3, 4].map(() => space.spectra(size));
      expect(dispatchesOf(() => engine.transform({ to: p, from: a }, { to: q, from: b }))).toBe(passes);
      const job = (to, x, y) => ({
        to,
        start: 0,
        terms: [
          { x, y: r },
          { x: y, y: s, sharp: true },
        ],
      });
      expect(dispatchesOf(() => engine.product(job(a, p, q), job(b, q, p)))).toBe(passes);
      const [times, over] = [space.rows(1), space.rows(1)];
      expect(dispatchesOf(() => engine.combine(a, { rows: a }, { rows: b, times, over }))).toBe(1);
      expect(dispatchesOf(() => engine.dot(times, a, b))).toBe(1);
      expect(dispatchesOf(() => engine.release(engine.allocate("real", size)))).toBe(0);
      await engine.read(a);
    }),
  );

  test("rounding errors of products average to nothing", () =>
    new Workspace(engine, "real", 2 ** 14).use(async (space) => {
      const [x, y] = [space.rows(1), space.rows(1)];
      for (const [seed, rows] of [x, y].entries())
        engine.write(rows, { re: noise(rows.count, seed).map((v) => 2 + v) });
      const results = [{ times: y }, { over: y }].map((factor) => {
        const to = space.rows(1);
        engine.combine(to, { rows: x, ...factor });
        return to;
      });
      const [xs, ys, products, quotients] = (await engine.read(x, y, ...results)).map(({ re }) => re);
      for (const errors of [
        products.map((value, k) => value / (xs[k] * ys[k]) - 1),
        quotients.map((value, k) => value / (xs[k] / ys[k]) - 1),
      ]) {
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(4 * engine.epsilon);
        expect(Math.abs(errors.reduce((sum, error) => sum + error) / errors.length)).toBeLessThan(engine.epsilon / 100);
      }
    }));

  test("numbers cross to the device and back within its rounding, whatever their size", async () => {
    const edges = [
      0,
      1,
      2 - 2 ** -30,
      1 - 2 ** -40,
      1 + 2 ** -24,
      1 + 3 * 2 ** -24,
      2 ** 100,
      2 ** -60 * (1 - 2 ** -45),
    ];
    const exact = [...edges, ...edges.map((x) => -x || 0), Infinity, -Infinity, Number.NaN];
    const spread = noise(5000, 1).map((x, k) => x * 2 ** ((k % 190) - 65));
    const re = Float64Array.of(...exact, 1e39, -1e300, 1e-50, ...spread);
    const rows = rowsOf(engine.allocate("real", re.length), re.length, 1);
    engine.write(rows, { re });
    const [{ re: back }] = await engine.read(rows);
    engine.release(rows.storage);
    expect([...back.subarray(0, exact.length + 3)]).toEqual([...exact, Infinity, -Infinity, 0]);
    const errors = spread.map((x, k) => back[exact.length + 3 + k] / x - 1);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(2 ** -48);
  });

  test("tells the host's time, and the device's own where it has timestamps", async () => {
    const { engine, device } = await openUntested(name);
    const rows = rowsOf(engine.allocate("complex", 2 ** 12), 2 ** 12, 1);
    const work = () => {
      engine.fft(rows, false);
      return engine.read(rows);
    };
    await work();
    const start = performance.now();
    const { hostSeconds, deviceSeconds } = await engine.time(work);
    const all = (performance.now() - start) / 1000;
    expect(deviceSeconds !== undefined).toBe(device.features.has("timestamp-query"));
    for (const seconds of [hostSeconds, deviceSeconds ?? hostSeconds]) {
      expect(seconds).toBeGreaterThan(0);
      expect(seconds).toBeLessThan(all);
    }
  });

  test("callers that interleave each get their own results", async () => {
    const count = async (step) => {
      const rows = rowsOf(engine.allocate("real", 2), 2, 1);
      engine.write(rows, { re: Float64Array.of(0, step) });
      const seen = [];
      for (let k = 0; k < 5; k++) {
        engine.combine(slice(rows, 0, 1), { rows: slice(rows, 0, 1) }, { rows: slice(rows, 1) });
        seen.push((await engine.read(rows))[0].re[0] / step);
        await engine.pace();
      }
      engine.release(rows.storage);
      return seen;
    };
    expect(await Promise.all([3, 5, 7].map(count))).toEqual(Array(3).fill([1, 2, 3, 4, 5]));
  });

  test("the pool reuses memory, stays bounded, and can be emptied", async () => {
    engine.trim();
    for (let k = 0; k < 100; k++) engine.release(engine.allocate("real", 1000 - (k % 7)));
    expect([engine.heldBytes, engine.pooledBytes]).toEqual([0, 8192]);
    // Each is too long for the buffers of those before it.
    const sizes = [4, 5, 6, 7, 8, 10, 12, 14, 16].map((eighths) => (eighths * SPARE_BYTES) / 64);
    for (const bytes of sizes) {
      const large = engine.allocate("real", bytes / 8);
      expect(engine.heldBytes).toBe(bytes);
      engine.release(large);
    }
    expect(engine.pooledBytes).toBeLessThan(sizes.reduce((sum, bytes) => sum + bytes) + 8192);
    expect(engine.pooledBytes).toBeLessThanOrEqual(sizes.at(-1) + SPARE_BYTES);
    engine.trim();
    expect([engine.heldBytes, engine.pooledBytes]).toEqual([0, 0]);
    await expect(engine.read()).resolves.toEqual([]);
  });
});

describe("long work is cut up", () => {
  /** Records each submit as the grids of its dispatches, and drops them, so that huge jobs take no time. */
  async function recordSubmits(work) {
    const submits = [];
    const { engine, device } = await openUntested(ADAPTERS[0]);
    const create = device.createCommandEncoder.bind(device);
    device.createCommandEncoder = () => {
      const grids = [];
      submits.push(grids);
      const pass = { setPipeline() {}, setBindGroup() {}, end() {}, dispatchWorkgroups: (...grid) => grids.push(grid) };
      return Object.assign(create(), { beginComputePass: () => pass });
    };
    work(engine, (length, count) => rowsOf(engine.allocate("real", length * count), length, count));
    return { submits, flops: engine.work().flops };
  }

  test("into grids of at most 65535 workgroups, and submits of at most 2e10 operations", async () => {
    const { submits, flops } = await recordSubmits((engine, rows) => {
      engine.dot(
        rows(1, 70_000),
        { ...rows(2000, 1), stride: 0, count: 70_000 },
        { ...rows(2000, 1), stride: 0, count: 70_000 },
      );
      const n = 2 ** 17;
      engine.strip({ a: rows(n, 1), b: rows(n, 1), gamma: rows(n, 1), sign: 1 });
    });
    expect(submits.flat()[0]).toEqual([65535, 1, 2]);
    expect(flops).toBeGreaterThan(29 * 2 ** 34);
    expect(flops / submits.length).toBeLessThan(2e10);
  });
});
