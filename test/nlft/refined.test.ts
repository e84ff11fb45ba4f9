// The algorithms that correct rough results, on a reference engine whose rough precision can be made as bad as wished.
import { describe, expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { upload, withSpace } from "../../src/engine/context.js";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { RoughReference } from "../../src/engine/reference/rough.js";
import { subtractSquare } from "../../src/nlft/defect.js";
import { inverseSplit } from "../../src/nlft/inverse-split.js";
import { stripLayers } from "../../src/nlft/layer-stripping.js";
import { refinedWeiss } from "../../src/nlft/refined-weiss.js";
import { weiss } from "../../src/nlft/weiss.js";
import { randomComplex } from "../support/polynomials.js";
import { maxDifference } from "../support/random.js";

const contextOf = (engine) => ({ engine, host: engine, hostBelow: 0, control: new Control() });
const plain = contextOf(new ReferenceEngine());

/** Its estimates and quotients are wrong by this factor. It counts them. */
function skewed(factor) {
  const engine = Object.assign(new RoughReference(), { calls: 0 });
  const { estimateSeries, addQuotientSeries } = engine.rough;
  engine.rough.estimateSeries = (to, from, fn) => {
    engine.calls++;
    estimateSeries(to, from, fn);
    engine.combine(to, { rows: to, scale: fn === "exp" ? 1 + 1e-5 : factor });
  };
  engine.rough.addQuotientSeries = (job) => addQuotientSeries({ ...job, weight: factor * job.weight });
  return contextOf(engine);
}

const complex = await randomComplex(700, 0.95);
const distance = (x, y) => Math.max(maxDifference(x.re, y.re), x.im ? maxDifference(x.im, y.im) : 0);

describe.each([
  ["complex", complex],
  ["real", { re: complex.re }],
])("%s", (_, b) => {
  const withPair = (context, work) =>
    withSpace(context, b, 1, async (space) => {
      const given = upload(space, b);
      const pair = { a: (await weiss(plain, space, given, 1e-14)).a, b: given };
      const rows = space.rows(b.re.length);
      return (await work(pair, rows)) && (await context.engine.read(rows, pair.a));
    });
  const layersBy = async (context, inverse) =>
    (await withPair(context, (pair, gamma) => inverse(context, pair, gamma).then(() => true)))[0];

  it.each([
    ["a little", 1 + 1e-4, 2],
    ["so far that full precision takes over", 30, 1],
    ["in every digit", Number.NaN, 1],
  ])("splits are right when the rough reciprocal errs %s", async (_, factor, levels) => {
    const context = skewed(factor);
    expect(distance(await layersBy(context, inverseSplit), await layersBy(plain, stripLayers))).toBeLessThan(1e-14);
    expect(context.engine.calls).toBe(levels);
  });

  const completed = (context) =>
    withPair(context, async (pair, a) => {
      const g = await withSpace(plain, b, 1, async (space) => space.rows(a.length));
      await subtractSquare(context, g, undefined, pair.b);
      return refinedWeiss(context, context.engine.rough, a, g, 1e-14);
    });

  it("corrections bring a rough completion to the outer polynomial", async () => {
    expect(distance(...(await completed(skewed(1.001))))).toBeLessThan(1e-14);
  });

  it("corrections that do not converge give no completion", async () => {
    expect(await completed(skewed(0.1))).toBeUndefined();
  });
});
