import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "phasewright-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

const bench = (...args) => spawnSync(process.execPath, ["dist/cli.js", "bench", ...args], { encoding: "utf8" });

test("prints a table and writes JSON and SVG, and a backend that cannot run loses none of it", () => {
  const [json, svg] = [join(folder, "report.json"), join(folder, "report.svg")];
  const flags = ["--backend", "cpu", "gpu", "--adapter", "no such", "--max-degree", "200", "--threads", "1"];
  const { status, stdout, stderr } = bench(...flags, "-o", json, svg);
  expect(stderr).toMatch(/Not measured:\ngpu: no WebGPU adapter matches "no such"/);
  expect(status).toBe(4);

  const report = JSON.parse(readFileSync(json, "utf8"));
  expect(report).toMatchObject({ format: "phasewright-bench/1", threads: 1, adapter: null });
  const lines = stdout.split("\n").map((line) => line.split(/ {2,}/));
  expect(lines).toContainEqual([
    "backend",
    "case",
    "seconds",
    "F",
    "first call",
    "per second",
    "error",
    "memory",
    "host",
    "device",
  ]);
  const rows = lines.filter(([backend]) => backend === "cpu");
  expect(rows.map((cells) => cells[1])).toEqual(["FFT of 2^8 points", "degree 100", "degree 200", "2 x degree 100"]);
  report.rows.forEach((row, k) => {
    expect(Number(rows[k][3])).toBe(Number((row.seconds / report.unitSeconds).toPrecision(3)));
    expect(row.error).toBeLessThan(1e-12);
    expect(row.peakBytes).toBeGreaterThan(1e7);
  });
  const plot = readFileSync(svg, "utf8");
  expect(plot.match(/<circle /g)).toHaveLength(4);
  expect(plot).not.toContain("NaN");
});

test.each([
  [["-o", "report.csv"], /\.json, \.svg/],
  [["--max-degree", "1e15"], /--max-degree: .*limited/],
  [["--backend", "cpu", "--adapter", "any"], /--adapter does not apply/],
])("refuses %j before measuring", (args, message) => {
  expect(bench(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
