// The checked problem, and its functions at sets of points.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { sobol } from "../../../numeric/sobol.js";
import { roundUp } from "../../../parameters/wording.js";
import type { Batch, Callable, UserFunction } from "../../function.js";
import type { Points } from "../../parameter.js";

export interface SineGordonSettings {
  readonly box: Points;
  readonly initial: UserFunction;
  readonly velocity: UserFunction;
  readonly gradient?: Batch;
  readonly damping: number;
  readonly current: UserFunction;
  readonly t: Float64Array;
  readonly nodes?: number | Points;
  readonly points?: number | Points;
}

export type Side = readonly [from: number, to: number];
/** A set of points, as one list of coordinates for each axis. */
export type Cloud = readonly Float64Array[];

/** The two walls across an axis, where the slope on them is not 0. */
export interface Walls {
  readonly axis: number;
  readonly slope: Callable;
}

export interface Problem extends Pick<SineGordonSettings, "initial" | "velocity" | "current" | "damping"> {
  /** The caller's times, and any others at which two runs are compared. */
  readonly t: Float64Array;
  readonly box: readonly Side[];
  readonly walls: readonly Walls[];
  /** The last time. */
  readonly end: number;
  readonly nodes: Cloud | undefined;
  /** The `wanted` points of the caller, and after them any others at which two runs are compared. */
  readonly points: Cloud;
  readonly wanted: number;
}

/** u at each time and each of the problem's points. */
export interface Solution {
  readonly u: Float64Array;
  readonly error: number;
  readonly nodeCount: number;
}

export const MOST_DIMENSIONS = 7;
const MOST_VALUES = 2 ** 22;
/** Of one run, in multiplications and their like: a few minutes. */
export const MOST_WORK = 3e11;
/** What a value of a user's function costs, in the same unit. */
export const CALL_WORK = 200;
/** Two runs may agree by accident at a few points, so they are compared at this many spread over the box too. */
const PROBES = 256;
const LEAST_NODES_PER_AXIS = 16;
/** Squares and products of lengths must not overflow. */
const LARGEST = 1e100;

export const sobolCloud = (box: readonly Side[], count: number): Cloud =>
  box.map(([from, to], axis) => sobol(axis, count).map((s) => from + (to - from) * s));

export const partOf = (cloud: Cloud, first: number, end: number): Cloud => cloud.map((x) => x.subarray(first, end));

export function joined(...clouds: Cloud[]): Cloud {
  return clouds[0].map((_, axis) => {
    const all = new Float64Array(clouds.reduce((count, cloud) => count + cloud[0].length, 0));
    clouds.reduce((at, cloud) => {
      all.set(cloud[axis], at);
      return at + cloud[0].length;
    }, 0);
    return all;
  });
}

/** The points moved along an axis to where its coordinate is `place`. */
export const movedTo = (cloud: Cloud, axis: number, place: number): Cloud =>
  cloud.map((x, j) => (j === axis ? new Float64Array(x.length).fill(place) : x));

/** Samples are those at the nodes, so they are to be asked for there only. */
export async function valuesAt(control: Control, f: UserFunction, cloud: Cloud, t = 0): Promise<Float64Array> {
  if (f.samples) return f.samples.re;
  const { length } = cloud[0];
  if (f.constant !== undefined) return new Float64Array(length).fill(f.constant);
  return (await f.at(control, new Float64Array(length).fill(t), ...cloud)).re;
}

/** The largest |a - b|, or |a| without b. NaN if any is. */
export function largest(a: Float64Array, b?: Float64Array): number {
  let most = 0;
  for (let k = 0; k < a.length; k++) most = Math.max(most, Math.abs(b ? a[k] - b[k] : a[k]));
  return most;
}

export const longestSide = (box: readonly Side[]): number => Math.max(...box.map(([from, to]) => to - from));

export const shortestSide = (box: readonly Side[]): number => Math.min(...box.map(([from, to]) => to - from));

/**
 * The change in u from an error in the data that does not average out: it acts for the whole run, however narrow it is.
 * `mean` and `most` are over the box, or over a wall across the axis `across`. `power` is 1 for a velocity or a slope,
 * and 2 for a force.
 */
export function lastingEffect(
  { box, end }: Problem,
  mean: number,
  most: number,
  power: number,
  across?: number,
): number {
  const crossings = box.map(([from, to]) => (2 * end) / (to - from));
  const reached = crossings.reduce((share, each, axis) => (axis === across ? share : share * Math.min(1, each)), 1);
  const echoes = across === undefined ? 1 : Math.max(1, crossings[across] / 4);
  return mean > 0 ? (Math.min(most, mean / reached) * echoes * end ** power) / power : 0;
}

/** `advice` ends a list of things to ask for. */
export function checkWork(work: number, nodes: string, advice: string): void {
  if (work <= MOST_WORK) return;
  const excess = work < 1e6 * MOST_WORK ? roundUp(work / MOST_WORK, 2) : "over a million";
  throw new InputError(
    `t is out of reach on ${nodes}: it takes ${excess} times the limit on work. Try earlier or fewer times, ${advice}.`,
    "t",
  );
}

