// Any function, given as an expression or a callback, on [-1, 1] or on a union of intervals.
import { InputError } from "../../errors.js";
import { figure, point } from "../../parameters/wording.js";
import type { Parity } from "../../types.js";
import { readIntervals } from "../custom/domain.js";
import type { Doubt } from "../custom/features.js";
import { readFunction, readWeight, regionOf } from "../custom/given.js";
import { laurentPlan } from "../custom/laurent.js";
import { realPlan } from "../custom/real.js";
import type { Common, Definition } from "../family.js";
import { FEWEST_SAMPLES } from "../fit/series.js";
import { commonParameters, PARITY, PART } from "../parameters.js";

/** Without a scale to set the ceiling, a fit may rise this far above the function in its gaps. */
const FREE_HEADROOM = 1.25;

const DOUBTS: Record<Doubt["kind"], (x: number, size: number) => string> = {
  moving: (x, size) => `still changes by ${size} over the last floats at x = ${x}, so its value there is uncertain`,
  narrow: (x, size) => `has a spike of ${size} at x = ${x} that is narrower than its samples, so others may be unseen`,
  crowded: (x) => `changes faster than its samples can follow, as near x = ${x}`,
  noisy: (_, size) => `has noise of up to ${size}`,
  cancelled: (x, size) =>
    `loses up to ${size} to cancellation near x = ${x}. That can also raise the error and the degree far too high: ` +
    "write it in a form that does not cancel, as with expm1",
};

function doubtAbout(subject: string, doubts: Doubt[]): string[] {
  const [worst] = [...doubts].sort((a, b) => b.size - a.size);
  if (!worst) return [];
  const advice = ["moving", "narrow"].includes(worst.kind)
    ? " A formula whose parts vanish there would settle it."
    : "";
  return [
    `approximationError may be too low: ${subject} ${DOUBTS[worst.kind](point(worst.x), figure(worst.size, 2))}.${advice}`,
  ];
}

interface Settings {
  expr: unknown;
  intervals?: unknown;
  weight?: unknown;
  part?: Parity;
  parity?: Parity;
  gqsp?: boolean;
}

export const custom: Definition = {
  name: "function",
  summary: "any function of x",
  formula: "expr, on [-1, 1] or on the given intervals",
  parameters: [
    { name: "expr", kind: "text", description: "a formula in x", required: true, example: "0.8*tanh(20*x)" },
    {
      name: "intervals",
      kind: "text",
      description: "where the function is matched, as low:high pairs; elsewhere the polynomial is only bounded",
      example: "0:0.4, 0.6:1",
    },
    {
      name: "weight",
      kind: "text",
      description: "a positive formula in x that multiplies the error",
      example: "1 + x^2",
    },
    PART,
    PARITY,
    {
      name: "gqsp",
      kind: "boolean",
      description: "for GQSP: powers of exp(i t), with x = cos t; the function may be complex, and needs no parity",
      example: "true",
    },
    ...commonParameters(1e-10, { scale: 1 }),
  ],
  plan(settings: Common & Settings) {
    const { part, parity, gqsp, scale, epsilon = Infinity } = settings;
    if (part && parity) throw new InputError("Give part or parity, not both.", "parity");
    if (gqsp && (part || parity)) {
      const name = part ? "part" : "parity";
      throw new InputError(`${name} does not apply with gqsp, which gives the whole function. Leave it out.`, name);
    }
    const domain = readIntervals(settings.intervals);
    const region = regionOf(domain, settings);
    const parts = readFunction(settings.expr, region, gqsp === true);
    const weight = settings.weight === undefined ? undefined : readWeight(settings.weight, regionOf(domain, { gqsp }));
    const surveys = weight ? [weight, ...parts] : parts;
    const steps = Math.max(...surveys.map((each) => each.steps));
    const problem = {
      f: parts[0].f,
      im: parts[1]?.f,
      weight: weight?.f,
      domain,
      region,
      landmarks: surveys.flatMap(({ landmarks }) => landmarks),
      samples: steps > FEWEST_SAMPLES ? steps : undefined,
      headroom: scale === undefined ? FREE_HEADROOM : undefined,
    };
    const plan = (gqsp ? laurentPlan : realPlan)(problem, settings);
    const doubts = parts.flatMap((each) => each.doubts);
    const grain = Math.max(0, ...doubts.map(({ kind, size }) => (kind === "noisy" ? size : 0)));
    // Noise is added to the error where epsilon has room for it, and is otherwise a doubt.
    const noise = grain * parts.length * (weight?.size ?? 1);
    const allowance = noise < epsilon / 5 ? noise : 0;
    /** A feature far below the error does not matter. One far above it has been followed, if a polynomial can. */
    const matters = ({ kind, x, size }: Doubt, error: number): boolean => {
      const share = (size * (weight?.f(x) ?? 1)) / error;
      // A fit to an epsilon is led astray only by cancellation far above it.
      if (kind === "cancelled") return epsilon === Infinity ? share > 0.1 : size > 10 * epsilon;
      return kind === "noisy" ? !allowance && share < 10 : share > 0.01 && (kind === "moving" || share < 4);
    };
    /** Cancellation looks like a cusp, or like the limit of Float64, and the advice for those would not help. */
    const blame = (error: unknown): never => {
      const points = doubts.filter(({ kind }) => kind === "cancelled").map(({ x }) => x);
      if (!(error instanceof InputError) || error.parameter === "scale" || points.length === 0) throw error;
      const advice = region.without(points.map((x) => [x, x]));
      throw new InputError(
        `The function loses its digits to cancellation near ${region.place(points[0])}. ${advice}`,
        "intervals",
      );
    };
    return {
      ...plan,
      estimateDegree(goal) {
        try {
          return plan.estimateDegree(goal);
        } catch (error) {
          return blame(error);
        }
      },
      async draft(goal, meter) {
        if (goal.epsilon !== undefined) goal = { epsilon: goal.epsilon - allowance };
        const draft = await plan.draft(goal, meter).catch(goal.epsilon === undefined ? undefined : blame);
        // Noise that the polynomial does not follow shows in its error by half its range.
        return { ...draft, error: draft.error + Math.min(allowance, 2 * draft.error) };
      },
      doubts: (error) => [
        ...doubtAbout(
          "the function",
          doubts.filter((doubt) => matters(doubt, error)),
        ),
        ...doubtAbout("the weight", weight?.doubts.filter(({ size }) => size > weight.size / 100) ?? []),
      ],
    };
  },
};
