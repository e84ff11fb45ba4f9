// The page's worker loads the readers of containers, and the HDF5 library, only for such a file.
import { gzipSync } from "node:zlib";
import { test } from "vitest";
import { hdf5 } from "../io/archives.js";
import { expectSolved, usePage } from "./driver.js";

const open = await usePage({ webgpu: false });

test("HDF5 under gzip is solved", async () => {
  const data = Float64Array.of(0, 0.5, 0, 0.3);
  const buffer = gzipSync(await hdf5((file) => file.create_dataset({ name: "c", data })));
  const page = await open("");
  await page.setInputFiles("#file", { name: "c.h5.gz", mimeType: "application/gzip", buffer });
  await expectSolved(page, (x) => 0.5 * x + 0.3 * (4 * x ** 3 - 3 * x), "cpu");
});
