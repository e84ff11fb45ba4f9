// Filters and powers given by a formula.
//
// A formula without parity is taken as a function of |x|, which serves a spectrum in [0, 1]. With `part`, it is taken
// on all of [-1, 1] and split into its even and odd parts.
import { InputError } from "../../errors.js";
import { roundDown } from "../../parameters/wording.js";
import type { Parity } from "../../types.js";
import type { Common, Definition, Interval } from "../family.js";
import { fitPlan } from "../fit/index.js";
import { largestOn } from "../fit/measure.js";
import type { RealFunction } from "../options.js";
import { commonParameters, PARITY, PART, type Parameter } from "../parameters.js";

type Settings = Common & { part?: Parity };

/** The even or odd part of f, or without a part its even extension. */
export function partOf(f: RealFunction, part: Parity | undefined): { f: RealFunction; parity: number } {
  if (part === undefined) return { f, parity: 0 };
  const sign = part === "odd" ? -1 : 1;
  return { f: (x) => (f(x) + sign * f(-x)) / 2, parity: part === "odd" ? 1 : 0 };
}

const WHOLE: Interval[] = [[0, 1]];

/** Bernstein's constant: the best error for |x| at degree n is about this over n. */
const KINK_ERROR = 0.28;

const PARTS = "--part even and --part odd";

const positive = (name: string, description: string, example: number): Parameter => ({
  name,
  kind: "number",
  description,
  required: true,
  example,
  range: { above: 0 },
});

const optionalGap = (description: string): Parameter => ({
  name: "delta",
  kind: "number",
  description: `${description}; a gap makes the degree grow as log(1/epsilon), not as 1/epsilon`,
  default: 0,
  example: 0.1,
  range: { atLeast: 0, below: 1 },
});

export const gaussian: Definition = {
  name: "gaussian",
  summary: "a Gaussian energy filter",
  formula: "exp(-(|x| - mu)^2 / sigma^2); with part, that part of exp(-(x - mu)^2 / sigma^2)",
  parameters: [
    {
      name: "mu",
      kind: "number",
      description: "the centre",
      default: 0,
      example: 0.5,
      range: { atLeast: -1, atMost: 1 },
    },
    positive("sigma", "the width", 0.1),
    PART,
    ...commonParameters(1e-6, { scale: 0.9 }),
  ],
  plan(settings: Settings & { mu: number; sigma: number }) {
    const { mu, sigma, part } = settings;
    if (mu < 0 && !part) throw new InputError("A negative mu needs part even or part odd.", "part");
    const shape = partOf((x) => Math.exp(-(((x - mu) / sigma) ** 2)), part);
    const kink = part ? 0 : ((2 * mu) / sigma) * (Math.exp(-((mu / sigma) ** 2)) / sigma);
    const degreeFor = (epsilon: number): number =>
      (2 * Math.sqrt(-Math.log(epsilon) * (1 - mu * mu + sigma))) / sigma + (KINK_ERROR * kink) / epsilon;
    // A scan could step over a narrow bell, so the stretch beside the centre gets its own.
    const nearCentre: Interval = [Math.abs(mu), Math.min(1, Math.abs(mu) + 2 * sigma)];
    const top = part ? Math.max(largestOn(shape.f, WHOLE), largestOn(shape.f, [nearCentre])) : 1;
    const driver = kink > 1e-3 ? "epsilon" : "sigma";
    const avoid = (): string =>
      `Use ${PARTS}, which have no kink, or for one sequence the target function with ` +
      `--gqsp --expr "exp(-((x - ${mu})/${sigma})^2)".`;
    const landmarks = [0, Math.abs(mu)];
    return fitPlan(
      { ...shape, intervals: WHOLE, top, degreeFor, driver, landmarks, avoid: part ? undefined : avoid },
      settings,
    );
  },
};

