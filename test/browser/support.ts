// A real Chromium and a real `phasewright serve`, for the browser tests.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launch({ webgpu }) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("No Chromium was found. Put it on PATH, or set CHROMIUM to its path.");
  const gpu = webgpu ? ["--enable-unsafe-webgpu"] : ["--disable-gpu", "--disable-features=WebGPU,WebGPUService"];
  return chromium.launch({ executablePath, args: [...QUIET, ...gpu] });
}

/** Opens a page for one test, which fails if the page throws, logs an error, or asks any other origin for anything. */
export async function visit(browser, url, options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(240_000);
  const faults = [];
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(`request to ${request.url()}`);
  });
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Starts the built command on a free port. */
export async function serve() {
  const child = spawn(process.execPath, ["dist/cli.js", "serve", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(child.stdout, "data");
  return { child, url: /http:\S+/.exec(line)[0] };
}

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** A plain static host that has `folder` under /some/path/, and isolates its pages only if asked to. */
export async function hostFolder(folder, { isolated = false } = {}) {
  const headers = isolated
    ? { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" }
    : {};
  const server = createServer((request, response) => {
    const path = /^\/some\/path\/([^?]*)/.exec(request.url)?.[1];
    const file = join(folder, path || "index.html");
    if (request.url === "/favicon.ico") response.writeHead(204).end();
    else if (path === undefined || !existsSync(file)) response.writeHead(404).end();
    else response.writeHead(200, { ...headers, "Content-Type": TYPES[extname(file)] }).end(readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/some/path/`;
}
