// `phasewright serve`: the web page, on this machine alone.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { wholeNumber } from "../flags.js";

const HOST = "127.0.0.1";
const DEFAULT_PORT = 8137;
/** This module is built into dist/cli/. */
const FOLDER = new URL("../web/", import.meta.url);

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

const HEADERS = {
  // Cross-origin isolation, which threads need.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  // A heat map holds its image as a data: URL.
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; style-src 'self'; " +
    "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

export function define(program: Command): void {
  program
    .command("serve")
    .summary("serve the web page on this machine")
    .description(`Serves the web page on ${HOST} until Ctrl-C. The solving happens in the browser.`)
    .option("--port <n>", "0 picks a free one", wholeNumber, DEFAULT_PORT)
    .action(run);
}

/** The files by their URL paths. They are read once, so no request ever reaches the file system. */
function readPage(): Map<string, Buffer> {
  const files = readdirSync(FOLDER, { withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(files.map(({ name }) => [`/${name}`, readFileSync(new URL(name, FOLDER))]));
}

function answer(files: Map<string, Buffer>, { method, url = "" }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: Buffer | string, type = "text/plain; charset=utf-8"): void => {
    const own = { "Content-Type": type, "Content-Length": Buffer.byteLength(body), Allow: "GET, HEAD" };
    response.writeHead(status, { ...HEADERS, ...own }).end(body);
  };
  const path = url.split("?")[0].replace(/^\/$/, "/index.html");
  const file = files.get(path);
  if (method !== "GET" && method !== "HEAD") send(405, "Method not allowed\n");
  else if (file) send(200, file, TYPES[extname(path)]);
  else send(404, "Not found\n");
}

async function run({ port }: { port: number }): Promise<void> {
  if (port > 65535) throw new InputError(`There is no port ${port}: the highest is 65535.`, "port");
  const files = readPage();
  const server = createServer((request, response) => answer(files, request, response));
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is already in use" : `cannot be opened (${code})`;
    throw new InputError(`Port ${port} ${cause}. Choose another with --port, or let --port 0 pick a free one.`, "port");
  }
  process.stdout.write(`Serving on http://${HOST}:${(server.address() as AddressInfo).port}/ until Ctrl-C.\n`);
  await once(server, "close");
}
