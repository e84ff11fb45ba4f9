// The page in a browser that has no WebGPU.
import { expect, test } from "vitest";
import { qspError } from "../support/oracle.js";
import {
  downloadBy,
  expectNoResult,
  expectSolved,
  field,
  messageBeside,
  press,
  runBenchmark,
  savedResult,
  settled,
  usePage,
} from "./driver.js";
import { hostFolder } from "./support.js";

const open = await usePage({ webgpu: false });

test("a link solves on the CPU, and a named GPU is refused", async () => {
  const page = await open("?target=cos&tau=100&backend=auto");
  await expectSolved(page, (x) => Math.cos(100 * x), "cpu");
  await field(page, "backend").selectOption("gpu");
  await press(page, "Solve");
  expect(await messageBeside(page, "backend")).toMatch(/WebGPU/);
});

test("it opens on a solved example, under a sub-path of a plain host, and fits a phone", async () => {
  const page = await open("", { viewport: { width: 320, height: 640 } }, await hostFolder("dist/web"));
  await expectSolved(page, (x) => Math.cos(30 * x), "cpu");
  expect(await page.evaluate("crossOriginIsolated")).toBe(false);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
});

test("a function typed by keyboard solves, and its link solves again", async () => {
  const page = await open();
  await page.getByRole("radio", { name: "Family" }).press("ArrowRight");
  await page.keyboard.press("Tab");
  await page.keyboard.type("0.3*x + 0.4*sin(9*x)");
  await field(page, "epsilon").fill("1e-10");
  await page.keyboard.press("Enter");
  const f = (x) => 0.3 * x + 0.4 * Math.sin(9 * x);
  const { phases } = await expectSolved(page, f, "cpu", 1e-10);
  await page.reload();
  expect((await expectSolved(page, f, "cpu", 1e-10)).phases).toEqual(phases);
});

test.each(["0.3*x+0.4*x^3", "0.3+*+x+%2B+0.4+*+x%5E3"])(
  "a plus in a link is read as it was meant: %s",
  async (expr) => {
    await expectSolved(await open(`?expr=${expr}`), (x) => 0.3 * x + 0.4 * x ** 3, "cpu");
  },
);

test("every family solves as the form offers it", async () => {
  const page = await open();
  const count = await field(page, "target").locator("option").count();
  expect(count).toBeGreaterThan(10);
  for (let index = 0; index < count; index++) {
    await field(page, "target").selectOption({ index });
    await press(page, "Solve");
    expect(await settled(page), await field(page, "target").inputValue()).toBe("verified");
    await page.locator('#charts[aria-busy="false"]').waitFor();
  }
});

test("a dropped file solves, and every format holds the same angles", async () => {
  const page = await open();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["order,value\r\n0,0\r\n1,0.5\r\n2,0\r\n3,0.3\r\n"], "<b>cubic</b>.csv"));
    return transfer;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  expect(await settled(page)).toBe("verified");
  expect(await page.textContent("#status")).toContain("<b>cubic</b>.csv");
  const { phases } = await savedResult(page);
  expect(qspError(phases, [0, 0.5, 0, 0.3])).toBeLessThan(1e-14);
  expect(
    String((await downloadBy(page, "CSV")).bytes)
      .trim()
      .split("\n")
      .map(Number),
  ).toEqual(phases);
  const npy = await downloadBy(page, ".npy");
  expect(npy.name).toBe("phases-3-wx-im.npy");
  expect(phases.map((_, k) => npy.bytes.readDoubleLE(128 + 8 * k))).toEqual(phases);
  expect(String((await downloadBy(page, "OpenQASM")).bytes)).toContain(`rz(${2 * Math.abs(phases[0])}) q;`);

  await page.reload();
  expect(await settled(page)).toBe("idle");
  await expectNoResult(page);
});

test("a long paste is kept as a file, and solves", async () => {
  const page = await open("?coefficients=", { permissions: ["clipboard-read", "clipboard-write"] });
  const coefficients = Array.from({ length: 10_001 }, (_, k) => (k % 2 ? 0 : Math.sin(k * k) / 1000));
  await page.evaluate((text) => navigator.clipboard.writeText(text), coefficients.join("\n"));
  await field(page, "coefficients").press("ControlOrMeta+V");
  await page.getByText(/^pasted text/).waitFor();
  await page.keyboard.press("Enter");
  expect(await settled(page)).toBe("verified");
  expect(qspError((await savedResult(page)).phases, coefficients)).toBeLessThan(1e-12);
});

test("a solve can be cancelled, and the next one works", async () => {
  const page = await open("?target=random&degree=1000000&method=layer-stripping");
  expect(await settled(page)).toBe("asking");
  await press(page, "Solve anyway");
  await page.locator("#progress[value]").waitFor();
  expect(await page.getAttribute("#result", "data-state")).toBe("running");
  await press(page, "Cancel");
  expect(await page.textContent("#status")).toBe("Cancelled.");
  await expectNoResult(page);
  await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(0);
  await field(page, "degree").fill("100");
  await press(page, "Solve");
  expect(await settled(page)).toBe("verified");
});

