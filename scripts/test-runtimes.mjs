// `npm run test:runtimes [-- VITEST_ARGUMENT...]`: installs other runtimes in build/runtimes, and tests the built package
// on them. The cases are in test/runtimes/.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const { platform, arch } = process;
if (platform !== "linux" || !["x64", "arm64"].includes(arch)) {
  console.error("The tests of other runtimes need Linux on x86-64 or arm64.");
  process.exit(1);
}

/** The packages that hold the binaries themselves, and so need no install script. */
const RUNTIMES = {
  NODE: { name: `node-linux-${arch}`, version: "26.10.0", binary: "bin/node" },
  DENO: { name: `@deno/linux-${arch}-glibc`, version: "2.9.6", binary: "deno" },
  BUN: { name: `@oven/bun-linux-${arch === "x64" ? "x64-baseline" : "aarch64"}`, version: "1.4.4", binary: "bin/bun" },
};

await import("./setup.mjs");

const folder = resolve("build/runtimes");
const dependencies = Object.fromEntries(Object.values(RUNTIMES).map(({ name, version }) => [name, version]));
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, dependencies }));
const flags = ["--prefix", folder, "--ignore-scripts", "--no-bin-links", "--prefer-offline", "--no-audit", "--no-fund"];
execFileSync("npm", ["install", ...flags], { stdio: "inherit" });

const env = { ...process.env };
for (const [key, { name, binary }] of Object.entries(RUNTIMES)) {
  env[`PHASEWRIGHT_TEST_${key}`] = join(folder, "node_modules", name, binary);
}
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/runtimes/vitest.config.mjs"];
process.exit(spawnSync(process.execPath, [...vitest, ...process.argv.slice(2)], { stdio: "inherit", env }).status ?? 1);
