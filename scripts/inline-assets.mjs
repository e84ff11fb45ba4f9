// A plugin for Vitest.
import { readFileSync } from "node:fs";

/** Loads shaders and compiled kernels as esbuild.config.mjs does, so that tests can import from src/. */
export const inlineAssets = {
  name: "inline-assets",
  enforce: "pre",
  load(id) {
    const encoding = /\.(wgsl|txt)$/.test(id) ? "utf8" : id.endsWith(".wasm") ? "base64" : undefined;
    return encoding && `export default ${JSON.stringify(readFileSync(id, encoding))};`;
  },
};
