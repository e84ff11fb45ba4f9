// Builds dist/: the library for Node and for browsers, the command, and the type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import "./scripts/build-kernels.mjs";
import { buildPage } from "./scripts/build-page.mjs";
import { writeNotices } from "./scripts/notices.mjs";

const shared = {
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".wgsl": "text", ".txt": "text", ".wasm": "base64" },
  logLevel: "warning",
};

rmSync("dist", { recursive: true, force: true });

await build({
  ...shared,
  platform: "node",
  entryPoints: { index: "src/index.ts" },
  outdir: "dist",
  // Separate chunks keep the GPU engine and the rarer commands out of start-up.
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  external: ["webgpu"],
});

// The command has chunks of its own: the library's must not carry the `require` that commander needs.
await build({
  ...shared,
  platform: "node",
  entryPoints: { cli: "src/cli/main.ts" },
  outdir: "dist",
  splitting: true,
  chunkNames: "cli/[name]-[hash]",
  // Parsing is a good part of start-up. Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  external: ["webgpu"],
  define: { VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/cli.js", 0o755);

// The Python client's child process goes into the wheel, and not into the npm package.
rmSync("build/pipe", { recursive: true, force: true });
await build({
  ...shared,
  platform: "node",
  entryPoints: ["src/cli/pipe/main.ts"],
  outdir: "build/pipe",
  splitting: true,
  external: ["webgpu"],
});

await build({
  ...shared,
  platform: "browser",
  entryPoints: ["src/index.ts"],
  outfile: "dist/browser.js",
  minify: true,
});

await buildPage(shared);
writeNotices(["dist", "dist/web"]);

execFileSync(
  process.execPath,
  ["node_modules/typescript/bin/tsc", "--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"],
  { stdio: "inherit" },
);
