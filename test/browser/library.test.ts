// The packed library, in a fresh project: from a plain module script, in a Web Worker, and through Vite.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { qspError } from "../support/oracle.js";
import { hostFolder, launch, visit } from "./support.js";

const project = mkdtempSync(join(tmpdir(), "phasewright-browser-"));
const npm = (cwd, ...args) => execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();
let browser: Browser;

/** Makes each thread that the library starts report the first time that it runs a kernel on a task. */
const SPY = `
  export const threads = { started: 0, working: 0 };
  const prelude = \`
    const { Instance } = WebAssembly;
    let told = false;
    const watched = (name, kernel) => (...values) => {
      const result = kernel(...values);
      if (name !== "useScratch" && !told) postMessage((told = true));
      return result;
    };
    WebAssembly.Instance = function (...args) {
      const exports = Object.entries(new Instance(...args).exports);
      return { exports: Object.fromEntries(exports.map(([name, kernel]) => [name, watched(name, kernel)])) };
    };\`;
  globalThis.Blob = class extends Blob {
    constructor(parts, options) { super([prelude, ...parts], options); }
  };
  globalThis.Worker = class extends Worker {
    constructor(url, options) {
      super(url, options);
      threads.started++;
      this.addEventListener("message", () => threads.working++);
    }
  };`;

/** Solves in the page or in a worker, with the options in the query, and puts the outcome in the document. */
function writeApp(folder, library) {
  const files = {
    "index.html": '<!doctype html><title>app</title><script type="module" src="./main.js"></script>',
    "spy.js": SPY,
    "job.js": `import { solve, targets } from "${library}";
      import { threads } from "./spy.js";
      export async function run({ degree, options }) {
        const target = await targets.random({ degree });
        let result;
        // Nothing waits for a thread to start, so one solve may be over before it has.
        do {
          result = await solve(target, options);
          await new Promise((resolve) => setTimeout(resolve));
        } while (threads.working < threads.started);
        const { phases, backend, stats } = result;
        return JSON.stringify({ phases: [...phases], coefficients: [...target.coefficients], backend, stats, threads });
      }`,
    "worker.js": 'import { run } from "./job.js"; onmessage = async ({ data }) => postMessage(await run(data));',
    "main.js": `import { run } from "./job.js";
      const job = JSON.parse(decodeURIComponent(location.search.slice(1)));
      const show = (text) => document.body.append(Object.assign(document.createElement("data"), { value: text }));
      if (job.inWorker) {
        const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
        worker.onmessage = ({ data }) => show(data);
        worker.postMessage(job);
      } else run(job).then(show);`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

async function solveAt(url, job) {
  const page = await visit(browser, `${url}?${encodeURIComponent(JSON.stringify(job))}`);
  const outcome = JSON.parse(await page.locator("data").getAttribute("value"));
  expect(outcome.phases).toHaveLength(job.degree + 1);
  expect(qspError(outcome.phases, outcome.coefficients, [0.3, 0.97])).toBeLessThan(1e-12);
  return outcome;
}

beforeAll(async () => {
  // Packing the checkout would run `prepare`, which rebuilds dist/ under the other tests. So a copy is packed.
  const copy = join(project, "package");
  const { scripts: _, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const entry of manifest.files) cpSync(entry, join(copy, entry), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  const tarball = join(copy, npm(copy, "pack"));

  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  npm(project, "install", tarball, "--omit=optional", "--no-audit", "--no-fund", "--prefer-offline");
  writeApp(project, "phasewright");
  mkdirSync(join(project, "plain"));
  cpSync(join(project, "node_modules/phasewright/dist/browser.js"), join(project, "plain/phasewright.js"));
  writeApp(join(project, "plain"), "./phasewright.js");
  browser = await launch({ webgpu: true });
});

afterAll(async () => {
  await browser?.close();
  rmSync(project, { recursive: true });
});

test("the library is one file of at most 150 kB gzipped, with no node: module", () => {
  const code = readFileSync("dist/browser.js", "utf8");
  expect(gzipSync(code).length).toBeLessThanOrEqual(150_000);
  expect(code).not.toMatch(/["'`]node:|\bimport\(/);
});

test.each([
  { inWorker: false, isolated: false },
  { inWorker: true, isolated: false },
  { inWorker: false, isolated: true },
  { inWorker: true, isolated: true },
])("a module script solves, with threads only when isolated: %o", async ({ inWorker, isolated }) => {
  const url = await hostFolder(join(project, "plain"), { isolated });
  const { backend, threads } = await solveAt(url, { inWorker, degree: 50_000, options: { threads: 2 } });
  expect(backend).toBe("cpu");
  expect(threads.working).toBe(isolated ? 1 : 0);
});

test("a module script solves on navigator.gpu", async () => {
  const url = await hostFolder(join(project, "plain"));
  const { backend, stats } = await solveAt(url, { degree: 101, options: { backend: "gpu" } });
  expect(backend).toBe("gpu");
  expect(stats.gpu.dispatches).toBeGreaterThan(0);
});

test("a Vite app with no settings builds and solves, in the page and in a worker", async () => {
  const vite = resolve("node_modules/vite/bin/vite.js");
  const log = execFileSync(process.execPath, [vite, "build", "--base", "./"], { cwd: project, encoding: "utf8" });
  expect(log).not.toMatch(/externalized/);
  const url = await hostFolder(join(project, "dist"), { isolated: true });
  for (const inWorker of [false, true]) {
    const { threads } = await solveAt(url, { inWorker, degree: 50_000, options: { threads: 2 } });
    expect(threads.working).toBe(1);
  }
});