export const gibbs: Definition = {
  name: "gibbs",
  summary: "the Boltzmann weight",
  formula: "exp(-beta |x|) for |x| >= delta; with part, that part of exp(-beta (x + 1))",
  parameters: [
    positive("beta", "inverse temperature", 2),
    optionalGap("the function is matched for |x| >= delta"),
    PART,
    ...commonParameters(1e-3, { scale: 0.9 }),
  ],
  plan(settings: Settings & { beta: number; delta: number }) {
    const { beta, delta, part } = settings;
    if (part && delta > 0) throw new InputError("The parts of gibbs are smooth, and take no delta.", "delta");
    const shape = partOf((x) => Math.exp(-beta * (part ? x + 1 : x)), part);
    const degreeFor = (epsilon: number): number =>
      part || delta > 0 ? Math.sqrt(-2 * beta * Math.log(epsilon)) : (KINK_ERROR * beta) / epsilon;
    const top = Math.abs(shape.f(part ? 1 : delta));
    // In the gap the polynomial may rise as the function does, up to 1.
    const headroom = delta > 0 ? Math.min(1 / top, 1e6) : undefined;
    const avoid = (): string =>
      `Use --delta ${roundDown(Math.min(0.1, 1 / beta), 1)}, which leaves a gap around it, ` +
      `or ${PARTS}, which add up to exp(-beta (x + 1)).`;
    const kink = !part && delta === 0 && { landmarks: [0], avoid };
    return fitPlan(
      { ...shape, ...kink, intervals: [[delta, 1]], top, headroom, degreeFor, driver: delta > 0 ? "delta" : "beta" },
      settings,
    );
  },
};

export const relu: Definition = {
  name: "relu",
  summary: "the rectified linear function",
  formula: "max(0, |x| - edge), with a gap of width delta around the edge; with part, that part of max(0, x - edge)",
  parameters: [
    {
      name: "edge",
      kind: "number",
      description: "where the ramp starts",
      default: 0,
      example: 0.4,
      range: { atLeast: 0, below: 1 },
    },
    optionalGap("full width of the gap around the edge"),
    PART,
    ...commonParameters(1e-3, { scale: 0.9 }),
  ],
  plan(settings: Settings & { edge: number; delta: number }) {
    const { edge, delta, part } = settings;
    const [flatEnd, rampStart] = [edge - delta / 2, edge + delta / 2];
    const widest = 2 * Math.min(edge || 1, 1 - edge);
    if (rampStart >= 1 || (edge > 0 && flatEnd <= 0)) {
      throw new InputError(
        `delta is too wide: its gap must lie within (0, 1), or be centred on 0. Use delta ${roundDown(0.9 * widest, 2)}.`,
        "delta",
      );
    }
    const slope = part ? 0.5 : 1;
    const ramp = (x: number): number => slope * (x - edge);
    const f = (x: number): number => Math.max(0, ramp(x));
    const shape = { f, parity: part === "odd" ? 1 : 0, top: ramp(1) };
    if (delta === 0) {
      const kink = edge > 0 ? (slope / 2) * Math.sqrt(1 - edge * edge) : slope * (1 - shape.parity);
      const degreeFor = (epsilon: number): number => (KINK_ERROR * kink) / epsilon;
      const avoid = (): string =>
        `Use --delta ${roundDown(Math.min(0.1, widest / 2), 1)}, which leaves a gap around it.`;
      return fitPlan({ ...shape, intervals: WHOLE, degreeFor, driver: "epsilon", landmarks: [edge], avoid }, settings);
    }
    const intervals: Interval[] =
      edge > 0
        ? [
            [0, flatEnd],
            [rampStart, 1],
          ]
        : [[rampStart, 1]];
    const pieces = edge > 0 ? [(): number => 0, ramp] : [ramp];
    const rising = { constant: -slope * edge, slope };
    const trends = edge > 0 ? [{}, rising] : [rising];
    return fitPlan({ ...shape, intervals, pieces, trends, smooth: true, headroom: 1.02, driver: "delta" }, settings);
  },
};

export const negativePower: Definition = {
  name: "negative-power",
  summary: "a negative power, such as the inverse square root",
  formula: "|x|^(-power) for |x| >= 1/kappa, times sign(x) if the parity is odd",
  parameters: [
    positive("power", "the exponent, without its minus sign", 0.5),
    { ...positive("kappa", "condition number", 10), range: { above: 1 } },
    { ...PARITY, description: "the polynomial's parity; odd for an odd whole power, and otherwise even" },
    ...commonParameters(1e-3, { peak: 0.9 }),
  ],
  plan(settings: Common & { power: number; kappa: number; parity?: Parity }) {
    const { power, kappa, parity = power % 2 === 1 ? "odd" : "even" } = settings;
    const top = kappa ** power;
    if (!(top < 1e100)) {
      const most = roundDown(99 / Math.log10(kappa), 2);
      throw new InputError(`kappa^power is too large for Float64. Use power ${most}, or less.`, "power");
    }
    const intervals: Interval[] = [[1 / kappa, 1]];
    const shape = { f: (x: number): number => x ** -power, parity: parity === "odd" ? 1 : 0, intervals, top };
    return fitPlan({ ...shape, smooth: true, headroom: 2 ** Math.min(1, power), driver: "kappa" }, settings);
  },
};
