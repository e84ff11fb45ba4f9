// Saved results, as the input of their own tool and of others.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { ByteStream } from "../../src/io/bytes.js";
import { QSP_SIZE } from "../../src/io/limits.js";
import { Scanner } from "../../src/io/text/scanner.js";
import { call } from "../../src/toolkit/call.js";
import { parametersFromFile, valueFromFile } from "../../src/toolkit/files/read.js";
import { SavedReader } from "../../src/toolkit/files/saved.js";
import { resultJson } from "../../src/toolkit/files/write.js";
import { MODULES } from "../../src/toolkit/modules.js";
import { readSettings } from "../../src/toolkit/parameter.js";
import { kdvSolitonsTool } from "../../src/toolkit/scattering/kdv-solitons/tool.js";
import { nftTool } from "../../src/toolkit/scattering/nft/tool.js";
import { exampleOf } from "../../src/toolkit/text.js";

const OPTIONS = { name: "" };
const LIST = { name: "b", kind: "complexList", most: 1e6 };
const fixture = (name) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url));
const settingsOf = (tool, given) => readSettings(tool.name, tool.parameters, given);
const saved = (tool, given, outputs = {}, missed = undefined) =>
  [...resultJson("m", tool, { error: 0, warnings: [], ...outputs }, settingsOf(tool, given), missed)].join("");

it("a result that an earlier release saved runs again, with null in it", async () => {
  const file = fixture("kdv-solitons");
  const { kappa, c2 } = JSON.parse(String(file));
  expect(c2).toContain(null);
  const again = await call(kdvSolitonsTool, await parametersFromFile(kdvSolitonsTool, file, OPTIONS));
  expect([...again.kappa]).toEqual(kappa.map((value) => expect.closeTo(value, 9)));
});

it("the outputs of one are input to others, unless it missed its tolerance", async () => {
  const b = (xi) => [expect.closeTo(-Math.sin(1.2 * Math.PI) / Math.cosh(Math.PI * xi), 9), expect.closeTo(0, 9)];
  expect(await valueFromFile(LIST, fixture("nft"), OPTIONS)).toEqual([-1, 0, 1].map(b));

  const missed = fixture("nft-missed");
  const inverse = { name: "inverse", parameters: [LIST], fromSaved: (matched) => matched };
  await expect(valueFromFile(LIST, missed, OPTIONS)).rejects.toThrow(/missed its tolerance/);
  await expect(parametersFromFile(inverse, missed, OPTIONS)).rejects.toThrow(/missed its tolerance/);
  expect(await parametersFromFile(nftTool, missed, OPTIONS)).toMatchObject({ q: "1.2*sech(t)", xi: [-1, 0, 1] });
});

const TOOLS = (await Promise.all(MODULES.map(({ load }) => load()))).flatMap(({ tools }) => tools);

it.each(TOOLS.map((tool) => [tool.name, tool]))("%s takes back the parameters that it saves", async (_, tool) => {
  const example = await exampleOf(tool);
  const text = saved(tool, example);
  const { unsaved = [] } = JSON.parse(text);
  const given = await parametersFromFile(tool, text, OPTIONS);
  for (const name of unsaved) given[name] = example[name];
  expect(saved(tool, given)).toBe(text);
});

it("a grid keeps its shape, and a callback is asked for and not left out", async () => {
  const force = { name: "force", kind: "function", variables: ["x"], most: 0, default: 0 };
  const tool = { name: "probe", parameters: [LIST, force] };
  const b = { re: [1, 2, 3, 4, 5, 6], im: [0, 1, 0, 1, 0, 1], shape: [2, 3] };
  const given = await parametersFromFile(tool, saved(tool, { b, force: Math.sin }), OPTIONS);
  expect(given.b).toEqual(b);
  expect(() => settingsOf(tool, given)).toThrow(/force must be given again/);
});

it("one that is too large to hold is read as it passes", async () => {
  const xi = Float64Array.from({ length: 1e5 }, (_, k) => Math.sin(k));
  const b = { re: xi.map((x) => (x > 0.99 ? Number.NaN : x)), im: xi };
  const text = saved(nftTool, { q: "sech(t)", interval: [0, 1], xi }, { a: b, b });
  const large = { chunks: [new TextEncoder().encode(text)], size: 2 ** 31 };
  expect(Float64Array.from((await parametersFromFile(nftTool, large, OPTIONS)).xi)).toEqual(xi);
  const { re, im } = settingsOf(
    { parameters: [{ ...LIST, gaps: true }] },
    {
      b: await valueFromFile({ ...LIST, gaps: true }, large, OPTIONS),
    },
  ).b;
  expect(re.every((value, k) => Object.is(value, b.re[k]) && im[k] === xi[k]) && re.length).toBe(xi.length);
  await expect(parametersFromFile(nftTool, text.slice(0, 1000), OPTIONS)).rejects.toThrow(/Line \d+: .*saved result/);
});

it("the reader agrees with JSON.parse", async () => {
  const check = async (value, indent) => {
    const text = JSON.stringify({ value }, null, indent).replace(/[^ -~\n]/g, "?");
    const scanner = new Scanner(new ByteStream(text, new Control({})), QSP_SIZE);
    expect(await new SavedReader(scanner, "", () => true).read()).toEqual(JSON.parse(text));
  };
  const runs = { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };
  await fc.assert(fc.asyncProperty(fc.jsonValue({ maxDepth: 5 }), fc.nat(2), check), runs);
});
