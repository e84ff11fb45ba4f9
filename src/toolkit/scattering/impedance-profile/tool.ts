// The declaration of impedanceProfile.
import type { Curves, Figure } from "../../../plot/figure.js";
import { spaced } from "../../lists.js";
import type { ResultTable, Tool } from "../../tool.js";
import { inUnits } from "../axis-units.js";
import { Chain } from "../reflectometry/chain.js";
import { fromSaved, read } from "./file.js";
import { profile } from "./profile.js";
import { MOST_FREQUENCIES } from "./sweep.js";
import type { ImpedanceProfileResult, Settings } from "./types.js";

const MOST_LAYERS = 2 ** 22;

/** A sweep of five sections, each an impedance in ohms and a delay in seconds, between 50 ohms. */
async function exampleData(): Promise<Record<string, unknown>> {
  const sections = [
    [50, 507e-12],
    [20, 469e-12],
    [110, 544e-12],
    [30, 513e-12],
    [75, 491e-12],
  ];
  const [step, count] = [20e6, 500];
  const chain = new Chain(0, 2 * Math.PI * step);
  const s11 = Array.from({ length: count }, (_, k) => {
    chain.start(1, k + 1, 1);
    for (const [ohms, delay] of sections.toReversed()) chain.cross(0, (delay * ohms) / 50, 0, (delay * 50) / ohms);
    const [v, vi, i, ii] = [chain.vRe[0], chain.vIm[0], chain.iRe[0], chain.iIm[0]];
    const squared = (v + i) ** 2 + (vi + ii) ** 2;
    return [(v * v + vi * vi - i * i - ii * ii) / squared, (2 * (vi * i - v * ii)) / squared];
  });
  return { frequencies: spaced(step, count * step, count), s11 };
}

function tables({ delay, impedance, depth, permittivity }: ImpedanceProfileResult): ResultTable[] {
  const lists = Object.entries({ delay, impedance, depth, permittivity });
  return [{ name: "profile", columns: lists.flatMap(([name, re]) => (re ? [{ name, values: { re } }] : [])) }];
}

/** How many layers hold the steps of the profile, with some room behind. A sweep's record is often far longer. */
function busyLength(impedance: Float64Array): number {
  const squares = impedance.map((value, n) => (n > 0 ? Math.log(value / impedance[n - 1]) ** 2 : 0));
  let left = 0.999 * squares.reduce((sum, value) => sum + value);
  let length = 0;
  while (left > 0) left -= squares[length++];
  return Math.max(64, Math.ceil(1.3 * length));
}

function figure({ delay, impedance, depth, permittivity }: ImpedanceProfileResult): Figure {
  const busy = busyLength(impedance);
  const shown = 3 * busy < delay.length ? busy : delay.length;
  const panel = (
    name: string,
    unit: string,
    along: Float64Array,
    yLabel: string,
    list: Float64Array,
    end = shown,
  ): Curves => {
    const { label, values: x } = inUnits(name, along.subarray(0, end), unit);
    const y = list.subarray(0, end);
    const yLog = y.reduce((a, b) => Math.max(a, b)) > 30 * y.reduce((a, b) => Math.min(a, b));
    const part = end < delay.length ? "the start" : "the whole record";
    return { kind: "curves", xLabel: label, yLabel, yLog, lines: [{ label: part, x, y }] };
  };
  const impedances = (end: number): Curves => panel("one-way delay", "s", delay, "impedance (ohms)", impedance, end);
  return {
    title: "Impedance profile",
    panels: [
      impedances(shown),
      ...(depth && permittivity ? [panel("depth", "m", depth, "relative permittivity", permittivity)] : []),
      ...(shown < delay.length ? [{ ...impedances(delay.length), height: 140 }] : []),
    ],
  };
}

export const impedanceProfileTool: Tool<Settings, ImpedanceProfileResult> = {
  name: "impedanceProfile",
  summary: "the impedance along a line, or the permittivity in a slab, from its echo or S11",
  description:
    "Strips a lossless line layer by layer, which undoes the multiple echoes that distort a plain step response. Give " +
    "touchstone; or frequencies and s11; or reflected and step, with the pulse unless reflected is the impulse response. " +
    "All units are SI.",
  parameters: [
    { name: "touchstone", kind: "fileText", most: 2 ** 28, description: "a Touchstone file, for its S11" },
    { name: "frequencies", kind: "list", most: MOST_FREQUENCIES, description: "of a sweep, in Hz" },
    { name: "s11", kind: "complexList", most: MOST_FREQUENCIES, description: "the reflection at each frequency" },
    { name: "reflected", kind: "list", most: MOST_LAYERS, description: "the echo at t = 0, step, 2 step, ..." },
    { name: "step", kind: "number", range: { above: 0 }, description: "the seconds between the echo's samples" },
    {
      name: "pulse",
      kind: "function",
      variables: ["t"],
      most: MOST_LAYERS,
      description: "the incident wave: a function of t, or samples at the echo's times",
    },
    {
      name: "source",
      kind: "number",
      range: { above: 0, atMost: 1e15 },
      description: "the impedance that the reflection refers to, in ohms; the file's, or 50, if left out",
    },
    {
      name: "riseTime",
      kind: "number",
      range: { atLeast: 0 },
      description: "the 10-90% round-trip rise of the smoothing, in seconds; 1.5 over the top frequency if left out",
    },
    {
      name: "permittivity",
      kind: "number",
      range: { above: 0 },
      description: "that of the medium in front of a slab, to get the slab's own against depth",
    },
  ],
  outputs: [
    { name: "delay", kind: "list", description: "one-way, in seconds, at the middle of each layer" },
    { name: "impedance", kind: "list", description: "in ohms" },
    { name: "permittivity", kind: "list", optional: true, description: "relative to that of vacuum" },
    { name: "depth", kind: "list", optional: true, description: "in metres" },
  ],
  error: "the largest gap between the windowed step response of the data and that of the unsmoothed profile",
  tolerance: 0.01,
  binds: () => false,
  onEngines: true,
  example: { riseTime: "150e-12" },
  exampleData,
  file: { description: "a Touchstone file, an echo beside its times, or S11 beside its frequencies", read },
  fromSaved,
  run: profile,
  tables,
  figure,
};
