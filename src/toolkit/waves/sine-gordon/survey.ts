// The least degrees at which product nodes hold the data, found by comparing each function with its interpolant.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { dot } from "../../../numeric/cholesky.js";
import type { Callable } from "../../function.js";
import { total } from "./nystrom.js";
import type { Pace } from "./pace.js";
import {
  type Cloud,
  joined,
  largest,
  lastingEffect,
  longestSide,
  movedTo,
  type Problem,
  partOf,
  shortestSide,
  sobolCloud,
  valuesAt,
} from "./problem.js";
import { type Grid, interpolate, type MappedAxis, mappedAxis, onWall, sample, sizeOf } from "./product-grid.js";

const MOST_NODES = 2 ** 23;
export const MOST_DEGREE = 768;

export interface Resolution {
  readonly degrees: readonly number[];
  /** See `mappedAxis`. */
  readonly exponent: number;
}

export const gridOf = ({ box }: Problem, { degrees, exponent }: Resolution): MappedAxis[] =>
  box.map((side, axis) => mappedAxis(side, degrees[axis], exponent));

export const nodeCountOf = (degrees: readonly number[]): number => degrees.reduce((size, n) => size * (n + 1), 1);

export const fits = (degrees: readonly number[]): boolean =>
  nodeCountOf(degrees) <= MOST_NODES && Math.max(...degrees) <= MOST_DEGREE;

/** A run is checked by one with degrees this much higher, at least. */
export const raised = (degree: number, factor = 1.25): number => Math.max(degree + 1, Math.round(factor * degree));

/** One function at one time, in the box or on one wall. */
interface Field {
  readonly f: Callable;
  readonly t: number;
  readonly wall?: readonly [axis: number, place: number];
  /** An error in it changes u by about that error times a time to this power. */
  readonly power: number;
  /** Where it is compared with its interpolant, the most telling places first. */
  readonly cloud: Cloud;
  readonly values: Float64Array;
}

const BOX_PLACES = 2 ** 14;
const WALL_PLACES = 2 ** 10;
const FEW_PLACES = 128;
const ROUNDING = 1e-13;
/** The most multiplications for one comparison, in the box and on a wall. */
const [BOX_WORK, WALL_WORK] = [5e7, 5e6];

async function fieldsOf(control: Control, problem: Problem, { peakTimes }: Pace): Promise<Field[]> {
  const { box, end, initial, velocity, current, points } = problem;
  const spread = sobolCloud(box, BOX_PLACES);
  const fields: Field[] = [];
  const add = async (f: Callable, t: number, power: number, wall?: Field["wall"]): Promise<void> => {
    if (f.constant !== undefined) return;
    const places = wall ? movedTo(partOf(spread, 0, WALL_PLACES), ...wall) : joined(spread, points);
    const values = await valuesAt(control, f, places, t);
    const extremes = [1, -1].map((sign) =>
      values.reduce((best, value, k) => (sign * value > sign * values[best] ? k : best), 0),
    );
    const withExtremes = (list: Float64Array): Float64Array =>
      joined([Float64Array.from(extremes, (k) => list[k])], [list])[0];
    fields.push({ f, t, power, wall, cloud: places.map(withExtremes), values: withExtremes(values) });
  };
  for (const [power, f] of [initial, velocity, current].entries()) await add(f as Callable, 0, power);
  for (const [k, { axis, slope }] of (box.length > 1 ? problem.walls : []).entries()) {
    for (const t of new Set([peakTimes[k], 0.31 * end, 0.67 * end, end])) {
      for (const place of box[axis]) await add(slope, t, 1, [axis, place]);
    }
  }
  return fields;
}

/** How far the interpolant along each axis alone is from the field, at one of its places. */
async function missesAlong(control: Control, field: Field, grid: Grid, at: number): Promise<number[]> {
  const misses: number[] = [];
  for (const [axis, { nodes, towards }] of grid.entries()) {
    const line = field.cloud.map((x, j) => (j === axis ? nodes : nodes.map(() => x[at])));
    const values = await valuesAt(control, field.f, line, field.t);
    const { entries } = towards(field.cloud[axis].subarray(at, at + 1));
    misses.push(Math.abs(dot(entries, values, nodes.length) - field.values[at]));
  }
  return misses;
}

const affordableOn = (field: Field, grid: Grid): number =>
  Math.max(FEW_PLACES, (field.wall ? WALL_WORK : BOX_WORK) / sizeOf(grid));

