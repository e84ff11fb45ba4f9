// The Touchstone reader, and the other files of reflectometry and impedanceProfile.
// For a long run: FUZZ_RUNS=200000 npx vitest run touchstone
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Control } from "../../../src/control.js";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { figureSvg } from "../../../src/plot/svg.js";
import { attempt } from "../../../src/toolkit/call.js";
import { parametersFromFile } from "../../../src/toolkit/files/read.js";
import { resultJson } from "../../../src/toolkit/files/write.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { impedanceProfileTool } from "../../../src/toolkit/scattering/impedance-profile/tool.js";
import { readTouchstone } from "../../../src/toolkit/scattering/impedance-profile/touchstone.js";
import { impedanceProfile } from "../../../src/toolkit/scattering/index.js";
import { reflectometryTool } from "../../../src/toolkit/scattering/reflectometry/tool.js";
import { exampleOf } from "../../../src/toolkit/text.js";
import { maxDifference } from "../../support/random.js";
import { bump, errorAtMiddles, FIVE_SECTIONS, s11Of } from "./lines.js";

const SEEDED = { seed: Number(process.env.FUZZ_SEED ?? 8), numRuns: Number(process.env.FUZZ_RUNS ?? 600) };
const read = (text) => readTouchstone(text, new Control());
const others = (pairs) => " 0.9 0.1".repeat(pairs);

// Each holds S11 = 0.5i at 1 GHz and -0.5 at 2 GHz.
const FILES = {
  plain: "# GHz S RI R 50\n1 0 0.5\n2 -0.5 0\n",
  "no option line or last newline": "1 0.5 90\n2 .5 -180",
  "BOM, CRLF, tabs and any order": "\ufeff! a # [b]\r\n#r 50\tri mhz s\r\n\t1000\t0\t+.5\r\n\r\n2E3\t-5e-1\t0\r\n\x1a",
  "CR, and comments anywhere": "# Hz DB ! R 75\r1e9 -6.020599913279624 90 ! 3 4\r!\r2D9 -6.020599913279624 180!x\r",
  "decimal commas": "# GHz S RI R 50,0\n1,0 0 0,5\n2,0;-0,5;0,0\n",
  "commas between numbers": "# GHz S RI R50\n1,0,0.5\n2, \u22120.5, 0\n",
  "a repeated option line": "# GHz S RI R 50\n1 0 0.5\n# ghz s ri\n2 -0.5 0\n",
  "two ports and noise": `# RI\n1 0 0.5${others(3)}\n2 -0.5 0${others(3)}\n! noise\n2 0.7 0.6 69 0.38\n18 2.7 0.4 -33 0.4\n`,
  "two ports, wrapped": `# RI\n1 0 0.5${others(1)}\n${others(2)}\n2\n-0.5 0${others(3)}\n`,
  "three ports": `# RI\n1 0 0.5${others(2)}\n${others(3)}\n${others(3)}\n2 -0.5 0${others(2)}\n${others(3)}\n${others(3)}\n`,
  "four ports": `# RI R 50 75 75 75\n1 0 0.5${others(3)}${`\n${others(4)}`.repeat(3)}\n2 -0.5 0${others(15)}\n`,
  "normalised Z": "# Z RI\n1 0.6 0.8\n2 0.3333333333333333 0\n",
  "normalised Y": "# Y RI\n1 0.6 -0.8\n2 3 0\n",
  "version 2, in ohms":
    "[Version] 2.0\n# Z RI R 50\n[Number of Ports] 1\n[Network Data]\n1 30 40\n2 16.666666666666668 0\n",
  "version 2, in siemens": "[Version] 2.1\n# Y RI\n[Number of Ports] 1\n1 0.012 -0.016\n2 0.06 0\n[End]\nmore",
  "version 2, with every keyword":
    "[version] 2.0\n# RI R 75\n[NUMBER OF PORTS] 2\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 2\n" +
    "[Number of Noise Frequencies] 1\n[Reference]\n50 ! port 1\n25\n[Matrix Format] Lower\n[Begin Information]\n[x] 1\nwords\n" +
    `[End Information]\n[Network Data]\n1 0\n0.5${others(2)}\n2 -0.5 0${others(2)}\n[Noise Data]\n4 1 1 1 1\n[End]\n`,
};

it.each(Object.entries(FILES))("reads %s", async (_, text) => {
  const { frequencies, s11, reference } = await read(text);
  expect([...frequencies, reference]).toEqual([1e9, 2e9, 50]);
  expect(maxDifference([...s11.re, ...s11.im], [0, -0.5, 0.5, 0])).toBeLessThan(1e-15);
});

it.each([1, 2, 3])("counts %i ports in a file longer than the part that is surveyed", async (ports) => {
  const text = Array.from({ length: 11000 }, (_, k) => `${k} 0.25 0${others(ports ** 2 - 1)}`).join("\n");
  expect((await read(text)).s11.re).toEqual(new Float64Array(11000).fill(0.25));
});

