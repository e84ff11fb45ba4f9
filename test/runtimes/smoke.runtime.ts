// The library and the command on the newest Node, on Deno and on Bun.
import { describe, expect, test } from "vitest";
import { BUN, CLI, DENO, expectRight, json, NODE, program } from "./project.js";

describe.each([
  ["the newest Node", [NODE]],
  ["Deno", [DENO, "run", "--allow-all"]],
  ["Bun", [BUN]],
])("%s", (_, runtime) => {
  test("the library solves real QSP and GQSP, with threads", () => {
    const body = `
      const targets = [await pw.targets.random({ degree: 100000 }), await pw.targets.exp({ tau: 100 })];
      const solved = [];
      for (const target of targets) solved.push([await pw.solve(target, { threads: 2 }), target]);
      print(solved);`;
    const solved = json([...runtime, program(body)]);
    expect(solved).toHaveLength(2);
    for (const [result, target] of solved) expectRight(result, target);
  });

  test("the command solves, and lists devices", () => {
    expectRight(json([...runtime, CLI, "solve", "--coefficients", "0,0.5,0,0.3"]), { coefficients: [0, 0.5, 0, 0.3] });
    const { cpu, adapters, problem = "" } = json([...runtime, CLI, "devices"]);
    expect(cpu.threads).toBeGreaterThan(0);
    if (adapters.length === 0) expect(problem).toMatch(/"webgpu" could not be loaded/);
  });
});
