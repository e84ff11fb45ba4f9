// Under `ulimit -v 4000000`, as on clusters, on this Node and the newest. test/cli/limited.test.ts has the quick cases.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { limited } from "../support/system.js";
import { CLI, expectRight, folder, json, NODE, program, run } from "./project.js";

const FLAG = "--disable-wasm-trap-handler";

describe.each([
  ["this Node", process.execPath],
  ["the newest Node", NODE],
])("%s", (_, node) => {
  const command = (line, cli = CLI) => limited([node, cli, ...line.split(" ")]);

  test("the command solves degree 10^6 on 8 threads, to the same bits as with no limit", () => {
    const line = "solve --target random --degree 1000000 --threads 8 -o";
    expect(json(command(`${line} limited.npy`)).reason).toMatch(/ulimit -v/);
    json([node, CLI, ...`${line} free.npy --backend cpu`.split(" ")]);
    const [first, second] = ["limited.npy", "free.npy"].map((name) => readFileSync(join(folder, name)));
    expect(first.equals(second)).toBe(true);
  });

  test("a job that cannot fit is refused, and the degree that it names fits", () => {
    const { status, stderr } = run(command("solve --target random --degree 60000000 -o big.npy"));
    expect(status, stderr).toBe(4);
    // The room differs a little from one start to the next.
    const degree = Math.floor(0.99 * Number(/highest degree that would fit is (\d+)/.exec(stderr)[1]));
    expect(degree).toBeGreaterThan(1e7);
    if (node !== NODE) return;
    expect(json(command(`solve --target random --degree ${degree} --threads 8 -o big.npy`)).error).toBeLessThan(1e-12);
  });

  test("a named GPU backend solves", () => {
    const result = json(command("solve --coefficients 0,0.5,0,0.3 --backend gpu", resolve("dist/cli.js")));
    expectRight(result, { coefficients: [0, 0.5, 0, 0.3] });
  });

  const library = `
    try {
      const target = await pw.targets.random({ degree: 100000 });
      let result;
      for (const threads of [8, 1, 3, 2, 5, 8]) result = await pw.solve(target, { threads });
      print({ result, target });
    } catch (error) {
      print({ name: error.name, message: error.message });
    }`;

  test("the library solves, or names the flag", () => {
    const { result, target, ...error } = json(limited([node, program(library)]));
    if (result) expectRight(result, target);
    else expect(error).toEqual({ name: "BackendError", message: expect.stringContaining(FLAG) });
  });

  test("with the flag, the library solves on one number of threads after another", () => {
    const { result, target, message } = json(limited([node, FLAG, program(library)]));
    expect(message).toBeUndefined();
    expectRight(result, target);
  });
});