it.each([
  ["line.s1p", /Line 1 .*"line.s1p" is not a finite number/],
  ["! nothing\n# GHz\n", /no rows of data/],
  ["# GHz S RI R\n", /Line 1 .*R must be followed/],
  [`#r${" ".repeat(5e5)}x`, /R must be followed/],
  ["# GHz S RI R -50\n", /positive/],
  ["\n# GHz MHz\n", /Line 2 .*unit twice/],
  ["# made by me\n", /"made" is no option/],
  ["# GHz\n# MHz\n", /Line 2 .*contradicts/],
  ["1 0 0\n# MHz\n", /Line 2 .*before the data/],
  ["1 0 0\n2 0\n3 0 0\n4 0 0\n", /Line 2 .*has 2 numbers, and one of a 1-port has 3/],
  ["1 0 0\n2 0 0 0\n", /Line 2 .*has 4 numbers/],
  ["1 0 0 0 0\n2 0 0 0 0\n", /Line 1 .*there are 5 numbers/],
  [`1${others(4)}\n2${others(2)}`, /Line 2 .*cut off/],
  [`2${others(4)}\n1${others(4)}`, /Line 2 .*falls from 2 to 1/],
  [`2${others(4)}\n1${others(2)}\n3${others(4)}`, /Line 3 .*among noise/],
  ["-1 0 0\n", /negative/],
  ["1 nan 0\n", /"nan" is not a finite/],
  ["1 0x10 1e999\n", /"0x10" is not a finite/],
  ["1,000 0.5 0\n", /Line 1 .*points and commas/],
  ["1 0,5 0\n2 0.5 0\n", /Line 2 .*points and commas/],
  ["1,,0.5,0\n", /missing/],
  [`!\n# Z\n1${others(4)}`, /Line 2 .*Z parameters of a 2-port/],
  ["# H\n1 0 0", /H parameters/],
  ["# DB\n1 9999 0", /no finite S11/],
  ["[Version] 3.0\n", /not known/],
  ["[Number of Ports] 1e9\n", /from 1 to 64/],
  ["[Number of Ports] 2\n[Reference] 50\n[Network Data]\n", /Line 3 .*fewer resistances/],
  ["[Mixed-Mode Order] D1,2 C1,2\n", /mixed-mode/],
  ["[Number of Frequencies] 3\n1 0 0\n", /Line 1 .*announces 3/],
  ["[Colour] red\n", /not a keyword/],
  ["# GHz S MA\n1 0 0\n! Port Impedance48.2 -0.1\n", /Line 3 .*48.2 ohms/],
  [`!\n${"1 ".repeat(2 ** 19)}`, /Line 2 .*limit/],
])("refuses with the line: %#", async (text, message) => {
  const error = await read(text).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter: "touchstone", message: expect.stringMatching(message) });
});

const frequencies = spaced(2e7, 1e10, 500);
const { re, im } = s11Of(FIVE_SECTIONS, frequencies, { source: 75 });
const rows = (unit, gap) => Array.from(frequencies, (f, k) => [f / unit, re[k], im[k]].join(gap)).join("\n");

describe("fuzzing", () => {
  const pieces = [
    ..."#![]\n\r\t ,.;-+e0159RSZ\0",
    "GHz",
    "DB",
    "-inf",
    "1e308",
    "1 0 0\n",
    "[Reference]",
    "[End]",
    "[Number of Ports] 2\n",
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom("", ...pieces)), { maxLength: 5 });
  const damaged = (text, changes) =>
    changes.reduce(
      (all, [at, cut, piece]) => all.slice(0, at % (all.length + 1)) + piece + all.slice((at % (all.length + 1)) + cut),
      text,
    );

  it("gives finite numbers or an InputError for any damaged file", { timeout: 0 }, async () => {
    const property = fc.asyncProperty(fc.constantFrom(...Object.values(FILES)), edits, async (text, changes) => {
      const found = await read(damaged(text, changes)).catch((caught) => caught);
      if (found instanceof InputError) return;
      expect([...found.frequencies, ...found.s11.re, ...found.s11.im, found.reference].every(Number.isFinite)).toBe(
        true,
      );
      expect(found.s11.im.length).toBe(found.frequencies.length);
    });
    await fc.assert(property, SEEDED);
  });

  it("gives a profile or a typed error for any damaged sweep", { timeout: 0 }, async () => {
    const text = `# MHz S RI R 50\n${Array.from({ length: 100 }, (_, k) => `${k + 1} 0.1 0`).join("\n")}`;
    const property = fc.asyncProperty(edits, async (changes) => {
      const found = await impedanceProfile({ touchstone: damaged(text, changes) }).catch((caught) => caught);
      if (found instanceof InputError || found instanceof ToleranceError) return;
      expect(found.impedance.every((ohms) => ohms > 0 && ohms < Infinity)).toBe(true);
    });
    await fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns / 4 });
  });

  it("finds S11 among any number of ports, wrapped at any number of pairs", { timeout: 0 }, async () => {
    const entry = fc.double({ min: -1, max: 1, noNaN: true });
    const sweeps = fc.array(fc.tuple(entry, entry), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 7 }),
      fc.integer({ min: 1, max: 9 }),
      sweeps,
      async (ports, width, pairs) => {
        const row = (pair, k) =>
          Array.from({ length: ports ** 2 }, (_, j) =>
            j === 0 ? `${k} ${pair.join(" ")}` : `${j % width ? " " : "\n"}0.5 1`,
          ).join("");
        const { s11 } = await read(`# RI\n${pairs.map(row).join("\n")}`);
        expect(
          maxDifference(
            [...s11.re, ...s11.im],
            [0, 1].flatMap((part) => pairs.map((pair) => pair[part])),
          ),
        ).toBe(0);
      },
    );
    await fc.assert(property, SEEDED);
  });
});

