// The largest solves that the shaders really run, against the double-double product: `npm run test:large`.
import { describe, expect, it } from "vitest";
import { solve, targets } from "../../src/index.js";
import { gqspError, qspError, somePoints } from "../support/oracle.js";
import { randomComplex } from "../support/polynomials.js";

const options = { timeout: 1_800_000 };

async function check(target, adapter, backend = "gpu") {
  const result = await solve(target, { backend, adapter });
  const error = target.gqsp
    ? gqspError(result.phases, target.gqsp)
    : qspError(result.phases, target.coefficients, somePoints(5));
  const { dispatches, readbacks } = result.stats.gpu;
  console.log(`degree ${result.degree} on ${adapter}:`, { reported: result.error, error, dispatches, readbacks });
  expect(error).toBeLessThanOrEqual(Math.min(1e-12, result.error));
  expect(result.method).toBe(backend === "gpu" ? "nlfft-split" : "nlfft");
  return result.stats.gpu;
}

it("degree 10^6 on llvmpipe", options, async () => {
  const { dispatches, readbacks } = await check(await targets.random({ degree: 1e6 }), "llvmpipe");
  expect(dispatches).toBeLessThanOrEqual(1200);
  expect(readbacks).toBeLessThanOrEqual(12);
});

it("hybrid at degree 2^20 on llvmpipe", options, async () => {
  await check(await targets.random({ degree: 2 ** 20 }), "llvmpipe", "hybrid");
});

it("degree 2^17 on SwiftShader", options, async () => {
  await check(await targets.random({ degree: 2 ** 17 }), "swiftshader");
});

describe.each(["llvmpipe", "swiftshader"])("on %s", (adapter) => {
  it("GQSP at degree 2^16", options, async () => {
    await check({ gqsp: await randomComplex(2 ** 16, 0.9) }, adapter);
  });

  it("0.999 cos at degree 2^16", options, async () => {
    await check(await targets.cos({ tau: 2 ** 16, scale: 0.999 }), adapter);
  });
});
