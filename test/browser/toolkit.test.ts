// The page's Toolkit view, and the browser entry of a module.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { kebabCase } from "../../src/parameters/names.js";
import { MODULES } from "../../src/toolkit/modules.js";
import { downloadBy, press, settled, usePage } from "./driver.js";
import { hostFolder } from "./support.js";

const open = await usePage({ webgpu: false });
const modules = await Promise.all(MODULES.map(({ load }) => load()));
const tools = modules.flatMap(({ name, tools }) => tools.map((tool) => ({ module: name, tool })));

const NFT = "#toolkit/scattering/nft";
const finished = (page) =>
  page.locator('#tool-result[data-state]:not([data-state="running"])').getAttribute("data-state");
const field = (page, flag) => page.locator("#toolkit-view").getByLabel(flag, { exact: true });
const saved = async (page) => JSON.parse((await downloadBy(page, "JSON")).bytes);
const textFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

async function run(page, settings = {}) {
  for (const [flag, text] of Object.entries(settings)) await field(page, flag).fill(text);
  await press(page, "Run");
  return finished(page);
}

/** The result on show is that of A sech t, for which b = -sin(pi A) sech(pi xi). */
async function expectSech(page, height) {
  expect(await finished(page), await page.textContent("#toolkit-view")).toBe("verified");
  const result = await saved(page);
  const { xi } = result.parameters;
  const gaps = xi.map((at, k) => Math.abs(result.b[k][0] + Math.sin(Math.PI * height) / Math.cosh(Math.PI * at)));
  expect(xi.length).toBeGreaterThan(0);
  expect(Math.max(...gaps)).toBeLessThan(1e-8);
  return result;
}

async function messageBeside(page, flag) {
  expect(await finished(page)).toBe("failed");
  expect(await page.getAttribute(`#tool-field-${flag}`, "aria-invalid")).toBe("true");
  expect(await page.textContent("#tool-report")).toBe("");
  return page.textContent(`#tool-field-${flag}-message`);
}

async function drop(page, selector, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}

const TIMES = Array.from({ length: 1025 }, (_, k) => -30 + (60 * k) / 1024);
/** Samples of A sech t, beside their times. */
const sechCsv = (height) => `t,q\n${TIMES.map((t) => `${t},${height / Math.cosh(t)}`).join("\n")}`;

test("the first view and its worker load no toolkit code, and a module loads when it is picked", async () => {
  const page = await open();
  await page.locator('#charts[aria-busy="false"]').waitFor();
  const scripts = [];
  page.context().on("request", (request) => scripts.push(new URL(request.url()).pathname));
  const loaded = () => scripts.filter((path) => path.endsWith(".js")).map((path) => readFileSync(`dist/web${path}`));
  const isLoaded = (mark) => loaded().some((code) => code.includes(mark));
  // Words of the view, the list of modules, the frame's call and its checks, the new panels, and a tool.
  const marks = ["Example data", MODULES[0].summary, "only when it is named", "takes an object of", "image/png"];
  marks.push(tools[0].tool.summary);

  await page.reload();
  expect(await settled(page)).toBe("verified");
  await page.locator('#charts[aria-busy="false"]').waitFor();
  expect(scripts).toContain("/worker.js");
  expect(scripts.filter((path) => path.includes("toolkit"))).toEqual([]);
  expect([...marks, ...tools.map(({ tool }) => tool.summary)].filter(isLoaded)).toEqual([]);

  await page.getByRole("link", { name: "Toolkit" }).click();
  expect(await finished(page)).toBe("verified");
  expect(marks.filter(isLoaded)).toEqual(marks);
  const others = tools.filter(({ module }) => module !== MODULES[0].name);
  expect(others.map(({ tool }) => tool.summary).filter(isLoaded)).toEqual([]);
  const { name } = MODULES.at(-1);
  await field(page, "module").selectOption(name);
  await finished(page);
  expect(tools.filter(({ module, tool }) => module === name && !isLoaded(tool.summary))).toEqual([]);
  expect(await field(page, "tool").locator("option").count()).toBe(modules.at(-1).tools.length);
});

