// Deno's own WebGPU is wgpu, whose compiler, naga, is also Firefox's. The other tests meet only Dawn's.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assemble, KERNELS, kernelNamed } from "../../src/engine/gpu/kernels.js";
import { DENO, expectRight, folder, json, program } from "./project.js";

const onDeno = (body) => json([DENO, "run", "--allow-all", "--unstable-webgpu", program(body)]);

function arithmeticsOf(name) {
  if (name === "damp") return ["rough"];
  return ["split", "fused", ...(/^(fill|map|transfer|strip|stack)/.test(name) ? [] : ["rough"])];
}

test("naga accepts every kernel in each of its arithmetics", () => {
  const shaders = { "a control": "fn f() { misspelt(); }" };
  for (const name of Object.keys(KERNELS)) {
    const kernel = kernelNamed(name);
    const widths = Array.from({ length: kernel.slots }, (_, slot) => [16, 8, 4][slot % 3]);
    for (const arithmetic of arithmeticsOf(name)) {
      shaders[`${name} ${arithmetic}`] = assemble(
        { kernel, rough: arithmetic === "rough", widths },
        arithmetic === "fused",
      );
    }
  }
  writeFileSync(join(folder, "shaders.json"), JSON.stringify(shaders));
  const refused = onDeno(`
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const refused = {};
    for (const [name, code] of Object.entries(JSON.parse(Deno.readTextFileSync("shaders.json")))) {
      device.pushErrorScope("validation");
      device.createShaderModule({ code });
      refused[name] = (await device.popErrorScope())?.message;
    }
    device.destroy();
    print(refused);`);
  expect(refused).toEqual({ "a control": expect.stringContaining("misspelt") });
});

// From 4096 coefficients, transforms take several passes, and completion is refined from plain f32.
test("real QSP and GQSP are solved by our shaders", () => {
  const { solved, description, labels } = onDeno(`
    const labels = new Set();
    const { setPipeline } = GPUComputePassEncoder.prototype;
    GPUComputePassEncoder.prototype.setPipeline = function (pipeline) {
      labels.add(pipeline.label.split(" ", 2).join(" ").replace(/split|fused/, "full"));
      return setPipeline.call(this, pipeline);
    };
    const solver = pw.createSolver({ backend: "gpu" });
    const solved = [];
    for (const target of [await pw.targets.random({ degree: 9000 }), await pw.targets.exp({ tau: 2100, scale: 0.5 })]) {
      solved.push([await solver.solve(target), target]);
    }
    await solver.dispose();
    const { description } = (await navigator.gpu.requestAdapter({ powerPreference: "high-performance" })).info;
    print({ solved, description, labels: [...labels] });`);
  expect(solved.map(([{ phases }]) => "psi" in phases)).toEqual([false, true]);
  for (const [result, target] of solved) {
    expectRight(result, target);
    expect(result).toMatchObject({ backend: "gpu", method: "nlfft-split" });
    expect(result.degree).toBeGreaterThan(4096);
    expect(result.stats.gpu.adapter).toContain(/[a-z]+/.exec(description.toLowerCase())[0]);
  }
  const stages = ["forward full", "inverse full", "forward rough", "inverse rough", "damp rough", "stack-real full"];
  expect(labels).toEqual(expect.arrayContaining([...stages, "stack-complex full"]));
});
