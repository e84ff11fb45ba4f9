// `node bench/run.mjs --help`: builds the project and the benchmarks of this folder, and runs them.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
await import("../scripts/setup.mjs");
const { build } = await import("esbuild");
const { softwareGpuEnvironment } = await import("../scripts/software-gpu.mjs");

const shared = {
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".wgsl": "text", ".txt": "text", ".wasm": "base64" },
  outdir: "build/bench",
  logLevel: "warning",
};
await build({
  ...shared,
  platform: "node",
  entryPoints: ["bench/main.ts"],
  external: ["webgpu", "commander", "playwright-core"],
});
await build({ ...shared, platform: "browser", entryPoints: ["bench/gpujs-page.js"] });

const env = { ...process.env, ...softwareGpuEnvironment() };
const { status } = spawnSync(process.execPath, ["build/bench/main.js", ...process.argv.slice(2)], {
  stdio: "inherit",
  env,
});
process.exitCode = status ?? 1;
