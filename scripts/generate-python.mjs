// `npm run generate:python`: writes the Python client's module for each module of the toolkit.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import "./build-kernels.mjs";
import { FOLDER, pythonFiles } from "./python-modules.mjs";

const outfile = resolve("build/toolkit-modules.mjs");
await build({
  entryPoints: ["src/toolkit/modules.ts"],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  loader: { ".wgsl": "text", ".txt": "text", ".wasm": "base64" },
  logLevel: "warning",
});
const { MODULES } = await import(pathToFileURL(outfile));

for (const [name, text] of Object.entries(await pythonFiles(MODULES))) {
  writeFileSync(`${FOLDER}/${name}`, text);
  console.log(`${FOLDER}/${name}`);
}