describe("files", () => {
  const fromFile = (tool, text, name = "") => parametersFromFile(tool, new TextEncoder().encode(text), { name });

  it.each([
    ["Touchstone with no name", `# GHz S RI R 75\n${rows(1e9, " ")}`, {}],
    ["a table in MHz", `Freq (MHz),re,im\n${rows(1e6, ",")}`, { source: 75 }],
    ["a table after a comment", `# s parameters\nfrequency,re,im\n${rows(1, ",")}`, { source: 75 }],
  ])("gives five sections from %s", async (_, text, more) => {
    const found = await impedanceProfile({ ...(await fromFile(impedanceProfileTool, text)), ...more });
    expect(errorAtMiddles(found, FIVE_SECTIONS)).toBeLessThan(2e-3);
  });

  it("says when source overrides the file's reference, and when the option line is missing", async () => {
    const { warnings } = await impedanceProfile({ touchstone: `# GHz S RI R 75\n${rows(1e9, " ")}`, source: 50 });
    expect(warnings[0]).toMatch(/not renormalised/);
    const touchstone = Array.from(frequencies, (f) => `${f} 0 0`).join("\n");
    expect((await impedanceProfile({ touchstone })).warnings).toEqual([expect.stringContaining("no option line")]);
  });

  it.each([
    ["time", 2],
    ["Time (ns)", 2e-9],
    ["t_ps", 2e-12],
    ["time/µs", 2e-6],
    ["time in milliseconds", 2e-3],
  ])("heeds the unit in %s", async (header, step) => {
    const text = `${header},v\n0,0\n2,0.5\n4,0.25\n`;
    const values = Float64Array.of(0, 0.5, 0.25);
    expect(await fromFile(impedanceProfileTool, text)).toEqual({ reflected: values, step });
    expect(await fromFile(reflectometryTool, text)).toEqual({ pulse: values, count: 3, step });
  });

  it.each(["distance (m),v", "frequency,db", "time (min),v", "time (1e-9 s),v", "delay,v"])(
    "refuses the header %s",
    async (header) => {
      await expect(fromFile(impedanceProfileTool, `${header}\n0,0\n2,0.5\n4,0.25\n`)).rejects.toThrow(
        /not a time in a known unit/,
      );
    },
  );

  it("inverts a saved result of reflectometry", async () => {
    const layers = [{ length: 0.01, permittivity: "2 + 6*exp(-((z - 5e-3)/1e-3)^2)" }];
    const save = async (pulse) => {
      const { result, settings } = await attempt(reflectometryTool, { layers, pulse, step: 0.25e-12, count: 900 });
      return [...resultJson("scattering", reflectometryTool, result, settings)].join("");
    };
    const given = await fromFile(impedanceProfileTool, await save("exp(-((t - 20e-12)/3e-12)^2)"));
    const { depth, permittivity } = await impedanceProfile({ ...given, riseTime: 1e-12 });
    expect(
      maxDifference(
        permittivity,
        depth.map((z) => 2 * bump(z)),
      ),
    ).toBeLessThan(0.01);
    const byCallback = await save((t) => Math.exp(-(((t - 20e-12) / 3e-12) ** 2)));
    await expect(fromFile(impedanceProfileTool, byCallback)).rejects.toThrow(/lacks its pulse/);
  });

  it.each([reflectometryTool, impedanceProfileTool])("tabulates and draws the example of $name", async (tool) => {
    const { result, settings, miss } = await attempt(tool, await exampleOf(tool));
    expect([miss, result.warnings]).toEqual([undefined, []]);
    for (const { columns } of tool.tables(result, settings)) {
      expect(new Set(columns.map(({ values }) => values.re.length)).size).toBe(1);
    }
    expect(figureSvg(await tool.figure(result, settings))).not.toMatch(/NaN|Infinity/);
  });
});
