// The picture of kdvSolitons: the profile with its levels, and the solitons.
import { Control } from "../../../control.js";
import { figure } from "../../../parameters/wording.js";
import type { Line } from "../../../plot/chart.js";
import type { Curves, Figure, Panel } from "../../../plot/figure.js";
import { spaced } from "../../lists.js";
import { midpoints } from "../../signal.js";
import type { KdvSettings } from "./tool.js";
import type { KdvSolitonsResult } from "./types.js";

const PROFILE_POINTS = 4096;
const MOST_LEVELS = 100;
const MOST_CURVES = 6;

interface Profile {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

async function profileOf({ edges, heights, potential, interval }: KdvSettings): Promise<Profile> {
  if (potential && interval) {
    const [from, to] = interval;
    if (potential.samples) return { x: spaced(from, to, potential.samples.re.length), y: potential.samples.re };
    const x = midpoints({ from, to }, PROFILE_POINTS);
    return { x, y: (await potential.at(new Control(), x)).re };
  }
  const [cuts, levels] = [edges as Float64Array, heights as Float64Array];
  // Each edge is drawn twice, and a stretch of zero is added on both sides.
  const x = new Float64Array(2 * cuts.length + 2).map((_, k) => cuts[(k - 1) >> 1]);
  const margin = (cuts[levels.length] - cuts[0]) / 10;
  [x[0], x[x.length - 1]] = [cuts[0] - margin, cuts[levels.length] + margin];
  return { x, y: x.map((_, k) => levels[(k >> 1) - 1] ?? 0) };
}

/** Each level spans the places where the profile is below it. */
function levelsOf({ x, y }: Profile, kappa: Float64Array): Line {
  const every = Math.ceil(kappa.length / MOST_LEVELS);
  const [across, up]: number[][] = [[], []];
  for (let j = 0; j < kappa.length; j += every) {
    const energy = -(kappa[j] ** 2);
    const [first, last] = [y.findIndex((value) => value <= energy), y.findLastIndex((value) => value <= energy)];
    across.push(x[Math.max(0, first)], x.at(last) as number, Number.NaN);
    up.push(energy, energy, Number.NaN);
  }
  return { label: every > 1 ? `levels -κ², one in ${every}` : "levels -κ²", x: across, y: up };
}

/** The outer edges of cells centred on the list, if it rises evenly. */
function cellRange(list: Float64Array): [number, number] | undefined {
  const step = (list[list.length - 1] - list[0]) / (list.length - 1);
  const isEven = step > 0 && list.every((value, k) => Math.abs(value - list[0] - k * step) <= step / 100);
  return isEven ? [list[0] - step / 2, list[list.length - 1] + step / 2] : undefined;
}

/** u along one axis, at a few values of the other. */
function curvesOf(
  [name, along]: [string, Float64Array],
  [otherName, other]: [string, Float64Array],
  valueAt: (place: number, curve: number) => number,
): Curves {
  const order = Array.from(along.keys()).sort((one, next) => along[one] - along[next]);
  const chosen = Array.from(spaced(0, other.length - 1, Math.min(MOST_CURVES, other.length)), Math.round);
  const lines = chosen.map((curve) => ({
    label: `${otherName} = ${figure(other[curve], 6)}`,
    x: order.map((place) => along[place]),
    y: order.map((place) => valueAt(place, curve)),
  }));
  return { kind: "curves", xLabel: name, yLabel: "u, without the radiation", lines };
}

function trainOf(u: Float64Array, x: Float64Array, t: Float64Array): Panel {
  const [xRange, yRange] = [cellRange(x), cellRange(t)];
  if (Math.min(x.length, t.length) > MOST_CURVES && xRange && yRange) {
    return {
      kind: "heat",
      xLabel: "x",
      yLabel: "t",
      label: "u",
      values: u,
      shape: [t.length, x.length],
      xRange,
      yRange,
    };
  }
  return x.length <= MOST_CURVES && t.length > x.length
    ? curvesOf(["t", t], ["x", x], (time, place) => u[time * x.length + place])
    : curvesOf(["x", x], ["t", t], (place, time) => u[time * x.length + place]);
}

export async function figureOf({ kappa, u }: KdvSolitonsResult, settings: KdvSettings): Promise<Figure> {
  const { x, t = Float64Array.of(0) } = settings;
  const profile = await profileOf(settings);
  const lines = [{ label: "profile", ...profile }, ...(kappa.length > 0 ? [levelsOf(profile, kappa)] : [])];
  return {
    title: `KdV: ${kappa.length} ${kappa.length === 1 ? "soliton" : "solitons"}`,
    panels: [{ kind: "curves", xLabel: "x", yLabel: "u(x, 0)", lines }, ...(u && x ? [trainOf(u, x, t)] : [])],
  };
}
