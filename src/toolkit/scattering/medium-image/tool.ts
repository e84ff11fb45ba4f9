// The declaration of mediumImage.
import { InputError } from "../../../errors.js";
import { call } from "../../call.js";
import type { Tool } from "../../tool.js";
import { ANTENNA_KINDS, ANTENNAS } from "../medium/antennas.js";
import { gridOf, LEAST_SIDE, mostSide, SIZE } from "../medium/grid.js";
import { heatMaps, placeColumns } from "../medium/views.js";
import { mediumScatteringTool } from "../medium-scattering/tool.js";
import { image } from "./gauss-newton.js";
import { type ImageSettings, MOST_FREQUENCIES } from "./problem.js";
import type { MediumImageResult } from "./types.js";

const EXAMPLE = { k: "8", size: "2", incidence: "plane", measure: "far" };

/** A disc and a lossy bar, from a finer grid than the image's. */
async function exampleData(): Promise<Record<string, unknown>> {
  const directions = Array.from({ length: 16 }, (_, j) => [Math.cos((Math.PI * j) / 8), Math.sin((Math.PI * j) / 8)]);
  const antennas = { sources: directions, receivers: directions };
  const contrast =
    "0.8*((x + 0.35)^2 + (y - 0.25)^2 < 0.09) + (0.4 + 0.3*i)*(abs(x - 0.4) < 0.2)*(abs(y + 0.2) < 0.45)";
  const { scattered } = await call(mediumScatteringTool, { ...EXAMPLE, ...antennas, contrast }, { tolerance: 0.05 });
  return { ...antennas, data: scattered };
}

const weight = (name: string, value: number, description: string) =>
  ({ name, kind: "number", default: value, range: { atLeast: 0, atMost: 1e6 }, description }) as const;

export const mediumImageTool: Tool<ImageSettings, MediumImageResult> = {
  name: "mediumImage",
  summary: "the contrast of a medium, from the waves that it scatters",
  description:
    "Finds the contrast q of mediumScattering that fits measured fields, and is sparse, flat in patches and within " +
    "bounds. Give k, sources, receivers and data, with time as exp(-iωt); or fresnel, a TM file of the Institut " +
    "Fresnel's 2001 database. A strong, wide scatterer needs a list of k that starts low.",
  parameters: [
    { name: "k", kind: "list", most: MOST_FREQUENCIES, description: "the wavenumber, or a rising list of them" },
    ...ANTENNAS,
    {
      name: "data",
      kind: "complexList",
      most: 2 ** 22,
      gaps: true,
      field: "scattered",
      description: "the scattered field, [k, sources, receivers], with NaN where it was not measured",
    },
    ...ANTENNA_KINDS,
    { name: "fresnel", kind: "fileText", most: 2 ** 23, description: "a Fresnel file; lengths are then in metres" },
    {
      name: "frequencies",
      kind: "list",
      most: MOST_FREQUENCIES,
      description: "which frequencies of the Fresnel file to use, in Hz; default all",
    },
    SIZE,
    {
      name: "grid",
      kind: "integer",
      required: true,
      range: { atLeast: LEAST_SIDE, atMost: mostSide(2) },
      description: "the image's cells along a side",
    },
    {
      name: "noise",
      kind: "number",
      default: 0.05,
      range: { atLeast: 0, below: 1 },
      description: "the relative error of the data, which scales both penalties; below 0.01 it counts as 0.01",
    },
    weight("sparsity", 0.3, "the weight of the mean of |Re q| + |Im q|"),
    weight("variation", 0.1, "the weight of the total variation"),
    {
      name: "bounds",
      kind: "list",
      most: 4,
      unbounded: true,
      description: "the least and greatest Re q, then Im q; default -1, inf, 0, inf",
    },
  ],
  outputs: [
    {
      name: "contrast",
      kind: "complexList",
      description: "q at the cell centres, x fastest",
      shape: ({ shape }) => shape,
    },
    { name: "shape", kind: "shape", description: "the cells along each axis" },
  ],
  error: "the relative misfit between the data and the fields of this contrast",
  tolerance: 0.05,
  binds: () => false,
  onEngines: true,
  example: { ...EXAMPLE, grid: "24", noise: "0.01" },
  exampleData,
  file: {
    description: "a TM file of the Institut Fresnel's 2001 database",
    async read(file) {
      const fresnel = await file.text();
      if (fresnel !== undefined) return { fresnel };
      throw new InputError("The file is binary or too long, and a Fresnel file is text.", "fresnel");
    },
  },
  // A result of mediumScattering has all that is needed.
  fromSaved(matched) {
    if (matched.data !== undefined) return matched;
    throw new InputError("The file is a result with no scattered field, which is no input for medium-image.");
  },
  run: image,
  tables: ({ contrast, shape }, { size }) => [
    {
      name: "contrast",
      columns: [...placeColumns(gridOf(shape.length, shape[0]), size), { name: "contrast", values: contrast }],
    },
  ],
  figure({ contrast, shape, error }, { size }) {
    const grid = gridOf(shape.length, shape[0]);
    return {
      title: "Contrast of the medium",
      notes: [`misfit ${error.toPrecision(2)}`],
      panels: [...heatMaps(contrast.re, grid, size, "Re q"), heatMaps(contrast.im, grid, size, "Im q")[0]],
    };
  },
};
