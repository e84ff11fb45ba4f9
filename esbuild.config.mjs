// Builds dist/: the library for Node and for browsers, the command, and the type declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";
import "./scripts/build-kernels.mjs";
import { buildPage } from "./scripts/build-page.mjs";
import { buildWithOneEagerChunk, compactShaders } from "./scripts/bundling.mjs";
import { writeNotices } from "./scripts/notices.mjs";

const shared = {
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".wgsl": "text", ".txt": "text", ".wasm": "base64" },
  logLevel: "warning",
};

/** Leaves out the modules whose import paths match, and imports them from `path`, which is relative to the output. */
const importedFrom = (path, filter) => ({
  name: `imported-from-${path}`,
  setup: (bundler) => bundler.onResolve({ filter }, () => ({ path, external: true })),
});
/** The same for the source files that match, by whatever relative path they are imported. */
const sourcesFrom = (path, pattern) => ({
  name: `sources-from-${path}`,
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, (found) =>
      pattern.test(relative(".", resolve(found.resolveDir, found.path)).replaceAll("\\", "/"))
        ? { path, external: true }
        : undefined,
    ),
});
const hdf5In = (folder) => importedFrom(`${folder}/hdf5.js`, /\/hdf5-library\.js$/);

/** Each module of the toolkit is an entry point of its own. */
const toolkit = Object.fromEntries(
  readdirSync("src/toolkit")
    .map((name) => [name, `src/toolkit/${name}/index.ts`])
    .filter(([, entry]) => existsSync(entry)),
);

rmSync("dist", { recursive: true, force: true });

// The HDF5 library is larger than all the rest, so every entry point loads the one copy that the page needs anyway.
await build({
  ...shared,
  platform: "browser",
  entryPoints: ["src/io/containers/hdf5-library.ts"],
  outfile: "dist/web/hdf5.js",
  // Its WebAssembly is a string, which escapes would make three times as long.
  charset: "utf8",
  minifyWhitespace: true,
});

// Built together, the entry points share their error classes and their default solver.
const library = {
  ...shared,
  platform: "node",
  entryPoints: { index: "src/index.ts", io: "src/io.ts", ...toolkit },
  plugins: [hdf5In("../web")],
  outdir: "dist",
  // Separate chunks keep the GPU engine and the rarer commands out of start-up.
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  external: ["webgpu"],
};
await buildWithOneEagerChunk(library, "src/index.ts");

// The command has chunks of its own: the library's must not carry the `require` that commander needs.
const command = {
  ...shared,
  platform: "node",
  entryPoints: { cli: "src/cli/main.ts" },
  outdir: "dist",
  splitting: true,
  chunkNames: "cli/[name]-[hash]",
  plugins: [hdf5In("../web")],
  // Parsing is a good part of start-up. Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  external: ["webgpu"],
  define: { VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
};
await buildWithOneEagerChunk(command, "src/cli/program.ts");
chmodSync("dist/cli.js", 0o755);

// The Python client's child process goes into the wheel, and not into the npm package.
rmSync("build/pipe", { recursive: true, force: true });
const pipe = {
  ...shared,
  platform: "node",
  entryPoints: ["src/cli/pipe/main.ts"],
  outdir: "build/pipe",
  splitting: true,
  external: ["webgpu"],
  plugins: [hdf5In(".")],
};
await buildWithOneEagerChunk(pipe, "src/cli/pipe/operations.ts");
copyFileSync("dist/web/hdf5.js", "build/pipe/hdf5.js");

await build({
  ...shared,
  platform: "browser",
  entryPoints: ["src/index.ts"],
  outfile: "dist/browser.js",
  plugins: [compactShaders],
  minify: true,
});

// browser.js stays one file, and phasewright/io takes the error classes and the solver from it.
await build({
  ...shared,
  platform: "browser",
  entryPoints: { index: "src/io.ts" },
  outdir: "dist/browser-io",
  splitting: true,
  minify: true,
  plugins: [hdf5In("../web"), sourcesFrom("../browser.js", /^src\/(errors|library\/index)\.js$/)],
});

await build({
  ...shared,
  platform: "browser",
  entryPoints: toolkit,
  outdir: "dist/browser-toolkit",
  splitting: true,
  minify: true,
  plugins: [compactShaders, sourcesFrom("../browser.js", /^src\/errors\.js$/)],
});

await buildPage({ ...shared, plugins: [hdf5In("."), compactShaders] });
writeNotices(["dist", "dist/web"]);

execFileSync(
  process.execPath,
  ["node_modules/typescript/bin/tsc", "--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"],
  { stdio: "inherit" },
);
