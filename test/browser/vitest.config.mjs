// The browser tests drive what is built in dist/, so they need none of the other tests' set-up.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/browser/*.test.ts"], maxWorkers: 3, testTimeout: 300_000, hookTimeout: 120_000 },
});