/** The largest miss of the interpolant, and where it is. More places are tried only while all is within `allowed`. */
async function worstOf(control: Control, field: Field, grid: Grid, suspects: readonly number[], allowed: number) {
  const values = await sample(control, field.f, grid, field.t);
  const upTo = (length: number): number[] => Array.from({ length: Math.min(length, field.values.length) }, (_, k) => k);
  let worst = { miss: 0, at: 0 };
  for (const count of [0, FEW_PLACES, affordableOn(field, grid)]) {
    const places = count === 0 ? suspects : upTo(count);
    const cloud = field.cloud.map((x) => Float64Array.from(places, (k) => x[k]));
    for (const [k, value] of (await interpolate(control, grid, values, cloud)).entries()) {
      const miss = Math.abs(value - field.values[places[k]]);
      if (miss > worst.miss) worst = { miss, at: places[k] };
    }
    if (worst.miss > allowed) break;
  }
  return worst;
}

/** The change in u from what two grids miss alike. The gap between their runs says nothing of it. */
async function missedByBoth(control: Control, problem: Problem, field: Field, grids: readonly Grid[]): Promise<number> {
  const { f, t, wall, power, values } = field;
  const [coarse, fine] = grids.map((whole) => (wall ? onWall(whole, ...wall) : whole));
  const cloud = partOf(field.cloud, 0, Math.min(BOX_PLACES, affordableOn(field, fine)));
  const missesOn = async (grid: Grid): Promise<Float64Array> =>
    (await interpolate(control, grid, await sample(control, f, grid, t), cloud)).map((value, k) => value - values[k]);
  const [before, misses] = [await missesOn(coarse), await missesOn(fine)];
  let [shared, all] = [0, 0];
  for (const [k, miss] of misses.entries()) {
    all += Math.abs(miss);
    if (Math.abs(miss - before[k]) < Math.abs(miss) / 4) shared += Math.abs(miss);
  }
  const most = largest(misses);
  if (most < ROUNDING * largest(values)) return 0;
  // Ripples cross at a few places by chance. At a jump they differ, and yet both grids may be out by the same amount in all.
  const net = total(misses);
  const sum = Math.max(
    shared > all / 4 ? shared : 0,
    Math.abs(net - total(before)) < Math.abs(net) ? Math.abs(net) : 0,
  );
  return lastingEffect(problem, sum / misses.length, most, power, wall?.[0]);
}

export interface Survey extends Resolution {
  /** The last function that needed higher degrees. */
  readonly finest: string | undefined;
  /** The change in u from features of the data that lie between the nodes of both grids. */
  unseen(coarse: Grid, fine: Grid): Promise<number>;
}

export async function resolveData(control: Control, problem: Problem, pace: Pace, tolerance: number): Promise<Survey> {
  const { box, end } = problem;
  const fields = await fieldsOf(control, problem, pace);
  const crossing = Math.min(end, longestSide(box));
  const sizes = fields.map(({ values, power }) => largest(values) * crossing ** power);
  const exponent = Math.min(40, 1 + Math.max(2, Math.log(Math.max(2 * Math.PI, ...sizes) / tolerance)));
  let degrees: number[] = box.map(() => (box.length > 3 ? 2 : 4));
  let finest: string | undefined;
  for (const field of fields) {
    const suspects: number[] = [];
    for (;;) {
      const whole = gridOf(problem, { degrees, exponent });
      const grid = field.wall ? onWall(whole, ...field.wall) : whole;
      // What the nodes miss is finer than their spacing, and acts for about as long as a wave takes to cross that.
      const spacing = Math.max(...box.map(([from, to], axis) => (to - from) / degrees[axis]));
      const weight = Math.min(end, spacing) ** field.power;
      const allowed = tolerance / 2 / weight;
      const { miss, at } = await worstOf(control, field, grid, suspects, allowed);
      if (miss <= allowed) break;
      if (!suspects.includes(at)) suspects.push(at);
      const misses = await missesAlong(control, field, grid, at);
      if (field.wall) misses[field.wall[0]] = -1;
      const next = degrees.map((n, axis) => (misses[axis] >= Math.max(...misses) / 3 ? raised(n, 1.12) : n));
      if (fits(next.map((n) => raised(n)))) [degrees, finest] = [next, field.f.name];
      else if (miss * weight <= tolerance) break;
      else {
        const { name } = field.f;
        throw new InputError(
          `${name} is too rough, or has too much detail for this box, to reach the tolerance ${tolerance}: ` +
            `the degrees ${degrees.join(", ")} still miss it by ${miss.toExponential(1)}. The reach is degree ` +
            `${MOST_DEGREE} and ${MOST_NODES} nodes, with room for a check. Smooth it, or raise the tolerance.`,
          name,
        );
      }
    }
  }
  // The weights above cover an initial value, and a velocity or a slope until its waves come back from the walls.
  const lasting = fields.filter(({ power }) => power > (end > shortestSide(box) ? 0 : 1));
  const unseen = async (...grids: Grid[]): Promise<number> => {
    let most = 0;
    for (const field of lasting) most = Math.max(most, await missedByBoth(control, problem, field, grids));
    return most;
  };
  return { degrees, exponent, finest, unseen };
}
