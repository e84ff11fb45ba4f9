// How the command treats files, pipes, terminals and signals.
import { once } from "node:events";
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync, truncateSync, watch } from "node:fs";
import { expect } from "vitest";
import { LINUX, POSIX } from "../support/system.js";
import { LIST, test } from "./command.js";

/** Makes the streams claim to be a terminal's, with a clock so fast that any work is long enough for a bar. */
const AT_A_TERMINAL = {
  env: { TERM: "xterm" },
  node: [
    "--import",
    `data:text/javascript,
    for (const name of ["stdin", "stdout", "stderr"]) process[name].isTTY = true;
    const now = performance.now.bind(performance);
    performance.now = () => 1000 * now();`,
  ],
};

test.for([
  ["missing/out.json", /Cannot write missing\/out.json: no such file or folder/],
  ["folder.json", /it is a folder/],
  ["out.xlsx", /\.json, \.npy, \.csv, \.txt, \.qasm/],
  ["out", /extension/],
])("-o %s is refused before the input is even read", async ([path, message], { shell }) => {
  mkdirSync(shell.path("folder.json"));
  expect(await shell.refusal(`solve - -o ${path}`)).toMatch(message);
  expect(shell.files()).toEqual(["folder.json"]);
});

test("the input is not overwritten", async ({ shell }) => {
  shell.write("f.txt", "0 0.5");
  expect(await shell.refusal("solve f.txt -o ./f.txt")).toMatch(/also the input/);
  expect(shell.read("f.txt")).toBe("0 0.5");
});

test.runIf(POSIX)("writing over a file follows a link, and keeps the permissions (POSIX only)", async ({ shell }) => {
  shell.write("real.json", "earlier");
  chmodSync(shell.path("real.json"), 0o600);
  symlinkSync("real.json", shell.path("link.json"));
  await shell.json(`solve ${LIST} -o link.json`);
  expect(lstatSync(shell.path("link.json")).isSymbolicLink()).toBe(true);
  expect(statSync(shell.path("real.json")).mode & 0o777).toBe(0o600);
  expect(JSON.parse(shell.read("real.json")).degree).toBe(3);
});

// Elsewhere the file would really take 8 GiB.
test.runIf(POSIX)("a huge file is refused by its size (POSIX only)", async ({ shell }) => {
  shell.write("huge.txt", "0.5");
  truncateSync(shell.path("huge.txt"), 2 ** 33);
  expect(await shell.refusal("solve huge.txt")).toMatch(/huge.txt: .*limit of 4 GiB/);
});

test("a long output reaches a slow pipe whole", async ({ shell }) => {
  const { child, ended } = shell.start("target random --degree 50000");
  await once(child.stdout, "data");
  child.stdout.pause();
  setTimeout(() => child.stdout.resume(), 500);
  expect(JSON.parse((await ended).stdout).coefficients).toHaveLength(50001);
});

test.runIf(POSIX).for(["target random --degree 50000", "--help"])(
  "a closed pipe ends `%s` quietly (POSIX only)",
  async (line, { shell }) => {
    const { child, ended } = shell.start(line);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  },
);

test.runIf(POSIX)("Ctrl-C in a solve gives status 130 and no file (POSIX only)", async ({ shell }) => {
  const { child, ended } = shell.start("solve --target random --degree 4000000 -o r.json", AT_A_TERMINAL);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
  expect(shell.files()).toEqual([]);
});

test.runIf(POSIX).for([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s while writing leaves the earlier file (POSIX only)", async ([signal, status], { shell }) => {
  shell.write("t.json", "earlier");
  const { child, ended } = shell.start("target cos --tau 2e6 -o t.json");
  const watcher = watch(shell.path("."), (_, name) => {
    if (!statSync(shell.path(name), { throwIfNoEntry: false })?.size) return;
    watcher.close();
    child.kill(signal);
  });
  expect((await ended).status).toBe(status);
  expect([shell.files(), shell.read("t.json")]).toEqual([["t.json"], "earlier"]);
});

test("a terminal gets a summary and a bar that is erased; a pipe gets neither", async ({ shell }) => {
  const line = "solve --target random --degree 20000";
  const { stdout, stderr } = await shell.run(line, AT_A_TERMINAL);
  expect(stdout).toMatch(/^degree +20000\n[\s\S]*\nerror +\d.*\n[\s\S]*\nbackend +cpu.*\ntime +\d/);
  expect(stdout.length).toBeLessThan(600);
  expect(stderr).toMatch(/\[[#-]+\] +\d+%/);
  expect(stderr.endsWith("\r\x1b[K")).toBe(true);
  expect((await shell.run(line)).stderr).toBe("");
});

test("at a terminal, solve does not wait for input that nobody will type", async ({ shell }) => {
  expect(await shell.refusal("solve", AT_A_TERMINAL)).toMatch(/--coefficients or --target/);
});

test.runIf(LINUX)("devices passes on the drivers' warnings only if asked (Linux only)", async ({ shell }) => {
  // With no driver to load, Dawn complains, and has nothing to test.
  const none = shell.path("none.json");
  const env = { VK_DRIVER_FILES: none, VK_ADD_DRIVER_FILES: "", __EGL_VENDOR_LIBRARY_FILENAMES: none };
  const [quiet, verbose] = await Promise.all(["devices", "devices --verbose"].map((line) => shell.run(line, { env })));
  expect(quiet).toEqual({ status: 0, stdout: verbose.stdout, stderr: "" });
  expect(JSON.parse(quiet.stdout).problem).toMatch(/no WebGPU adapter/);
  expect(verbose.stderr).toMatch(/warning/i);
});
