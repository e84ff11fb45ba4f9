// The checks on what mediumImage is given, in either of its two forms.
import { subarray, toComplex } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import type { ComplexArray } from "../../../types.js";
import { chooseWay, type Points, type ShapedValues } from "../../parameter.js";
import { checkWavenumber, type Layout, type LayoutSettings, readLayout } from "../medium/antennas.js";
import { checkedGrid, checkResolution, type Grid, MOST_CONTRAST, wavelengthsAcross } from "../medium/grid.js";
import { RADII, readFresnel } from "./fresnel.js";
import type { Penalty } from "./penalty.js";

export interface ImageSettings extends Partial<LayoutSettings> {
  readonly k?: Float64Array | undefined;
  readonly data?: ShapedValues | undefined;
  readonly fresnel?: string | undefined;
  readonly frequencies?: Float64Array | undefined;
  readonly size: number;
  readonly grid: number;
  readonly noise: number;
  readonly sparsity: number;
  readonly variation: number;
  readonly bounds?: Float64Array | undefined;
}

interface Measurements {
  readonly layout: Layout;
  readonly k: readonly number[];
  /** For each k: [sources, receivers], with NaN in either part where nothing was measured. */
  readonly data: readonly ComplexArray[];
}

export interface ImageProblem extends Measurements {
  readonly grid: Grid;
  readonly penalty: Penalty;
}

export const MOST_FREQUENCIES = 64;
/** Even exact data are blind to ripples shorter than half a wavelength, which only the penalties keep out of the image. */
export const LEAST_NOISE = 0.01;
/** Powers of two: the numbers in all the fields, which stay in memory, and the terms in a product by the Jacobian. */
const [MOST_FIELD_NUMBERS, MOST_TERMS] = [26, 33];

function fromLists(settings: ImageSettings): Measurements {
  if (settings.frequencies) throw new InputError("frequencies goes only with fresnel. Give k.", "frequencies");
  const { k, sources, receivers, data } = settings as ImageSettings &
    Record<"sources" | "receivers", Points> & { k: Float64Array; data: ShapedValues };
  if (!k.every((each, index) => each > (k[index - 1] ?? 0))) throw new InputError("k must be above 0, and rise.", "k");
  const layout = readLayout({ ...settings, sources, receivers });
  const shape = [k.length, sources.count, receivers.count];
  const pairs = sources.count * receivers.count;
  const wanted = `[k, sources, receivers] is [${shape.join(", ")}]`;
  // An axis of length 1 may be left out, as that of k is in a result of mediumScattering.
  const squeezed = (sides: readonly number[]): string => `${sides.filter((side) => side !== 1)}`;
  if (data.shape && squeezed(data.shape) !== squeezed(shape)) {
    throw new InputError(`data has the shape [${data.shape.join(", ")}], and ${wanted}.`, "data");
  }
  if (data.re.length !== k.length * pairs) {
    throw new InputError(`data has ${data.re.length} entries, and ${wanted}, which makes ${k.length * pairs}.`, "data");
  }
  const dataAt = (index: number): ComplexArray => toComplex(subarray(data, index * pairs, (index + 1) * pairs));
  return { layout, k: Array.from(k), data: Array.from(k, (_, index) => dataAt(index)) };
}

function fromFresnel(settings: ImageSettings, text: string, warn: (message: string) => void): Measurements {
  const { size, frequencies } = settings;
  for (const name of ["incidence", "measure"] as const) {
    if (settings[name]) throw new InputError(`${name} does not go with fresnel, whose layout is fixed.`, name);
  }
  if (size >= 1) {
    throw new InputError(
      `size is in metres with fresnel, and must be below 1: the sources are at ${RADII.sources}.`,
      "size",
    );
  }
  const { k, data, sources, receivers } = readFresnel(text, frequencies, MOST_FREQUENCIES, warn);
  return { layout: readLayout({ size, sources, receivers }), k, data };
}

function readBounds(given: Float64Array | undefined): Penalty["bounds"] {
  const bounds = given ? Array.from(given) : [-1, Number.POSITIVE_INFINITY, 0, Number.POSITIVE_INFINITY];
  const [re, im] = [0, 2].map(
    (at) => [Math.max(bounds[at], -MOST_CONTRAST), Math.min(bounds[at + 1], MOST_CONTRAST)] as const,
  );
  if (bounds.length === 4 && re[0] <= re[1] && im[0] <= im[1] && im[0] >= 0) return { re, im };
  throw new InputError(
    "bounds must be four numbers: the least and the greatest Re q, then the same for Im q, which cannot be negative.",
    "bounds",
  );
}

function checkRoom({ layout: { sources, receivers }, k }: Measurements, grid: Grid): void {
  for (const [what, antennas, most] of [
    ["(sources + receivers)", sources.length + receivers.length, MOST_FIELD_NUMBERS],
    ["sources × receivers", sources.length * receivers.length, MOST_TERMS],
  ] as const) {
    const size = antennas * grid.cells * k.length;
    if (size <= 2 ** most) continue;
    const product = `${what} × grid^${grid.dimension} × frequencies is ${size}`;
    throw new InputError(`grid is too fine for so much data: ${product}, and the limit is 2^${most}.`, "grid");
  }
}

export function readProblem(settings: ImageSettings, warn: (message: string) => void): ImageProblem {
  const { fresnel, size, sparsity, variation } = settings;
  const noise = Math.max(settings.noise, LEAST_NOISE);
  const way = chooseWay("mediumImage", settings, ["data", "k", "sources", "receivers"], ["fresnel"]);
  const bounds = readBounds(settings.bounds);
  const measurements = fresnel === undefined ? fromLists(settings) : fromFresnel(settings, fresnel, warn);
  const { layout, k, data } = measurements;
  const grid = checkedGrid(layout.dimension, settings.grid, "grid");
  checkRoom(measurements, grid);
  for (const [index, { re, im }] of data.entries()) {
    checkWavenumber(layout, k[index]);
    const sizes = re.map((part, pair) => Math.abs(part) + Math.abs(im[pair]));
    if (sizes.some((each) => each > 0) && !sizes.includes(Number.POSITIVE_INFINITY)) continue;
    throw new InputError(
      `${way} has no scattered field to fit at k = ${k[index]}: it must be finite, and not all zero or missing.`,
      way,
    );
  }
  const thinnest = { re: Float64Array.of(Math.max(0, bounds.re[0])) };
  checkResolution(grid, wavelengthsAcross(k[k.length - 1] * size, thinnest), "grid");
  // The steps keep to what the grid can hold.
  const densest = (grid.side / 2 / wavelengthsAcross(k[k.length - 1] * size)) ** 2 - 1;
  const penalty: Penalty = {
    sparsity: (noise * sparsity) / grid.cells,
    variation: (noise * variation * grid.side) / grid.cells,
    bounds: { re: [bounds.re[0], Math.min(bounds.re[1], 0.999 * densest)], im: bounds.im },
  };
  return { ...measurements, grid, penalty };
}
