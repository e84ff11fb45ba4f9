// What a visitor does on the page, and what they should then see.
import { readFileSync } from "node:fs";
import { afterAll, expect } from "vitest";
import { qspResponse, somePoints } from "../support/oracle.js";
import { launch, serve, visit } from "./support.js";

/** Gives a function that opens the page, with a browser and a server that last as long as the test file. */
export async function usePage(settings) {
  const browser = await launch(settings);
  const server = await serve();
  afterAll(async () => {
    server.child.kill();
    await browser.close();
  });
  return (query = "", options = {}, url = server.url) => visit(browser, url + query, options);
}

/** Waits until the page is no longer solving, and gives its state. */
export function settled(page) {
  return page.locator('#result[data-state]:not([data-state="running"])').getAttribute("data-state");
}

export async function downloadBy(page, buttonName) {
  const button = page.getByRole("button", { name: buttonName, exact: true });
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const field = (page, flag) => page.getByLabel(flag, { exact: true });
export const savedResult = async (page) => JSON.parse((await downloadBy(page, "JSON")).bytes);

/** The downloaded phases give `f` by the independent check, and the page shows their error and backend. */
export async function expectSolved(page, f, backend, epsilon = 2e-12) {
  expect(await settled(page), await page.textContent("#status")).toBe("verified");
  const result = await savedResult(page);
  const points = somePoints(8);
  const errors = qspResponse(result.phases, points).map((value, j) => Math.abs(value - result.scale * f(points[j])));
  expect(Math.max(...errors)).toBeLessThan(epsilon);
  expect(Number(await page.textContent("#error")) / result.error).toBeCloseTo(1, 1);
  expect(await page.textContent("#backend")).toBe(backend);
  return result;
}

export async function expectNoResult(page) {
  expect(await page.textContent("#error")).toBe("");
  expect(await page.textContent("#backend")).toBe("");
  for (const button of await page.locator(".exports button").all()) expect(await button.isDisabled()).toBe(true);
}

export async function messageBeside(page, flag) {
  expect(await settled(page)).toBe("failed");
  expect(await field(page, flag).getAttribute("aria-invalid")).toBe("true");
  await expectNoResult(page);
  return page.textContent(`#field-${flag}-message`);
}

export async function runBenchmark(page) {
  await page.getByRole("link", { name: "Benchmark" }).click();
  await field(page, "max-degree").selectOption("100");
  await press(page, "Run benchmark");
  return JSON.parse((await downloadBy(page, "Export JSON")).bytes);
}
