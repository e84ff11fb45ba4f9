// The page in a browser that has WebGPU.
import { expect, test } from "vitest";
import { expectSolved, runBenchmark, usePage } from "./driver.js";

const open = await usePage({ webgpu: true });

test("a link solves on the adapter", async () => {
  const page = await open("?target=cos&tau=100&backend=gpu");
  const { stats } = await expectSolved(page, (x) => Math.cos(100 * x), "gpu");
  expect(stats.gpu.dispatches).toBeGreaterThan(0);
  expect(await page.textContent("#adapter")).toContain(stats.gpu.adapter);
});

test("the benchmark sets the adapter beside the CPU, and exports its figures", async () => {
  const page = await open();
  const { rows, adapter, skipped } = await runBenchmark(page);
  expect(skipped).toEqual([]);
  expect(new Set(rows.map(({ backend }) => backend))).toEqual(new Set(["cpu", "hybrid", "gpu"]));
  for (const row of rows) expect(row.error).toBeLessThan(1e-11);
  const shown = await page.textContent("#benchmark-report");
  expect(shown).toContain(adapter.name);
  expect(shown.includes("not a GPU's times")).toBe(adapter.software);
  expect(await page.locator("#benchmark-report td:not(:empty)").count()).toBe(rows.length);
});
