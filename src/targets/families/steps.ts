// Functions made of constant or linear pieces with gaps between them, fitted by bounded minimax.
import { InputError } from "../../errors.js";
import { roundDown } from "../../parameters/wording.js";
import type { Common, Definition, Interval, Plan } from "../family.js";
import { fitPlan } from "../fit/index.js";
import { commonParameters, type Parameter } from "../parameters.js";

const fraction = (name: string, description: string, example: number): Parameter => ({
  name,
  kind: "number",
  description,
  required: true,
  example,
  range: { above: 0, below: 1 },
});

const GAP_WIDTH = fraction("delta", "full width of the gap around each jump", 0.1);
const STEP_PARAMETERS = commonParameters(1e-6, { scale: 0.9 });

/** A filter should not pass more in its gaps than in its pass band. */
const STEP_HEADROOM = 1.02;

function steps(parity: number, intervals: Interval[], heights: number[], settings: Common): Plan {
  const f = (x: number): number => {
    let piece = intervals.length - 1;
    while (piece > 0 && x < (intervals[piece - 1][1] + intervals[piece][0]) / 2) piece--;
    return heights[piece];
  };
  const pieces = heights.map((height) => (): number => height);
  const trends = heights.map((constant) => ({ constant }));
  return fitPlan(
    { parity, f, intervals, pieces, trends, smooth: true, top: 1, headroom: STEP_HEADROOM, driver: "delta" },
    settings,
  );
}

/** The intervals of [0, 1] that remain when a gap is cut around each edge. */
function cutAround(edges: number[], delta: number): Interval[] {
  const ends = [0, ...edges.flatMap((edge) => [edge - delta / 2, edge + delta / 2]), 1];
  const intervals = [0, ...edges].map((_, i): Interval => [ends[2 * i], ends[2 * i + 1]]);
  if (intervals.every(([low, high]) => low < high)) return intervals;
  const widest = Math.min(...edges.flatMap((edge, i) => [2 * edge, 2 * (1 - edge), (edges[i + 1] ?? Infinity) - edge]));
  throw new InputError(
    `delta is too wide: its gaps must leave part of every step within (0, 1). Use delta ${roundDown(0.9 * widest, 2)}.`,
    "delta",
  );
}

export const sign: Definition = {
  name: "sign",
  summary: "the sign function",
  formula: "sign(x) for |x| >= delta",
  parameters: [fraction("delta", "the function is matched for |x| >= delta", 0.1), ...STEP_PARAMETERS],
  plan: (settings: Common & { delta: number }) => steps(1, [[settings.delta, 1]], [1], settings),
};

export const heaviside: Definition = {
  name: "heaviside",
  summary: "a low-pass energy filter",
  formula: "1 for |x| <= edge - delta/2, 0 for |x| >= edge + delta/2",
  parameters: [
    { ...fraction("edge", "where the filter falls from 1 to 0", 0.5), required: false, default: 0.5 },
    GAP_WIDTH,
    ...STEP_PARAMETERS,
  ],
  plan: (settings: Common & { edge: number; delta: number }) =>
    steps(0, cutAround([settings.edge], settings.delta), [1, 0], settings),
};

export const rect: Definition = {
  name: "rect",
  summary: "a band-pass filter",
  formula: "1 for low < |x| < high, 0 elsewhere, with a gap of width delta around each edge",
  parameters: [
    {
      name: "low",
      kind: "number",
      description: "lower edge of the band; at 0 the band is centred on x = 0",
      default: 0,
      example: 0.3,
      range: { atLeast: 0, below: 1 },
    },
    {
      ...fraction("high", "upper edge of the band; at 1 the filter is high-pass", 0.7),
      range: { above: 0, atMost: 1 },
    },
    GAP_WIDTH,
    ...STEP_PARAMETERS,
  ],
  plan(settings: Common & { low: number; high: number; delta: number }) {
    const { low, high, delta } = settings;
    if (high <= low) throw new InputError(`high must be above low, which is ${low}.`, "high");
    const edges = [low, high].filter((edge) => edge > 0 && edge < 1);
    return steps(0, cutAround(edges, delta), low > 0 ? [0, 1, 0] : [1, 0], settings);
  },
};

export const amplify: Definition = {
  name: "amplify",
  summary: "linear amplification of singular values",
  formula: "gain x for |x| <= (1 - delta) / gain",
  parameters: [
    { name: "gain", kind: "number", description: "the slope", required: true, example: 4, range: { atLeast: 1 } },
    { ...fraction("delta", "the function is matched up to the height 1 - delta", 0.2), required: false, default: 0.2 },
    ...commonParameters(1e-6, { scale: 1 }),
  ],
  plan(settings: Common & { gain: number; delta: number }) {
    const { gain, delta } = settings;
    const top = 1 - delta;
    const intervals: Interval[] = [[0, top / gain]];
    return fitPlan(
      {
        parity: 1,
        f: (x) => gain * x,
        trends: [{ slope: gain }],
        smooth: true,
        intervals,
        top,
        headroom: 1 / top,
        driver: delta * gain < 1 ? "delta" : "gain",
      },
      settings,
    );
  },
};
