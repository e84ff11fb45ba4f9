// Builds the web page into dist/web/: static files that refer to each other by relative paths.
import { build } from "esbuild";

/** `shared` are the esbuild options of every bundle. */
export function buildPage(shared) {
  return build({
    ...shared,
    platform: "browser",
    entryPoints: {
      index: "src/web/index.html",
      icon: "src/web/icon.svg",
      style: "src/web/style.css",
      page: "src/web/main.ts",
      worker: "src/web/worker/main.ts",
    },
    loader: { ...shared.loader, ".html": "copy", ".svg": "copy" },
    outdir: "dist/web",
    // The readers of rarer file formats load when such a file is opened. `serve` reads no subfolder.
    splitting: true,
    chunkNames: "part-[hash]",
    minify: true,
  });
}
