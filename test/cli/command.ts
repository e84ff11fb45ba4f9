// Runs the built command in a scratch folder, as a user would.
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { test as base, expect } from "vitest";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** Extra certificates would double the start-up of every run, and none uses the network. */
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

/** A command line as one string, split at spaces outside single quotes. */
const wordsOf = (line) => Array.from(line.matchAll(/'(.*?)'|\S+/g), (match) => match[1] ?? match[0]);

function shellIn(folder) {
  const shell = {
    path: (name) => join(folder, name),
    files: () => readdirSync(folder).sort(),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    write: (name, content) => writeFileSync(join(folder, name), content),

    /** Leaves stdin open unless `input` is given, so that a run which waits on it needlessly hangs. */
    start(line, { input, env, node = [] } = {}) {
      const child = spawn(process.execPath, [...node, CLI, ...wordsOf(line)], {
        cwd: folder,
        env: { ...ENVIRONMENT, ...env },
      });
      const seen = { stdout: "", stderr: "" };
      for (const name of ["stdout", "stderr"])
        child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
      child.stdin.on("error", () => {});
      if (input !== undefined) child.stdin.end(input);
      return { child, ended: new Promise((resolve) => child.on("close", (status) => resolve({ status, ...seen }))) };
    },

    run: (line, options) => shell.start(line, options).ended,

    /** Runs a line that must succeed, and returns the JSON that it prints, if any. */
    async json(line, options) {
      const { status, stdout, stderr } = await shell.run(line, options);
      expect(status, stderr).toBe(0);
      return stdout ? JSON.parse(stdout) : undefined;
    },

    /** Runs a line that must be refused as bad input, and returns the message. */
    async refusal(line, options) {
      const { status, stdout, stderr } = await shell.run(line, options);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
      expect(stderr).not.toMatch(/^\s+at /m);
      return stderr;
    },
  };
  return shell;
}

/** `test`, with a `shell` in a new empty folder. */
export const test = base.extend({
  shell: async ({ task }, use) => {
    const folder = mkdtempSync(join(tmpdir(), `phasewright-${task.id}-`));
    await use(shellIn(folder));
    rmSync(folder, { recursive: true });
  },
});

/** 0.5 T_1 + 0.3 T_3, and its wx-im phases. */
export const LIST = "--coefficients 0,0.5,0,0.3";
export const PHASES = [0.167098125924, 0.296549483077, 0.296549483077, 0.167098125924];
