// Cuts layers into panels on which the material is smooth, and those into uniform sections.
//
// Romberg's extrapolation needs smoothness: across a jump, two steps can agree and both be wrong. So a graded layer is
// halved until a polynomial fits each panel, or the panel is too thin to matter.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { interpolateAt, STENCIL } from "../../../numeric/equispaced.js";
import { CONSTANT_NAMES, type Constants, type Material } from "./material.js";

/** Between two shares of a layer's length. */
export interface Panel {
  readonly from: number;
  readonly to: number;
  readonly isUniform: boolean;
  /** The entries of `depths` that lie at its back. */
  readonly marks?: readonly number[];
}

export interface Slab {
  readonly material: Material;
  readonly panels: readonly Panel[];
  /** How much a wave could be changed by what the thinnest panels still miss, as at a singularity. */
  readonly unresolved: number;
}

/** Each constant is already multiplied by the section's length. */
export interface Sections extends Constants {
  /** For each depth, the number of sections in front of it. */
  readonly marks: Int32Array;
}

/** Fixed points at which the graded layers are searched for narrow features: in all, and at least in each. */
const [PROBES, FEWEST_PROBES] = [2 ** 15, 64];
/** Each panel is also checked at these places among its STENCIL nodes, which no periodic material can all share. */
const CHECKS = [0.382, 2.618, 5.414, 8.268, 10.577];
const MOST_PANELS = 2 ** 16;
const THINNEST = 2 ** -46;
/** The share of the tolerance that one rough panel may use. */
const NEGLIGIBLE = 1e-4;
/** A misfit below this share of a constant is rounding. */
const ROUNDING = 1e-12;

export interface Goal {
  /** The highest angular frequency in the pulse. */
  readonly top: number;
  readonly tolerance: number;
}

/** The nodes, the checks, and the probes that fall inside, as places among the nodes. */
function placesIn({ from, to }: Panel, probes: number): Float64Array {
  const places = [...Array(STENCIL).keys(), ...CHECKS];
  for (let j = Math.ceil(from * probes - 0.5); j + 0.5 < to * probes; j++) {
    places.push((((j + 0.5) / probes - from) / (to - from)) * (STENCIL - 1));
  }
  return Float64Array.from(places);
}

function impedanceRange({ L, C }: Constants): number[] {
  const impedances = L.map((value, k) => Math.sqrt(value / C[k]));
  return [impedances.reduce((x, y) => Math.min(x, y)), impedances.reduce((x, y) => Math.max(x, y))];
}

/** How much the distance of the material from its polynomial could change a wave, in each metre, amid such impedances. */
function roughness(values: Constants, start: number, places: Float64Array, top: number, [low, high]: number[]): number {
  const [R, L, G, C] = CONSTANT_NAMES.map((name) => {
    const found = values[name].subarray(start, start + places.length);
    const fitted = interpolateAt(found.subarray(0, STENCIL), places);
    const misfit = found.reduce((most, value, k) => Math.max(most, Math.abs(value - fitted[k])), 0);
    return misfit > ROUNDING * found[0] ? misfit : 0;
  });
  return (R + top * L) / low + (G + top * C) * high;
}

async function smoothPanels(
  control: Control,
  material: Material,
  probes: number,
  goal: Goal,
  room: number,
): Promise<Slab> {
  const done: Panel[] = [];
  let unresolved = 0;
  let impedances: number[] | undefined;
  for (let open: Panel[] = [{ from: 0, to: 1, isUniform: false }]; open.length > 0; ) {
    if (done.length + open.length > room) {
      throw new InputError(
        `layers[${material.index}] varies too quickly, or is noisy: the graded layers need over ${MOST_PANELS} smooth pieces. A larger tolerance allows more noise.`,
        "layers",
      );
    }
    const places = open.map((panel) => placesIn(panel, probes));
    const shares = new Float64Array(places.reduce((sum, list) => sum + list.length, 0));
    let start = 0;
    for (const [p, { from, to }] of open.entries()) {
      for (const place of places[p]) shares[start++] = from + ((to - from) * place) / (STENCIL - 1);
    }
    const values = await material.at(control, shares);
    impedances ??= impedanceRange(values);
    const halves: Panel[] = [];
    start = 0;
    for (const [p, { from, to }] of open.entries()) {
      const end = start + places[p].length;
      const isLevel = (list: Float64Array): boolean => list.subarray(start, end).every((x) => x === list[start]);
      const isUniform = CONSTANT_NAMES.every((name) => isLevel(values[name]));
      const overLayer = isUniform ? 0 : roughness(values, start, places[p], goal.top, impedances) * material.length;
      const change = overLayer * (to - from);
      const isSmooth = change <= NEGLIGIBLE * Math.min(goal.tolerance, 1e-6) || overLayer <= goal.tolerance / 4;
      if (!isSmooth && to - from <= THINNEST) unresolved += change;
      const middle = (from + to) / 2;
      if (isSmooth || to - from <= THINNEST) done.push({ from, to, isUniform });
      else halves.push({ from, to: middle, isUniform }, { from: middle, to, isUniform });
      start = end;
      if (p % 256 === 0) await control.checkpoint();
    }
    open = halves;
  }
  return { material, panels: done.sort((x, y) => x.from - y.from), unresolved };
}

