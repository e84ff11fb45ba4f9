// Our GPU FFT beside one written for gpu.js, in headless Chromium, where both can use the same device.
import { execSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { figure } from "../src/bench/format.js";
import type { AdapterInfo } from "../src/engine/gpu/index.js";
import { type Findings, note, provenance, table } from "./findings.js";

const GPU_JS = "bench/node_modules/gpu.js";
const SCRIPTS: Record<string, string> = {
  "/gpu.js": `${GPU_JS}/dist/gpu-browser.min.js`,
  "/page.js": "build/bench/gpujs-page.js",
};
const PAGE =
  '<!doctype html><meta charset="utf-8"><script src="/gpu.js"></script><script type="module" src="/page.js"></script>';

const CONTENDERS = { ours: "phasewright, WebGPU", webgpu: "gpu.js, WebGPU", webgl2: "gpu.js, WebGL 2" };

export async function gpujs({ chromium: executablePath, bits }: { chromium: string; bits: number }): Promise<Findings> {
  // Only its browser bundle is used, so its native module need not build.
  if (!existsSync(GPU_JS)) {
    execSync("npm install --ignore-scripts --omit=optional --no-package-lock", {
      cwd: "bench",
      stdio: ["ignore", 2, 2],
    });
  }
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: ["--enable-unsafe-webgpu", "--enable-gpu"] });
  const server = createServer(({ url = "" }, response) => {
    const isScript = Object.hasOwn(SCRIPTS, url);
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? readFileSync(SCRIPTS[url]) : PAGE);
  }).listen(0, "127.0.0.1");
  try {
    await once(server, "listening");
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    const { webgpu, webgl } = await page.evaluate<{ webgpu?: AdapterInfo; webgl: string }>("adapters()");
    const rows: string[][] = [];
    for (const [mode, label] of Object.entries(CONTENDERS)) {
      note(label);
      const cells = await page.evaluate<{ seconds: number; error: number }>(`measure("${mode}", ${2 ** bits})`).then(
        ({ seconds, error }) => [figure(seconds), error.toExponential(1), (-Math.log10(error)).toFixed(1)],
        (failure: Error) => [`failed: ${failure.message.split("\n")[0]}`],
      );
      rows.push([label, ...cells]);
    }
    const { version } = JSON.parse(readFileSync(`${GPU_JS}/package.json`, "utf8"));
    const caveat = webgpu?.software ? " **The adapter is a software one: these are not a GPU's times.**" : "";
    const where = `gpu.js ${version} in Chromium ${browser.version()}. WebGPU: ${webgpu?.name ?? "none"}. WebGL: ${webgl}.`;
    const results = table([`FFT of 2^${bits} points`, "seconds", "error", "digits"], rows);
    return { blocks: {}, verdicts: `${results}\n\n${provenance()} ${where}${caveat}` };
  } finally {
    server.close();
    await browser.close();
  }
}
