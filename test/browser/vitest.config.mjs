// The browser tests drive what is built in dist/, and read from src/ only what the tools declare.
import { defineConfig } from "vitest/config";
import { inlineAssets } from "../../scripts/inline-assets.mjs";

export default defineConfig({
  plugins: [inlineAssets],
  test: { include: ["test/browser/*.test.ts"], maxWorkers: 3, testTimeout: 300_000, hookTimeout: 120_000 },
});