/** Cuts the panels again, so that each of `depths` is at the back of one, or else at the front of all. */
function cutAt(slabs: readonly Slab[], depths: Float64Array): Slab[] {
  const order = Array.from(depths.keys()).filter((k) => depths[k] > 0);
  order.sort((j, k) => depths[j] - depths[k]);
  let next = 0;
  return slabs.map(({ material, panels, unresolved }, index) => {
    const most = index === slabs.length - 1 ? 1 : Infinity;
    const share = (): number => Math.min(most, (depths[order[next]] - material.front) / material.length);
    const cut: Panel[] = [];
    for (const panel of panels) {
      let { from } = panel;
      while (next < order.length && share() <= panel.to) {
        const to = Math.max(from, share());
        const marks: number[] = [];
        while (next < order.length && share() <= to) marks.push(order[next++]);
        cut.push({ ...panel, from, to, marks });
        from = to;
      }
      if (from < panel.to) cut.push({ ...panel, from });
    }
    return { material, panels: cut, unresolved };
  });
}

export async function slabsOf(
  control: Control,
  materials: readonly Material[],
  depths: Float64Array,
  goal: Goal,
): Promise<Slab[]> {
  const graded = materials.filter(({ isUniform }) => !isUniform).length;
  const probes = Math.max(FEWEST_PROBES, Math.floor(PROBES / Math.max(1, graded)));
  const slabs: Slab[] = [];
  let room = MOST_PANELS;
  for (const material of materials) {
    const { isUniform } = material;
    const whole = { material, panels: [{ from: 0, to: 1, isUniform }], unresolved: 0 };
    const slab = isUniform ? whole : await smoothPanels(control, material, probes, goal, room);
    if (!isUniform) room -= slab.panels.length;
    slabs.push(slab);
  }
  return cutAt(slabs, depths);
}

const partsOf = ({ isUniform }: Panel, parts: number): number => (isUniform ? 1 : parts);

/** How many sections there are, with `parts` in each graded panel. */
export function sectionCount(slabs: readonly Slab[], parts: number): number {
  return slabs.reduce((sum, { panels }) => panels.reduce((all, panel) => all + partsOf(panel, parts), sum), 0);
}

/** Each section has the material at its middle. */
export async function sectionsOf(
  control: Control,
  slabs: readonly Slab[],
  parts: number,
  depths: number,
): Promise<Sections> {
  const count = sectionCount(slabs, parts);
  const [R, L, G, C, middles, widths] = Array.from({ length: 6 }, () => new Float64Array(count));
  const sections = { R, L, G, C, marks: new Int32Array(depths) };
  let end = 0;
  for (const { material, panels } of slabs) {
    const start = end;
    for (const panel of panels) {
      const width = (panel.to - panel.from) / partsOf(panel, parts);
      for (let j = 0; j < partsOf(panel, parts); j++, end++) {
        middles[end] = panel.from + (j + 0.5) * width;
        widths[end] = width * material.length;
      }
      for (const mark of panel.marks ?? []) sections.marks[mark] = end;
    }
    const values = await material.at(control, middles.subarray(start, end));
    for (const name of CONSTANT_NAMES) {
      for (let k = start; k < end; k++) sections[name][k] = values[name][k - start] * widths[k];
    }
    await control.checkpoint();
  }
  return sections;
}
