// Containers on the page, under the Content-Security-Policy of `serve`.
import { statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { hdf5, mat, matArray, xlsx, zip } from "../io/archives.js";
import { npy } from "../io/samples.js";
import { qspError } from "../support/oracle.js";
import { field, messageBeside, press, savedResult, settled, usePage } from "./driver.js";

const open = await usePage({ webgpu: false });

const [LIST, OTHER] = [Float64Array.of(0, 0.5, 0, -0.25), Float64Array.of(0.1, 0, 0.3)];
const asNpy = (list) => npy("<f8", `${list.length},`, list);

const choose = (page, name, bytes) =>
  page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) });

async function expectSolvedFor(page, name, list) {
  expect(await settled(page), name).toBe("verified");
  expect(await page.textContent("#status")).toContain(name);
  expect(qspError((await savedResult(page)).phases, list)).toBeLessThan(1e-14);
}

test("each kind of container solves, and its reader is loaded only then", async () => {
  const page = await open("?coefficients=");
  const loaded = [];
  page.context().on("request", (request) => loaded.push(new URL(request.url()).pathname));
  await page.goto(new URL("/", page.url()).href);
  await page.locator('#charts[aria-busy="false"]').waitFor();
  const firstView = new Set(loaded);
  expect(firstView).toContain("/worker.js");
  const scripts = [...firstView].filter((path) => path.endsWith(".js"));
  expect(scripts.reduce((bytes, path) => bytes + statSync(`dist/web${path}`).size, 0)).toBeLessThan(600_000);

  const files = {
    "c.txt.gz": gzipSync(LIST.join("\n")),
    "c.npz": zip({ "c.npy": asNpy(LIST) }),
    "c.xlsx": xlsx({ Fit: Array.from(LIST, (value) => [value]) }),
    "c.mat": mat([matArray("c", [1, 4], LIST)]),
    "c.h5": await hdf5((file) => file.create_dataset({ name: "c", data: LIST, chunks: [3], compression: "gzip" })),
  };
  for (const [name, bytes] of Object.entries(files)) {
    expect(loaded).not.toContain("/hdf5.js");
    await choose(page, name, bytes);
    await expectSolvedFor(page, name, LIST);
    expect(await field(page, "key").isVisible()).toBe(false);
    expect(loaded.some((path) => path.startsWith("/part-") && !firstView.has(path))).toBe(true);
  }
  expect(loaded).toContain("/hdf5.js");
});

test("a file with several lists asks for a key, which the next file does not inherit", async () => {
  const page = await open("?coefficients=");
  const bytes = zip({ "odd.npy": asNpy(LIST), "<b>even.npy": asNpy(OTHER) });
  await choose(page, "two.npz", bytes);
  expect(await messageBeside(page, "key")).toMatch(/odd.*<b>even|<b>even.*odd/s);
  await field(page, "key").fill("<b>even");
  await press(page, "Solve");
  await expectSolvedFor(page, "two.npz", OTHER);

  await choose(page, "plain.txt", LIST.join(" "));
  await expectSolvedFor(page, "plain.txt", LIST);
  expect(await field(page, "key").isVisible()).toBe(false);
  await choose(page, "cut.npz", bytes.subarray(0, 100));
  expect(await messageBeside(page, "coefficients")).toMatch(/cut/);
});
