import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { serve } from "./support.js";

const server = await serve();
afterAll(() => server.child.kill());

/** Sends the path exactly as it is written, which fetch would not. */
async function ask(path, method = "GET") {
  const { hostname, port } = new URL(server.url);
  const [response] = await once(request({ hostname, port, path, method }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test("serves the page on 127.0.0.1, isolated and under a strict policy", async () => {
  expect(new URL(server.url).hostname).toBe("127.0.0.1");
  const { status, headers, body } = await ask("/?target=cos&tau=100");
  expect(status).toBe(200);
  expect(body).toBe(readFileSync("dist/web/index.html", "utf8"));
  expect(headers["cross-origin-opener-policy"]).toBe("same-origin");
  expect(headers["cross-origin-embedder-policy"]).toBe("require-corp");
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none';/);
  expect(headers["content-security-policy"]).not.toMatch(/'unsafe-|\*|http/);
  expect(await ask("/page.js", "HEAD")).toMatchObject({ status: 200, body: "" });
  expect((await ask("/", "POST")).status).toBe(405);
});

test.each([
  "/../cli.js",
  "/../../package.json",
  "/%2e%2e/cli.js",
  "/..%2fcli.js",
  "/..\\cli.js",
  "/page.js/../../cli.js",
  "/page.js%00",
  "/%",
  "//",
  "/__proto__",
  `/${process.cwd()}/package.json`,
])("finds nothing at %s", async (path) => {
  expect(await ask(path)).toMatchObject({ status: 404, body: "Not found\n" });
});

test("names a port that is busy or does not exist", () => {
  const run = (port) =>
    spawnSync(process.execPath, ["dist/cli.js", "serve", "--port", port], { encoding: "utf8", timeout: 20_000 });
  const { port } = new URL(server.url);
  expect(run(port)).toMatchObject({ status: 2, stderr: expect.stringContaining(`Port ${port} is already in use`) });
  expect(run("70000")).toMatchObject({ status: 2, stderr: expect.stringContaining("70000") });
});

test("ends on Ctrl-C, with a connection open", async () => {
  const { child, url } = await serve();
  await (await fetch(url)).text();
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
});