test("at degree 10^6 the plots show bands, and zooming in shows the function itself", async () => {
  const page = await open("?target=cos&tau=1e6");
  const drawn = page.locator('#charts[aria-busy="false"]');
  const plot = page.getByRole("img", { name: /^Target and response/ });
  const readAt = async (x) => {
    await drawn.waitFor();
    await plot.hover({ position: { x, y: 100 } });
    return (await plot.locator(".readout").textContent()).match(/-?\d[\d.e-]*/g).map(Number);
  };
  expect((await readAt(300)).slice(1)).toEqual([expect.closeTo(-0.9, 2), expect.closeTo(0.9, 2)]);
  for (let step = 0; step < 12; step++) await plot.press("+");
  for (const pixel of [200, 400, 600]) {
    const [x, value] = await readAt(pixel);
    expect(Math.abs(x)).toBeLessThan(2e-6);
    expect(value).toBeCloseTo(0.9 * Math.cos(1e6 * x), 2);
  }
  await press(page, "Qualtran");
  const { name, bytes } = await downloadBy(page, /^Download phases/);
  const code = await page.inputValue("#snippet-code");
  expect(code).toContain(`np.load("${name}")`);
  const [, index, angle] = /angles.flat\[(\d+)\] == (\S+),/.exec(code);
  expect(bytes.readDoubleLE(128 + 8 * index)).toBe(Number(angle));
});

test("a link to a very large job asks first", async () => {
  const page = await open("?target=cos&tau=1e+7");
  expect(await settled(page)).toBe("asking");
  expect(await page.textContent("#status")).toMatch(/degree of about 10,00\d,\d{3}/);
});

test.each([
  ["?target=inverse&kappa=0.5", "kappa", /kappa must be/],
  ["?target=cos&tau=1e15", "tau", /limit/],
  ["?target=nothing", "target", /no target "nothing"/],
  ["?tolerance=tight", "tolerance", /must be a number/],
  ["?convention=qiskit", "convention", /Unknown convention/],
  ["?threads=100000", "threads", /at most/],
  ["?coefficients=0,2", "coefficients", /\b2\b/],
  [`?expr=${encodeURIComponent('"><img src=x onerror=alert(1)>')}`, "expr", /./],
])("bad input gets its message beside the field: %s", async (query, flag, message) => {
  const page = await open(query);
  expect(await messageBeside(page, flag)).toMatch(message);
  expect(await page.locator("main img").count()).toBe(0);
});

test("a result is shown only with the settings that made it", async () => {
  const page = await open("?target=sin&tau=5&tolerence=1e-3");
  await expectSolved(page, (x) => Math.sin(5 * x), "cpu");
  expect(await page.textContent("#warnings")).toContain("tolerence");
  await field(page, "tau").fill("six");
  await expectNoResult(page);
  await field(page, "tau").fill("5");
  await expectSolved(page, (x) => Math.sin(5 * x), "cpu");
  await field(page, "tau").fill("six");
  await press(page, "Solve");
  expect(await messageBeside(page, "tau")).toContain('"six"');
});

test("a missed tolerance is shown as such", async () => {
  const page = await open("?tolerance=1e-20");
  expect(await settled(page)).toBe("missed");
  expect(await page.textContent("#error-label")).not.toMatch(/verified/i);
  expect(Number(await page.textContent("#error"))).toBeGreaterThan(1e-20);
  expect((await downloadBy(page, "CSV")).name).toMatch(/\.best\.csv$/);
  expect(await page.getByRole("button", { name: "PennyLane" }).isDisabled()).toBe(true);
});

test("copied code holds the angles in its package's convention, and the visitor's text only in a comment", async () => {
  const page = await open("", { permissions: ["clipboard-read", "clipboard-write"] });
  await page.setInputFiles("#file", {
    name: "f\u2028import os.txt",
    mimeType: "text/plain",
    buffer: Buffer.from("0 0.5 0 0.3"),
  });
  await press(page, "PennyLane");
  await page.getByText("Copied.").waitFor();
  const code = await page.evaluate("navigator.clipboard.readText()");
  expect(code).toContain("\n# Target: f?import os.txt\n");
  const angles = JSON.parse(/angles = np\.array\((\[[^\]]*),\s*\]/.exec(code)[1].concat("]"));
  const expected = [-1.737894452719, 1.274246843718, 1.274246843718, -0.167098125924];
  expect(angles).toEqual(expected.map((angle) => expect.closeTo(angle, 11)));
});

test("the benchmark runs on the CPU alone, and says why", async () => {
  const page = await open();
  const { rows, skipped } = await runBenchmark(page);
  expect(new Set(rows.map(({ backend }) => backend))).toEqual(new Set(["cpu"]));
  expect(await page.textContent("#benchmark-report")).toContain(skipped[0].reason);
});
