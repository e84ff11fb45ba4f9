// The commands that are made from the tools' declarations.
import { expect } from "vitest";
import { kebabCase } from "../../src/parameters/names.js";
import { MODULES } from "../../src/toolkit/modules.js";
import { test } from "../cli/command.js";

const TOOLS = [];
for (const { name, load } of MODULES)
  for (const tool of (await load()).tools) TOOLS.push([`${name} ${kebabCase(tool.name)}`, tool]);

test.for(TOOLS)("%s runs the example of its help, and saves it in every format", async ([name, tool], { shell }) => {
  const help = (await shell.run(`${name} --help`)).stdout;
  for (const parameter of tool.parameters) expect(help).toContain(kebabCase(parameter.name));
  const example = /^ {2}phasewright (.*)$/m.exec(help)[1];
  const { saved, error } = await shell.json(`${example} -o out.json -o out.csv -o out.npy`);
  expect(saved.toSorted()).toEqual(shell.files());
  expect(shell.read("picture.svg")).toMatch(/^<svg.*<\/svg>\n$/s);
  expect(shell.read("picture.svg")).not.toMatch(/NaN[ "]|undefined|Infinity/);
  expect(shell.read("out.csv").split("\n").length).toBeGreaterThan(2);

  const result = JSON.parse(shell.read("out.json"));
  const declared = [...tool.outputs.map((output) => output.name), "format", "module", "tool", "parameters", "unsaved"];
  const common = ["error", "warnings", ...(tool.onEngines ? ["backend", "reason"] : [])];
  expect([...declared, ...common]).toEqual(expect.arrayContaining(Object.keys(result)));
  expect(result).toMatchObject({ error, warnings: [] });
  for (const output of tool.outputs) if (!output.optional) expect(result).toHaveProperty(output.name);
});

const NFT = "scattering nft";
const SECH = `${NFT} --q 1.2*sech(t) --interval -32:32`;

test("a signal's file, and the result saved from it, give the same spectrum", async ({ shell }) => {
  const rows = Array.from({ length: 513 }, (_, k) => k / 8 - 32).map((t) => `${t};${1.2 / Math.cosh(t)}`);
  shell.write("pulse.csv", `Time (ps);Field\r\n${rows.join("\r\n").replaceAll(".", ",")}`);
  await shell.json(`${NFT} pulse.csv --xi -1:1:3 -o first.json`);
  const again = await shell.json(`${NFT} first.json`);
  expect(again).toEqual(JSON.parse(shell.read("first.json")));
  expect(again.boundStates).toEqual([[expect.closeTo(0, 10), expect.closeTo(0.7, 10)]]);
});

test("a miss ends with status 3, and goes beside the file that was named", async ({ shell }) => {
  const { status, stdout, stderr } = await shell.run(`${SECH} --xi 1 --tolerance 1e-18 -o out.json`);
  expect({ status, stdout }, stderr).toEqual({ status: 3, stdout: "" });
  expect(shell.files()).toEqual(["out.best.json"]);
  expect(JSON.parse(shell.read("out.best.json")).missed).toMatch(/the tolerance is 1e-18/);
  expect(await shell.refusal(`${NFT} --q out.best.json:b --interval 0:1`)).toMatch(/missed its tolerance/);
});

test("bad input is refused by its flag, and no input is overwritten", async ({ shell }) => {
  shell.write("xi.csv", "1\n2\n");
  expect(await shell.refusal(`${SECH} --xi xi.csv -o xi.csv`)).toMatch(/also the input/);
  expect(await shell.refusal(`${SECH} --xi missing.csv`)).toMatch(/--xi: Cannot read missing.csv/);
  expect(await shell.refusal(`${SECH} --xi 0:1:1e9`)).toMatch(/--xi has 1000000000 entries/);
  expect(await shell.refusal(`${NFT} --q sech(u) --interval 0:1`)).toMatch(/--q cannot be read/);
  expect(await shell.refusal(`${SECH} -o out.pdf`)).toMatch(/\.json, \.csv, \.npy, \.svg/);
  expect(await shell.refusal("scattering kdv-solitons --example --backend gpu")).toMatch(/unknown option/);
  expect(shell.files()).toEqual(["xi.csv"]);
});
