// The declaration of mediumScattering.
import type { Values } from "../../../engine/engine.js";
import type { Figure, Panel } from "../../../plot/figure.js";
import type { ResultTable, Tool } from "../../tool.js";
import { ANTENNA_KINDS, ANTENNAS } from "../medium/antennas.js";
import { gridOf, LEAST_SIDE, mostSide, SIZE, shapeOf } from "../medium/grid.js";
import { heatMaps, placeColumns } from "../medium/views.js";
import { type ScatteringSettings, scatter } from "./refine.js";
import type { MediumScatteringResult } from "./types.js";

/** Sources whose data are drawn as curves. More make a heat map. */
const MOST_CURVES = 6;

/** 0, 1, ..., count - 1 and round again, each `run` times. */
const counter = (length: number, run: number, count: number): Values => ({
  re: new Float64Array(length).map((_, k) => Math.floor(k / run) % count),
});

function tables(
  { scattered, shape, grid, fields }: MediumScatteringResult,
  settings: ScatteringSettings,
): ResultTable[] {
  const [sources, receivers] = shape;
  const columns = [
    { name: "source", values: counter(sources * receivers, receivers, sources) },
    { name: "receiver", values: counter(sources * receivers, 1, receivers) },
    { name: "scattered", values: scattered },
  ];
  if (!fields) return [{ name: "scattered", columns }];
  const mesh = gridOf(settings.sources.dimension, grid);
  const source = { name: "source", values: counter(fields.re.length, mesh.cells, sources) };
  return [
    { name: "scattered", columns },
    { name: "fields", columns: [source, ...placeColumns(mesh, settings.size, sources), { name: "u", values: fields }] },
  ];
}

function dataPanel({ scattered, shape }: MediumScatteringResult, label: string): Panel {
  const [sources, receivers] = shape;
  const values = scattered.re.map((re, k) => Math.hypot(re, scattered.im[k]));
  if (sources > MOST_CURVES) {
    const [xRange, yRange] = [receivers, sources].map((count) => [-0.5, count - 0.5] as const);
    return { kind: "heat", xLabel: "receiver", yLabel: "source", label, values, shape, xRange, yRange };
  }
  const lines = Array.from({ length: sources }, (_, source) => ({
    label: `source ${source}`,
    x: counter(receivers, 1, receivers).re,
    y: values.subarray(source * receivers, (source + 1) * receivers),
    ...(receivers < 12 && { style: "markers" as const }),
  }));
  return { kind: "curves", xLabel: "receiver", xWhole: true, yLabel: label, lines };
}

function figure(result: MediumScatteringResult, { k, size, sources, measure }: ScatteringSettings): Figure {
  const { fields, grid } = result;
  const maps = fields ? heatMaps(fields.re, gridOf(sources.dimension, grid), size, "Re u of source 0") : [];
  return {
    title: `Scattering by a medium at k = ${k}`,
    notes: [`grid ${grid}, error ${result.error.toExponential(1)}`],
    panels: [...maps, dataPanel(result, measure === "far" ? "|far field|" : "|scattered field|")],
  };
}

export const mediumScatteringTool: Tool<ScatteringSettings, MediumScatteringResult> = {
  name: "mediumScattering",
  summary: "the waves that a penetrable medium scatters, in two or three dimensions",
  description:
    "Solves Δu + k²(1 + q)u = 0 with outgoing waves and time as exp(-iωt), for each source, and gives the scattered " +
    "field at each receiver. The contrast q is zero outside a centred square or cube. The coordinates of the " +
    "sources set the dimension. Without grid or samples, the grid is doubled until the tolerance is met.",
  parameters: [
    {
      name: "k",
      kind: "number",
      required: true,
      range: { above: 0 },
      description: "the wavenumber outside the medium",
    },
    SIZE,
    {
      name: "contrast",
      kind: "function",
      variables: ["x", "y", "z"],
      complex: true,
      most: mostSide(3) ** 3,
      required: true,
      description: "q = n² - 1, with Im q ≥ 0; samples are at the cell centres, x fastest",
    },
    ...ANTENNAS.map((parameter) => ({ ...parameter, required: true })),
    ...ANTENNA_KINDS,
    {
      name: "grid",
      kind: "integer",
      range: { atLeast: LEAST_SIDE, atMost: mostSide(2) },
      description: "the cells along a side, at most 128 in 3-D",
    },
    { name: "fields", kind: "boolean", default: false, description: "also give each source's total field on the grid" },
  ],
  outputs: [
    {
      name: "scattered",
      kind: "complexList",
      description: "the scattered field or its far field, for each source and receiver",
      shape: ({ shape }) => shape,
    },
    { name: "shape", kind: "shape", description: "[sources, receivers]" },
    { name: "grid", kind: "integer", description: "the cells along a side" },
    {
      name: "fields",
      kind: "complexList",
      optional: true,
      description: "each source's total field at the cell centres, x fastest",
      shape: ({ shape, grid }, { sources }) => [shape[0], ...shapeOf(gridOf(sources.dimension, grid))],
    },
  ],
  error: "the relative change from a grid half as fine, plus what both grids leave out",
  tolerance: 1e-3,
  binds: ({ grid, contrast }) => grid === undefined && !contrast.samples,
  onEngines: true,
  example: {
    k: "20",
    size: "2",
    contrast: "0.8*(x^2 + y^2 < 0.25)",
    sources: "1,0",
    receivers: "1,0; 0.866,0.5; 0.5,0.866; 0,1; -0.5,0.866; -0.866,0.5; -1,0",
    incidence: "plane",
    measure: "far",
    grid: "128",
    fields: "true",
  },
  run: scatter,
  tables,
  figure,
};
