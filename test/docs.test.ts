// Runs every `sh` and `js` block of the README and docs/: a page's blocks in order, in one empty folder where the
// package is installed. Blocks that set up or measure a machine are fenced as `text`.
import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { QUICK_ADAPTERS } from "./support/adapters.js";
import { POSIX } from "./support/system.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const docs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "CONTRIBUTING.md", ...docs.map((name) => `docs/${name}`)];

const read = (page) => readFileSync(join(ROOT, page), "utf8").replaceAll("\r\n", "\n");
const examplesOf = (page) => [...read(page).matchAll(/^```(sh|js)\n(.*?)^```$/gms)];

const WITH_EXAMPLES = PAGES.filter((page) => examplesOf(page).length > 0);

it("finds the examples", () => {
  expect(WITH_EXAMPLES).toEqual(expect.arrayContaining(["README.md", "docs/api.md", "docs/cli.md"]));
});

it.runIf(POSIX).each(WITH_EXAMPLES)("the examples of %s run (POSIX only)", async (page) => {
  const folder = mkdtempSync(join(tmpdir(), "phasewright-docs-"));
  const modules = join(folder, "node_modules");
  mkdirSync(modules);
  symlinkSync(ROOT, join(modules, "phasewright"));
  mkdirSync(join(modules, ".bin"));
  symlinkSync(join(ROOT, "dist/cli.js"), join(modules, ".bin/phasewright"));
  const env = { ...process.env, ...QUICK_ADAPTERS, PATH: join(modules, ".bin") + delimiter + process.env.PATH };

  for (const [, language, code] of examplesOf(page)) {
    const [file, command, flags] =
      language === "sh" ? ["example.sh", "bash", ["-eo", "pipefail"]] : ["example.mjs", "node", []];
    writeFileSync(join(folder, file), code);
    const run = promisify(execFile)(command, [...flags, file], {
      cwd: folder,
      env,
      maxBuffer: 2 ** 28,
      timeout: 120_000,
    });
    await expect(run, code).resolves.toBeDefined();
  }
  rmSync(folder, { recursive: true });
});

it.each(PAGES)("the links of %s lead somewhere", (page) => {
  const links = [
    ...read(page)
      .replace(/^```.*?^```$/gms, "")
      .matchAll(/\]\((?!https?:|#)([^)#\s]+)/g),
  ].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
});