test.each(modules)("every tool of $name opens on its example, at phone width", async ({ name, tools }) => {
  const page = await open(`#toolkit/${name}`, { viewport: { width: 320, height: 640 } });
  for (const tool of tools) {
    await field(page, "tool").selectOption(kebabCase(tool.name));
    const state = await finished(page);
    expect(state, `${tool.name}: ${await page.textContent("#tool-result")}`).toMatch(/^(verified|measured)$/);
    expect(new URL(page.url()).hash).toBe(`#toolkit/${name}/${kebabCase(tool.name)}`);
    const shown = await page.evaluate(() => ({
      fields: Array.from(document.querySelectorAll("#tool-fields [data-setting]"), (each) => each.dataset.setting),
      frames: document.querySelectorAll('#tool-figure svg rect[fill="none"]').length,
      rows: document.querySelectorAll("#tool-report tbody tr").length,
      error: Number(document.getElementById("tool-error").textContent),
      width: document.documentElement.scrollWidth,
    }));
    const options = tool.onEngines ? ["tolerance", "backend"] : ["tolerance"];
    expect(shown.fields).toEqual([...tool.parameters.map(({ name }) => name), ...options]);
    expect(shown.frames * shown.rows, tool.name).toBeGreaterThan(0);
    expect(shown.error).toBeLessThanOrEqual(state === "verified" ? tool.tolerance : Number.MAX_VALUE);
    expect(shown.width, tool.name).toBe(320);
  }
});

test("by keyboard: an edit hides the result, Enter runs, and the link opens the same job", async () => {
  const page = await open(`?target=sin&tau=5${NFT}`);
  await expectSech(page, 5.4);
  await field(page, "q").selectText();
  await page.keyboard.type("(1 + 0.3)*sech(t)");
  expect(await finished(page)).toBe("idle");
  expect(await page.textContent("#tool-report")).toBe("");
  await page.keyboard.press("Enter");
  await expectSech(page, 1.3);

  const link = page.url();
  await page.getByRole("link", { name: "Solver" }).click();
  expect(await page.textContent("#status")).toContain("sin, tau = 5");
  expect(await page.textContent("#tool-error")).not.toBe("");
  await page.getByRole("link", { name: "Toolkit" }).click();
  await page.waitForURL(link);
  await page.reload();
  await expectSech(page, 1.3);
  await press(page, "Example");
  await expectSech(page, 5.4);
});

test("the downloads hold the numbers on show", async () => {
  const page = await open(`${NFT}?q=1.3*sech(t)&interval=-30:30&xi=-1:1:21`);
  const { b, error } = await expectSech(page, 1.3);
  expect(await page.textContent("#tool-error")).toBe(error.toExponential(2));
  expect(await page.textContent("#tool-outputs")).toContain("21 in all");

  const csv = await downloadBy(page, "continuous-spectrum as CSV");
  const [heads, ...rows] = `${csv.bytes}`
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = heads.indexOf("b_re");
  expect(rows.map((row) => Number(row[column]))).toEqual(b.map(([re]) => re));
  const preview = page.getByRole("group", { name: "Table continuous-spectrum" });
  expect(await preview.locator("th").allTextContents()).toEqual(heads);
  expect(Number(await preview.locator("td").nth(column).textContent())).toBeCloseTo(b[0][0], 8);

  const npy = await downloadBy(page, "continuous-spectrum as .npy");
  expect(npy.bytes.toString("latin1", 0, 128)).toContain(`(21, ${heads.length})`);
  expect(npy.bytes.readDoubleLE(npy.bytes.length - 8)).toBe(Number(rows.at(-1).at(-1)));
  const svg = await downloadBy(page, "SVG");
  expect(`${svg.bytes}`).toContain(`<title>${await page.textContent("#tool-figure title")}</title>`);
  expect([csv, npy, svg].map(({ name }) => name)).toEqual(["nft.csv", "nft.npy", "nft.svg"]);
});

