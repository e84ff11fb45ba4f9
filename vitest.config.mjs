import { defineConfig } from "vitest/config";
import { inlineAssets } from "./scripts/inline-assets.mjs";
import { softwareGpuEnvironment } from "./scripts/software-gpu.mjs";

// The loader reads LD_LIBRARY_PATH when a process starts, so it is set here, before the test processes are forked.
Object.assign(process.env, softwareGpuEnvironment());

export default defineConfig(({ mode }) => ({
  plugins: [inlineAssets],
  test: {
    include: ["test/**/*.test.ts"],
    // These have their own scripts: the first need a Chromium, and the others take minutes.
    exclude: [
      "test/browser/**",
      ...(mode === "large" ? [] : ["test/large/**"]),
      ...(mode === "toolkit" ? [] : ["test/toolkit/*/**/*.test.ts"]),
    ],
    // Dawn does not survive in worker threads.
    pool: "forks",
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
