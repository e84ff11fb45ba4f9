// These tests are apart from `npm test` because they install from the registry, and build twice.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/install/*.install.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
});
