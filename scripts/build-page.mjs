// Builds the web page into dist/web/: static files that refer to each other by relative paths.
import { build } from "esbuild";

/** `shared` are the esbuild options of every bundle. */
export async function buildPage(shared) {
  // The readers of rarer file formats load when such a file is opened. `serve` reads no subfolder.
  const options = { ...shared, platform: "browser", outdir: "dist/web", splitting: true, minify: true };
  await build({
    ...options,
    entryPoints: {
      index: "src/web/index.html",
      icon: "src/web/icon.svg",
      style: "src/web/style.css",
      page: "src/web/main.ts",
      worker: "src/web/worker/main.ts",
    },
    loader: { ...shared.loader, ".html": "copy", ".svg": "copy" },
    chunkNames: "part-[hash]",
  });
  // Built with the rest, each module would cut the code of the first view into more files.
  await build({
    ...options,
    entryPoints: { "toolkit-worker": "src/web/toolkit/worker/main.ts" },
    chunkNames: "toolkit-[hash]",
  });
}