function boxOf({ count, dimension, coordinates }: Points): Side[] {
  if (dimension !== 2) throw new InputError("box must be a list of pairs [from, to], one for each axis.", "box");
  return Array.from({ length: count }, (_, axis) => {
    const [from, to] = coordinates.subarray(2 * axis);
    if (!(from < to)) throw new InputError(`box[${axis}] must have from below to.`, "box");
    const far = Math.max(-from, to);
    if (far > LARGEST || to - from < Math.max(1 / LARGEST, 1e-9 * far)) {
      throw new InputError(
        `box[${axis}] must lie within ${LARGEST} of 0, and be longer than ${1 / LARGEST} and than 1e-9 of its ends.`,
        "box",
      );
    }
    return [from, to];
  });
}

function cloudOf(given: number | Points, box: readonly Side[], name: string): Cloud {
  if (typeof given === "number") return sobolCloud(box, given);
  const { count, dimension, coordinates } = given;
  if (dimension !== box.length) {
    throw new InputError(`Each of ${name} has ${dimension} coordinates, and box has ${box.length} axes.`, name);
  }
  return box.map(([from, to], axis) =>
    Float64Array.from({ length: count }, (_, k) => {
      const x = coordinates[k * dimension + axis];
      // A point that was meant to be on a wall may have been rounded past it.
      const slack = 4 * Number.EPSILON * Math.max(-from, to);
      if (x >= from - slack && x <= to + slack) return Math.min(to, Math.max(from, x));
      throw new InputError(`${name}[${k}] is outside the box: x${axis + 1} = ${x} is not in [${from}, ${to}].`, name);
    }),
  );
}

function checkSamples(f: UserFunction, nodes: Cloud | undefined): void {
  if (!f.samples) return;
  const { name, samples, interval } = f;
  if (!nodes) throw new InputError(`${name} can be { values } only with nodes, which say where they are.`, name);
  if (interval) throw new InputError(`${name} takes { values }, one for each node, with no from or to.`, name);
  if (samples.re.length !== nodes[0].length) {
    throw new InputError(`${name} has ${samples.re.length} values, and there are ${nodes[0].length} nodes.`, name);
  }
}

function wallsOf(gradient: Batch | undefined, dimension: number): Walls[] {
  const slopes = (gradient?.members ?? []) as readonly Callable[];
  if (slopes.length !== dimension && slopes.length > 0 && (gradient?.isList || slopes[0].constant !== 0)) {
    throw new InputError(`gradient needs one function for each axis: ${dimension}, not ${slopes.length}.`, "gradient");
  }
  return slopes.map((slope, axis) => ({ axis, slope })).filter(({ slope }) => slope.constant !== 0);
}

/** At a single time two runs may be in phase by accident. By a late one, the steps of both may have damped a wave away. */
function withProbeTimes(t: Float64Array, box: readonly Side[]): Float64Array {
  const end = t[t.length - 1];
  const early = [end / 4, end / 16, end / 64].filter(
    (probe) => probe > shortestSide(box) / 4 && !t.some((time) => time > probe / 2 && time < 2 * probe),
  );
  const late = t.filter((time) => time > 0).length === 1 ? [0.9382 * end] : [];
  return Float64Array.from([...t, ...early, ...late]).sort();
}

export function problemOf(settings: SineGordonSettings): Problem {
  const { initial, velocity, current, damping, t } = settings;
  const box = boxOf(settings.box);
  if (t[0] < 0 || t.some((time, k) => k > 0 && time <= t[k - 1])) {
    throw new InputError("t must be a list of rising times, from 0 up.", "t");
  }
  const nodes = settings.nodes === undefined ? undefined : cloudOf(settings.nodes, box, "nodes");
  if (nodes && nodes[0].length < LEAST_NODES_PER_AXIS * box.length) {
    throw new InputError(`This box needs at least ${LEAST_NODES_PER_AXIS * box.length} nodes.`, "nodes");
  }
  for (const f of [initial, velocity, current]) checkSamples(f, nodes);
  const given = settings.points ?? settings.nodes ?? 1024;
  const own = cloudOf(given, box, "points");
  const wanted = own[0].length;
  if (wanted * t.length > MOST_VALUES) {
    throw new InputError(`t and points make ${wanted * t.length} values, and the limit is ${MOST_VALUES}.`, "t");
  }
  const points =
    typeof given === "number" ? sobolCloud(box, Math.max(wanted, PROBES)) : joined(own, sobolCloud(box, PROBES));
  const walls = wallsOf(settings.gradient, box.length);
  return {
    box,
    initial,
    velocity,
    current,
    damping,
    t: withProbeTimes(t, box),
    end: t[t.length - 1],
    walls,
    nodes,
    points,
    wanted,
  };
}
