// The declaration of reflectometry.
import { InputError } from "../../../errors.js";
import type { Figure, Panel } from "../../../plot/figure.js";
import { timeStep } from "../../files/units.js";
import { spaced } from "../../lists.js";
import type { ToolParameter } from "../../parameter.js";
import type { InputFile, ResultTable, Tool } from "../../tool.js";
import { inUnits } from "../axis-units.js";
import { dampedFourier } from "./damped-fourier.js";
import type { ReflectometryResult, Settings } from "./types.js";

const MOST_SAMPLES = 2 ** 20;

const graded = (name: string, description: string): ToolParameter => ({
  name,
  kind: "function",
  variables: ["z"],
  most: 0,
  description,
});

const LAYER: readonly ToolParameter[] = [
  { name: "length", kind: "number", range: { above: 0 }, required: true, description: "in metres" },
  { ...graded("permittivity", "relative to that of vacuum"), required: true },
  graded("conductivity", "in S/m"),
  graded("impedance", "in ohms, for a cable; a plane wave's if left out"),
  graded("resistance", "in ohms a metre, for a cable"),
];

async function read(file: InputFile): Promise<Record<string, unknown>> {
  const signal = await file.signal();
  const { re, im } = signal.values;
  if (im?.some((part) => part !== 0)) throw new InputError("The file's values are complex, and a pulse is real.");
  const step = timeStep(signal);
  return { pulse: re, count: re.length, ...(step && { step }) };
}

const timesOf = ({ step, count }: Settings): Float64Array => spaced(0, step * (count - 1), count);

function tables({ reflected, transmitted, field }: ReflectometryResult, settings: Settings): ResultTable[] {
  const { depths } = settings;
  const times = timesOf(settings);
  const tableOf = (name: string, columns: Record<string, Float64Array>): ResultTable => ({
    name,
    columns: Object.entries(columns).map(([name, re]) => ({ name, values: { re } })),
  });
  const waves = tableOf("waves", { time: times, reflected, transmitted });
  if (!depths) return [waves];
  const time = field.map((_, k) => times[Math.floor(k / depths.length)]);
  return [waves, tableOf("field", { time, depth: field.map((_, k) => depths[k % depths.length]), field })];
}

/** More depths than this, equally spaced, are drawn as a map. */
const MOST_CURVES = 8;

function fieldPanel({ field, shape }: ReflectometryResult, depths: Float64Array, times: Float64Array): Panel {
  const [time, depth] = [inUnits("time", times, "s"), inUnits("depth", depths, "m")];
  const [z, width] = [depth.values, depths.length];
  const spacing = (z[width - 1] - z[0]) / (width - 1);
  const isEven = spacing > 0 && z.every((value, k) => Math.abs(value - z[0] - k * spacing) < 0.01 * spacing);
  if (width > MOST_CURVES && isEven && times.length > 1) {
    const step = time.values[1];
    return {
      kind: "heat",
      xLabel: depth.label,
      yLabel: time.label,
      label: "field",
      values: field,
      shape,
      xRange: [z[0] - spacing / 2, z[width - 1] + spacing / 2],
      yRange: [-step / 2, step * (times.length - 0.5)],
    };
  }
  const shown = Array.from(spaced(0, width - 1, Math.min(width, MOST_CURVES)), Math.round);
  const lines = shown.map((d) => ({
    label: `${Number(z[d].toPrecision(4))} ${depth.unit}`,
    x: time.values,
    y: times.map((_, n) => field[n * width + d]),
  }));
  return { kind: "curves", xLabel: time.label, yLabel: "field inside", lines };
}

function figure(result: ReflectometryResult, settings: Settings): Figure {
  const times = timesOf(settings);
  const { label, values: x } = inUnits("time", times, "s");
  const lines = [
    { label: "reflected", x, y: result.reflected },
    { label: "transmitted", x, y: result.transmitted },
  ];
  const inside = settings.depths ? [fieldPanel(result, settings.depths, times)] : [];
  return {
    title: "Reflected and transmitted waves",
    panels: [{ kind: "curves", xLabel: label, yLabel: "field", lines }, ...inside],
  };
}

export const reflectometryTool: Tool<Settings, ReflectometryResult> = {
  name: "reflectometry",
  summary: "the echo of a pulse from a layered slab or a cable",
  description:
    "Sends a pulse into layers whose permittivity and losses may vary with the depth z, and gives the waves at t = 0, " +
    "step, 2 step, .... All units are SI. A layer is a slab under a plane wave, or, with its impedance, a cable.",
  parameters: [
    { name: "layers", kind: "records", fields: LAYER, most: 10_000, required: true, description: "from front to back" },
    {
      name: "pulse",
      kind: "function",
      variables: ["t"],
      most: MOST_SAMPLES,
      required: true,
      description: "the incident wave at z = 0, from rest: a function of t, or count samples",
    },
    { name: "step", kind: "number", range: { above: 0 }, required: true, description: "the seconds between samples" },
    {
      name: "count",
      kind: "integer",
      range: { atLeast: 1, atMost: MOST_SAMPLES },
      required: true,
      description: "the number of samples",
    },
    {
      name: "source",
      kind: "number",
      range: { above: 0 },
      description: "the impedance in front, in ohms; that at the front face if left out",
    },
    {
      name: "load",
      kind: "number",
      range: { atLeast: 0 },
      description: "the impedance behind, in ohms; that at the back face if left out",
    },
    { name: "depths", kind: "list", most: 4096, description: "where the field inside is wanted, in metres" },
  ],
  outputs: [
    { name: "reflected", kind: "list", description: "the wave that comes back out of the front face" },
    { name: "transmitted", kind: "list", description: "the total field at the back face" },
    { name: "field", kind: "list", description: "the total field at the depths", shape: ({ shape }) => shape },
    { name: "shape", kind: "shape", description: "of field: count by depths" },
  ],
  error: "the change at a second resolution in time and in depth, over the pulse's peak",
  tolerance: 1e-8,
  binds: ({ pulse }) => !pulse.samples,
  onEngines: false,
  example: {
    layers: '[{"length": 0.01, "permittivity": "1 + 3*exp(-((z - 0.005)/0.001)^2)", "conductivity": 0.5}]',
    pulse: "exp(-((t - 20e-12)/3e-12)^2)",
    step: "0.25e-12",
    count: "640",
    depths: "0:0.01:101",
  },
  file: { description: "the pulse's samples, perhaps beside their times", read },
  run: dampedFourier,
  tables,
  figure,
};