test("a fault is shown at its field, and a visitor's text stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const page = await open(`${NFT}?q=sech(t)&interval=-30:30&xi=${markup}&${markup}=1`);
  expect(await messageBeside(page, "xi")).toContain(markup);
  expect(await page.evaluate("document.activeElement.id")).toBe("tool-field-xi");
  expect(await page.textContent("#tool-warnings")).toContain(`ignored: ${markup.split("=")[0]}`);
  await run(page, { xi: "0", interval: "" });
  expect(await messageBeside(page, "interval")).toContain("needs interval");
  await run(page, { interval: "-30:30", tolerance: "-1" });
  expect(await messageBeside(page, "tolerance")).toContain("tolerance must be");
  await field(page, "File for the tool").setInputFiles(textFile(markup, ""));
  expect(await messageBeside(page, "file")).toBe(`${markup}: The file is empty.`);
  expect(await page.locator("main img").count()).toBe(0);

  await page.goto(page.url().replace(/#.*/, "#toolkit/scattering/unheard-of?q=1"));
  await page.getByText("The link names a tool that is not here").waitFor();
  await expectSech(page, 5.4);
});

test("a miss is not shown as a result", async () => {
  const page = await open(`${NFT}?q=1.3*sech(t)&interval=-30:30&xi=-1:1:5&discrete=false&tolerance=1e-30`);
  expect(await finished(page)).toBe("missed");
  expect(await page.textContent("#tool-status")).toMatch(/^Tolerance missed\. .*1e-30/);
  for (const part of ["#tool-figure", "#tool-outputs", "#tool-report .exports"]) {
    expect(await page.isVisible(part)).toBe(false);
  }
  await page.getByText("not to be trusted").click();
  expect(await page.textContent("#tool-figure title")).toMatch(/^Tolerance missed: /);
  const { name, bytes } = await downloadBy(page, "JSON");
  expect(name).toBe("nft.best.json");
  expect(JSON.parse(bytes).missed).toMatch(/1e-30/);
});

test("a long job shows its progress, and Cancel ends its worker", async () => {
  const page = await open(`${NFT}?q=1.3*sech(t)*exp(9000*i*t)&interval=-30:30&xi=-1:1:4000000&discrete=false`);
  await page.locator("#tool-status", { hasText: /^(?!Loading|Starting).*…$/ }).waitFor();
  expect(await page.isVisible("#tool-result progress")).toBe(true);
  const worker = page.workers().find((each) => each.url().endsWith("toolkit-worker.js"));
  await Promise.all([worker.waitForEvent("close"), press(page, "Cancel")]);
  expect(await page.textContent("#tool-status")).toBe("Cancelled.");
  await run(page, { q: "1.3*sech(t)", xi: "-1:1:5" });
  await expectSech(page, 1.3);
});

test("a named backend runs, or is refused at its field", async () => {
  const page = await open(`${NFT}?q=0.3*sech(t)&interval=-24:24&xi=0,1&discrete=false&backend=gpu`);
  expect(await messageBeside(page, "backend")).toContain("cannot run here");
  await field(page, "backend").selectOption("reference");
  await run(page);
  await expectSech(page, 0.3);
  expect(await page.textContent("#tool-backend")).toBe("reference");
});

describe("files", () => {
  test("the tool's file fills its fields, yields to typing with a warning, and is asked for by the link", async () => {
    const page = await open(NFT);
    await finished(page);
    await drop(page, "#tool-result", "pulse.csv", sechCsv(1.3));
    expect((await expectSech(page, 1.3)).parameters.interval).toEqual([-30, 30]);
    expect(await field(page, "q").getAttribute("placeholder")).toBe("from the file");
    expect(await page.textContent("#tool-warnings")).toContain("suit your file: xi.");
    expect(await page.isVisible("#solver-view")).toBe(false);

    await run(page, { q: "0.2*sech(t)" });
    const { bytes } = await downloadBy(page, "JSON");
    expect(await page.textContent("#tool-warnings")).toBe("q is taken from its own field, and not from pulse.csv.");
    await page.reload();
    expect(await finished(page)).toBe("idle");
    expect(await page.textContent("#tool-status")).toContain("does not hold files");
    await field(page, "File for the tool").setInputFiles(textFile("saved.json", bytes));
    await expectSech(page, 0.2);
  });

  test("example data goes into the link, can be removed, and gives way to the text of a file", async () => {
    const page = await open("#toolkit/scattering/impedance-profile");
    await finished(page);
    await run(page);
    await page.reload();
    expect(await finished(page)).toBe("measured");
    expect(await page.textContent("#tool-example-data span")).toBe("Example data: frequencies, s11");
    await press(page, "Remove the example data");
    await run(page);
    expect(await messageBeside(page, "touchstone")).toContain("needs touchstone");

    await press(page, "Example");
    await finished(page);
    // A step from 50 to 75 ohms, whose echo takes 2 ns.
    const sweep = Array.from({ length: 500 }, (_, k) => `${(k + 1) / 50} 0.2 ${(-720 * (k + 1)) / 50}`);
    await field(page, "File for touchstone").setInputFiles(
      textFile("step.s1p", `# GHz S MA R 50\n${sweep.join("\n")}`),
    );
    expect(await finished(page)).toBe("measured");
    expect(await page.isVisible("#tool-example-data")).toBe(false);
    const { delay, impedance } = await saved(page);
    expect(impedance[delay.findIndex((time) => time > 2e-9)]).toBeCloseTo(75, 0);
  });

  test("a parameter takes a file of its own, with a key, until it is removed", async () => {
    const page = await open(NFT);
    await finished(page);
    await drop(page, "#tool-field-xi", "places.csv", "near,far\n0.1,3\n0.7,1\n0.4,2\n0.2,5");
    expect(await messageBeside(page, "xi")).toMatch(/^places\.csv: .*key/);
    await run(page, { "key in the file for xi": "far" });
    expect((await expectSech(page, 5.4)).parameters.xi).toEqual([3, 1, 2, 5]);

    const samples = TIMES.map((t) => 0.3 / Math.cosh(t / 30)).join("\n");
    await field(page, "File for q").setInputFiles(textFile("wide.txt", samples));
    await finished(page);
    expect(await page.textContent("#tool-warnings")).toContain("cut off");
    await press(page, "Remove the file for q");
    expect(await field(page, "q").inputValue()).toBe("5.4*sech(t)");
    await run(page);
    await expectSech(page, 5.4);
  });
});

test("a figure takes the page's colours in dark mode", async () => {
  const page = await open(NFT, { colorScheme: "dark" });
  await finished(page);
  const [paper, ink, ground, text] = await page.evaluate(() => [
    getComputedStyle(document.body).backgroundColor,
    getComputedStyle(document.body).color,
    ...["rect", "text"].map((tag) => getComputedStyle(document.querySelector(`#tool-figure ${tag}`)).fill),
  ]);
  expect([ground, text]).toEqual([paper, ink]);
});

test("phasewright/scattering runs in a page, and throws the core's errors", async () => {
  const folder = mkdtempSync(join(tmpdir(), "phasewright-toolkit-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["browser.js", "browser-toolkit"]) cpSync(`dist/${name}`, join(folder, name), { recursive: true });
  writeFileSync(join(folder, "index.html"), "<!doctype html><title>app</title>");
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const page = await open("", {}, await hostFolder(folder));
  const found = await page.evaluate(`(async () => {
    const core = await import("./browser.js");
    const { nft } = await import("${exports["./scattering"].default.replace("dist/", "")}");
    const job = { q: (t) => 0.3 / Math.cosh(t), interval: [-30, 30], xi: [0.5], discrete: false };
    const refusal = await nft({ ...job, q: "sech(" }).catch((error) => error);
    const miss = await nft(job, { tolerance: 1e-30 }).catch((error) => error);
    return {
      b: (await nft(job)).b.re[0],
      refused: refusal instanceof core.InputError && refusal.parameter,
      best: miss instanceof core.ToleranceError && miss.best.b.re[0],
    };
  })()`);
  const b = expect.closeTo(-Math.sin(0.3 * Math.PI) / Math.cosh(Math.PI / 2), 9);
  expect(found).toEqual({ b, refused: "q", best: b });
});
