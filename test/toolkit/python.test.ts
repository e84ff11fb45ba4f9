// The generated modules of the Python client. python/tests/test_toolkit.py runs them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { COMMAND, FOLDER, HEADER, pythonFiles } from "../../scripts/python-modules.mjs";
import { MODULES } from "../../src/toolkit/modules.js";

const read = (name) => readFileSync(`${FOLDER}/${name}`, "utf8").replaceAll("\r\n", "\n");

it("the committed modules are those that the declarations give", async () => {
  const files = await pythonFiles(MODULES);
  for (const [name, text] of Object.entries(files)) {
    const committed = existsSync(`${FOLDER}/${name}`) ? read(name) : "";
    expect(committed, `${FOLDER}/${name} is out of date. Run \`${COMMAND}\``).toBe(text);
  }
  const generated = readdirSync(FOLDER).filter((name) => name.endsWith(".py") && read(name).startsWith(HEADER));
  expect(generated.sort(), "Delete the file of a module that is gone").toEqual(Object.keys(files).sort());
});

const moduleWith = (parameter) => {
  const tool = {
    name: "solveIt",
    summary: "solves it",
    description: 'solveIt takes """text""" with a \\ in it.',
    error: "a residual",
    tolerance: 1e-8,
    parameters: [{ description: "a number", ...parameter }],
    outputs: [{ name: "blowUpTime", kind: "number", nullable: true, description: "when" }],
  };
  return [{ name: "two-words", summary: "a module", load: async () => ({ name: "two-words", tools: [tool] }) }];
};

it("spells what Python cannot take as it is", async () => {
  const files = await pythonFiles(moduleWith({ name: "lambda", kind: "list", default: [0, Infinity] }));
  expect(files["_modules.py"]).toContain('__all__ = ["two_words"]');
  for (const line of [
    "import math",
    '_tool = ("two-words", "solveIt")',
    "blow_up_time: float | None = None",
    "lambda_: ArrayLike = (0, math.inf),",
    String.raw`solve_it takes \"\"\"text\"\"\" with a \\ in it.`,
  ]) {
    expect(files["two_words.py"]).toContain(line);
  }
  expect(files["two_words.py"]).not.toContain("backend");
});

it("refuses a kind of parameter that it does not know", async () => {
  await expect(pythonFiles(moduleWith({ name: "m", kind: "matrix" }))).rejects.toThrow(/m has the kind matrix/);
});
