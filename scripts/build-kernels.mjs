// Builds what the cpu engine inlines: build/kernels.wasm from kernels/, and build/worker.txt, its threads' script.
import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

/** Decorators on functions are not TypeScript, so the sources keep them in comments, where the linter accepts them. */
function readFile(name) {
  try {
    return readFileSync(name, "utf8").replaceAll("// @inline", "@inline");
  } catch {
    return null; // The compiler probes for files that need not exist.
  }
}

const flags = [
  "--outFile build/kernels.wasm --optimizeLevel 3 --shrinkLevel 0 --noAssert --runtime stub --use abort=",
  "--enable simd,threads --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536",
].flatMap((line) => line.split(" "));

const { error } = await asc.main(["kernels/index.ts", ...flags, ...process.argv.slice(2)], {
  readFile,
  stderr: process.stderr,
});
if (error) throw error;

await build({
  entryPoints: ["src/engine/cpu/worker.ts"],
  outfile: "build/worker.txt",
  bundle: true,
  format: "iife",
  globalName: "thread",
  target: "es2022",
  minify: true,
  logLevel: "warning",
});
