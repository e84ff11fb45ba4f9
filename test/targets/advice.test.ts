// Refusals and warnings name something that works. These tests read it from the message, and do it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { buildTarget, estimateDegree, targets } from "../../src/targets/index.js";

const RIVALS = { scale: "peak", epsilon: "degree" };

/** Each change of parameters that a message offers. Flags that follow each other belong together. */
function adviceIn(message) {
  const one =
    /(?:--)?\b(?:(scale|epsilon|delta|intervals|kappa|tau|overlap|degree) (-?\d(?:[\d.:,e+-]*\d)?)|(part|parity) (even|odd)|(gqsp))/;
  const advice = message.slice(message.indexOf("Use ")).replace(/or for one sequence.*?"\./, "");
  return Array.from(advice.matchAll(new RegExp(`${one.source}( (?=--)${one.source})*`, "g")), ([run]) =>
    Object.fromEntries(
      Array.from(run.matchAll(new RegExp(one, "g")), (match) => {
        const [name, value = true] = match.slice(1).filter(Boolean);
        return [name, value];
      }),
    ),
  );
}

const changed = (parameters, change) => ({
  ...parameters,
  ...Object.fromEntries(Object.keys(change).flatMap((name) => (RIVALS[name] ? [[RIVALS[name], undefined]] : []))),
  ...change,
});

/** A request may have several faults. Advice must cure its own, so no cause may come back. */
async function follow(name, parameters, choice, attempt = buildTarget) {
  const causes = [];
  for (;;) {
    const outcome = await (async () => attempt(name, parameters))().catch((error) => error);
    if (!(outcome instanceof Error)) return causes.length;
    expect(outcome).toBeInstanceOf(InputError);
    const cause = outcome.message.split(/Use |Give /)[0].replace(/-?\d[\d.e+-]*/g, "");
    expect(causes, `${JSON.stringify(parameters)}: ${outcome.message}`).not.toContain(cause);
    causes.push(cause);
    const options = adviceIn(outcome.message);
    expect(options, outcome.message).not.toEqual([]);
    parameters = changed(parameters, options[choice % options.length]);
  }
}

function refusalOf(parameters) {
  try {
    estimateDegree("function", parameters);
  } catch (error) {
    return error.message;
  }
}

const share = fc.integer({ min: 15, max: 85 }).map((value) => value / 100);
const own = (expr, others) => ["function", { expr, epsilon: 1e-3, ...others }];

const REFUSED = {
  "scale of cos": (c) => ["cos", { tau: 30 * c, scale: 1 + c }],
  "scale of a short sin": (c) => ["sin", { tau: c, scale: 2 / c }],
  "scale of inverse": (c) => ["inverse", { kappa: 10 / c, scale: c, relative: c > 0.5 }],
  "scale of sign": (c) => ["sign", { delta: c / 2, scale: 1 + c, epsilon: 1e-3 }],
  "scale of amplify": (c) => ["amplify", { gain: 1 / c, scale: 3, epsilon: 1e-3 }],
  "scale of a function": (c) => own(`cosh(${c}*x)`),
  "a slope at the bound": (c) => own(`${c}/x`, { intervals: `${c}:1`, epsilon: 1e-7 }),
  "epsilon below rounding": (c) => ["inverse", { kappa: 30 / c, epsilon: 1e-15, relative: c > 0.5 }],
  "epsilon of a fit below rounding": (c) => ["gaussian", { sigma: c, epsilon: 1e-17 }],
  "epsilon above the function": (c) => ["inverse", { kappa: 3 / c, epsilon: 50 }],
  "no parity": (c) => own(`0.5*sin(x + ${c})`, { epsilon: 1e-2 }),
  "nearly odd": (c) => own(`x/2 + ${c}*1e-6*x^2`, { epsilon: 1e-9 }),
  "the other parity": (c) => own(`${c}*x`, { parity: "even" }),
  "complex values": (c) => own(`exp(${c}*i*x)`),
  poles: (c) => own(`0.01/(x^2 - ${c})`),
  cancellation: (c) => own(`${c}*(1 - cos(x))/x^2`, { epsilon: 1e-6 }),
  "undefined stretch": (c) => own(`sqrt(${c} - x^2)`),
  jumps: (c) => own(`0.8*(abs(x) > ${c})`, { epsilon: 1e-2 }),
  "a cusp": (c) => own(`0.5*abs(abs(x) - ${c})^0.2`),
  "a singular end": (c) => own(`0.5*(x - ${c})^0.3`, { intervals: `${c}:1`, epsilon: 1e-5 }),
  "a weight that is not positive": (c) => own("x/2", { weight: `x + ${c}` }),
  "a gap too wide": (c) => ["heaviside", { edge: c / 2, delta: 0.9, epsilon: 1e-3 }],
  "a gap too wide for relu": (c) => ["relu", { edge: c / 2, delta: 0.9 }],
  "three that disagree": (c) => ["fixed-point", { overlap: c / 100, degree: 9, epsilon: c / 2 }],
};

test.each(Object.keys(REFUSED))("the advice on %s works", async (kind) => {
  const property = fc.asyncProperty(share, fc.nat(11), async (c, choice) => {
    expect(await follow(...REFUSED[kind](c), choice)).toBeGreaterThan(0);
  });
  await fc.assert(property, {
    seed: 13 + kind.length,
    numRuns: Number(process.env.ADVICE_RUNS ?? 1),
    endOnFailure: true,
  });
});

test.each([
  ["inverse", { kappa: 1e9 }],
  ["sign", { delta: 1e-9 }],
  ["exp", { tau: -1e15 }],
  ["function", { expr: "sign(x)", intervals: "2e-7:1", scale: 0.9 }],
])("the advice on %s %j brings the degree within the limit", async (name, parameters) => {
  expect(await follow(name, parameters, 0, estimateDegree)).toBe(1);
});

test("the advice on a pole names the scale that the rest needs", async () => {
  expect(await follow(...own("1/x"), 0)).toBe(1);
});

test("the advice to take parts gives both one scale, which works", () => {
  const request = { expr: "exp(-x)", intervals: "0:1" };
  const [, scale] = /--part even --scale (\S+) and --part odd --scale \1:/.exec(refusalOf(request));
  for (const part of ["even", "odd"]) expect(estimateDegree("function", { ...request, part, scale })).toBeLessThan(200);
});

test("a singular end is named as the end", () => {
  expect(refusalOf({ expr: "x*log(x)", intervals: "0:1" })).toMatch(/at \|x\| = 0,/);
});

test("2/pi*asin(x) is refused by its singular point", () => {
  expect(() => estimateDegree("function", { expr: "2/pi*asin(x)" })).toThrow(
    /singular point at \|x\| = 1,.*--intervals/,
  );
});

test.each([
  ["gaussian", { mu: 0.2, sigma: 0.2 }, /--part.*--gqsp/],
  ["gibbs", { beta: 100 }, /--delta.*gap.*--part/],
  ["relu", { edge: 0.3, epsilon: 1e-5 }, /--delta.*gap/],
  ["function", { expr: "exp(-x)", intervals: "0:1", epsilon: 1e-6, scale: 0.95 }, /--intervals.*--gqsp.*--part/],
])("%s %j warns of its kink before it starts, and each way round it is short", async (name, parameters, ways) => {
  const warnings = [];
  const options = { signal: AbortSignal.abort(new Error("started")), onWarning: (warning) => warnings.push(warning) };
  await expect(buildTarget(name, parameters, options)).rejects.toThrow("started");
  expect(warnings).toEqual([expect.stringMatching(/has a kink at \|x\| = 0(\.3)?,/)]);
  expect(warnings[0]).toMatch(ways);
  for (const change of adviceIn(warnings[0]).filter(({ epsilon }) => !epsilon)) {
    const check = async (...request) => {
      const { coefficients, warnings } = await buildTarget(...request);
      expect([(coefficients.re ?? coefficients).length < 1000, warnings]).toEqual([true, undefined]);
    };
    await follow(name, changed(parameters, change), 0, check);
  }
});

test("the warning stays with the target", async () => {
  const early = [];
  const { warnings } = await targets.gibbs({ beta: 40, onWarning: (warning) => early.push(warning) });
  expect([warnings, early.length]).toEqual([early, 1]);
});

test.each([
  ["cos", { tau: 100, degree: 50 }, /useless: its error is 1.19/],
  ["exp", { tau: 100, degree: 50 }, /useless/],
  ["inverse", { kappa: 100, degree: 21, relative: true }, /useless/],
  ["sign", { delta: 0.01, degree: 5 }, /useless/],
  ["function", { expr: "0.01*sin(9*x)", epsilon: 0.1 }, /useless.*--epsilon 0.00/],
  [
    "function",
    { expr: (x) => 0.5 * Math.abs(x * x - 0.3) ** 0.1, degree: 60 },
    /too low.*last floats at x = -?0.547723/,
  ],
  ["function", { expr: (x) => x * x * (0.5 + 0.1 / (1 + 1e11 * (x * x - 0.3) ** 2)), degree: 8 }, /too low.*spike/],
])("%s %j is warned about", async (name, parameters, warning) => {
  expect((await buildTarget(name, parameters)).warnings).toEqual([expect.stringMatching(warning)]);
});
