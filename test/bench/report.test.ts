import { describe, expect, test } from "vitest";
import { casesFor } from "../../src/bench/cases.js";
import { chirp, chirpError } from "../../src/bench/chirp.js";
import { runBenchmark } from "../../src/bench/index.js";
import { measureCase } from "../../src/bench/measure.js";
import { plotReport } from "../../src/bench/plot.js";
import { cellsOf } from "../../src/bench/table.js";
import { median } from "../../src/bench/timing.js";
import { listAdapters } from "../../src/engine/gpu/index.js";
import { BackendError, fft, InputError } from "../../src/index.js";

const pretend = async () => ({ seconds: 2, firstSeconds: 3, runs: 1, error: 0 });

describe("runBenchmark", () => {
  test("reports each row as it comes, and the whole as plain data", async () => {
    const seen = [];
    const report = await runBenchmark({ backends: ["cpu"], maxDegree: 30, onRow: (...call) => seen.push(call) });
    expect(report).toMatchObject({ format: "phasewright-bench/1", adapter: null, skipped: [] });
    expect(report.rows.map(({ kind, size }) => `${kind} ${size}`)).toEqual(["fft 32", "solve 30"]);
    expect(seen).toEqual([
      [report.rows[0], 0.5],
      [report.rows[1], 1],
    ]);
    for (const row of report.rows) {
      expect(row.inF).toBe(row.seconds / report.unitSeconds);
      expect(row.error).toBeGreaterThan(0);
      expect(row.error).toBeLessThan(1e-12);
    }
    expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  });

  test("lists what could not run, and keeps the rest", async () => {
    const measure = (item) => (item.kind === "fft" ? Promise.reject(new BackendError("out of memory")) : pretend());
    const report = await runBenchmark({ backends: ["gpu", "cpu"], adapter: "no such", maxDegree: 200, measure });
    expect(report.skipped).toEqual([
      { what: "gpu", reason: expect.stringContaining("no such") },
      { what: "cpu, FFT of 2^8 points", reason: "out of memory" },
    ]);
    expect(report.rows.map(({ kind, perSecond }) => `${kind} ${perSecond}`)).toEqual([
      "solve 0.5",
      "solve 0.5",
      "batch 1",
    ]);
  });

  test("marks the times of a software adapter wherever they are shown", async () => {
    const adapters = await listAdapters();
    const { name, software } = adapters.findLast((info) => info.software) ?? adapters[0];
    const report = await runBenchmark({ backends: ["cpu", "gpu"], adapter: name, maxDegree: 30, measure: pretend });
    expect(report.adapter).toEqual({ name, software });
    const gpu = software ? "gpu, software" : "gpu";
    expect(report.rows.map((row) => cellsOf(row)[0])).toEqual(["cpu", "cpu", gpu, gpu]);
    expect(plotReport(report).includes(`${name} (software: these are not a GPU`)).toBe(software);
  });

  test("gives the host's and the device's time beside a GPU's", async () => {
    const { name: adapter } = (await listAdapters())[0];
    const row = await measureCase({ kind: "fft", backend: "gpu", size: 256, count: 1 }, { adapter });
    expect(row.hostSeconds).toBeGreaterThan(0);
    if (/swiftshader/.test(adapter)) expect(row.deviceSeconds).toBeGreaterThan(0);
  });

  test("stops when aborted", async () => {
    const controller = new AbortController();
    const reason = new Error("enough");
    const options = { signal: controller.signal, measure: pretend, onRow: () => controller.abort(reason) };
    await expect(runBenchmark({ backends: ["cpu"], ...options })).rejects.toBe(reason);
  });

  test.each([{ maxDegree: 0 }, { maxDegree: 1e15 }, { threads: 0 }])("refuses %o", async (options) => {
    await expect(runBenchmark(options)).rejects.toThrow(InputError);
  });
});

test("degree 10^6 brings the 2^20-point transform, and the chain beside a GPU's default", () => {
  const cases = casesFor("gpu", 1e6);
  expect(cases).toContainEqual({ kind: "fft", backend: "gpu", size: 2 ** 20, count: 1 });
  expect(cases).toContainEqual({ kind: "solve", backend: "gpu", method: "nlfft", size: 1e6, count: 1 });
});

test("the chirp's check passes a true transform, and sees one wrong entry", async () => {
  const spectrum = await fft(chirp(64, 2), { length: 64, backend: "reference" });
  expect(chirpError(spectrum, 64)).toBeLessThan(1e-14);
  spectrum.im[100] += 8e-6;
  expect(chirpError(spectrum, 64)).toBeCloseTo(1e-6, 12);
});

test("median", () => {
  expect([median([10, 2, 9]), median([4, 1, 30, 2])]).toEqual([9, 3]);
});
