// What keeps the bundles small and quick to start.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

/** Loads shaders without their comments and layout. */
export const compactShaders = {
  name: "compact-shaders",
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.wgsl$/ }, ({ path }) => ({
      loader: "text",
      contents: readFileSync(path, "utf8")
        .replace(/\/\/.*/g, "")
        .replace(/\s+/g, " ")
        .replace(/ ?([,:;{}()]) ?/g, "$1")
        .replace(/(\w) ([=*+]|[-+*]=) /g, "$1$2"),
    })),
};

/**
 * Builds with splitting, but puts all that `root` imports statically in one chunk. esbuild would cut that code by which
 * lazy modules share it, and Node pays about a millisecond for each file. So every lazy module and other entry
 * point imports all of `root`. `root` must not await at its top level.
 */
export async function buildWithOneEagerChunk(options, root) {
  const { metafile } = await build({ ...options, write: false, metafile: true });
  const importsOf = (file, kind) =>
    metafile.inputs[file].imports.filter((each) => each.kind === kind && !each.external).map(({ path }) => path);
  const eager = new Set([root]);
  for (const file of eager) for (const next of importsOf(file, "import-statement")) eager.add(next);
  const lazy = Object.keys(metafile.inputs)
    .flatMap((file) => importsOf(file, "dynamic-import"))
    .concat(Object.values(options.entryPoints))
    .filter((file) => !eager.has(file) && file.endsWith(".ts"))
    .map((file) => resolve(file));
  const importRoot = {
    name: "import-root",
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!lazy.includes(path)) return undefined;
        return { loader: "ts", contents: `${readFileSync(path, "utf8")}import ${JSON.stringify(resolve(root))};` };
      }),
  };
  await build({ ...options, plugins: [...options.plugins, importRoot] });
}
