// The core pays nothing for the toolkit, and one module nothing for another. test/browser/ shows the same of the page.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { MODULES } from "../../src/toolkit/modules.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const asUrl = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
const HOOK = `import { writeSync } from "node:fs";
  export function load(url, context, next) { writeSync(2, "loaded " + url + "\\n"); return next(url, context); }`;
const REGISTER = asUrl(`import { register } from "node:module"; register(${JSON.stringify(asUrl(HOOK))});`);

/** Texts that survive minifying, by the part of the toolkit that holds them. */
const MARKS = { frame: ["The error could not be measured.", ...MODULES.map(({ summary }) => summary)] };
for (const { name, load } of MODULES) MARKS[name] = (await load()).tools.map(({ summary }) => summary);

const partsIn = (code) => Object.keys(MARKS).filter((part) => MARKS[part].some((mark) => code.includes(mark)));

function partsLoadedBy(...args) {
  const { status, stderr } = spawnSync(process.execPath, ["--import", REGISTER, ...args], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  const files = stderr.match(/(?<=^loaded )file:.*/gm);
  return partsIn(files.map((url) => readFileSync(new URL(url), "utf8")).join());
}

const importing = (code) => partsLoadedBy("--input-type=module", "-e", code);

it("the library loads none of it, even to solve", () => {
  expect(
    importing('import { solve, targets } from "phasewright"; await solve(await targets.cos({ tau: 9 }));'),
  ).toEqual([]);
  expect(partsIn(readFileSync(`${ROOT}/dist/browser.js`, "utf8"))).toEqual([]);
});

it("nor does `phasewright solve`", () => {
  expect(partsLoadedBy("dist/cli.js", "solve", "--target", "cos", "--tau", "9")).toEqual([]);
});

it.each(MODULES.map(({ name }) => name))("%s loads the frame and its own tools", (name) => {
  expect(importing(`import "phasewright/${name}";`)).toEqual(["frame", name]);
  expect(partsLoadedBy("dist/cli.js", name, "--help")).toEqual(["frame", name]);
});
