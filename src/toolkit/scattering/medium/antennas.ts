// Sources and receivers. By reciprocity both are waves: a receiver weighs the medium by the wave that it would send.
import type { Control } from "../../../control.js";
import { inPieces } from "../../../engine/pieces.js";
import { InputError } from "../../../errors.js";
import { bessel } from "../../../numeric/bessel.js";
import { figure } from "../../../parameters/wording.js";
import type { ComplexArray } from "../../../types.js";
import type { Points, ToolParameter } from "../../parameter.js";
import { centres, type Grid } from "./grid.js";

export interface Antenna {
  /** `far` is a receiver in a direction. */
  readonly kind: "point" | "plane" | "far";
  /** A place, in units of the side, or a unit direction. */
  readonly vector: readonly number[];
}

export interface Layout {
  readonly dimension: number;
  readonly size: number;
  readonly sources: readonly Antenna[];
  readonly receivers: readonly Antenna[];
}

export interface LayoutSettings {
  readonly size: number;
  readonly sources: Points;
  readonly receivers: Points;
  readonly incidence?: "point" | "plane" | undefined;
  readonly measure?: "near" | "far" | undefined;
}

export const ANTENNAS = [
  {
    name: "sources",
    kind: "points",
    most: 1024,
    description: "points outside the square or cube, or the unit directions of plane waves",
  },
  {
    name: "receivers",
    kind: "points",
    most: 4096,
    description: "points outside the square or cube, or the unit directions of far fields",
  },
] as const satisfies readonly ToolParameter[];

export const ANTENNA_KINDS = [
  { name: "incidence", kind: "choice", choices: ["point", "plane"], description: "what a source is; default point" },
  { name: "measure", kind: "choice", choices: ["near", "far"], description: "what a receiver takes; default near" },
] as const satisfies readonly ToolParameter[];

/** A direction may have been typed with three digits. */
const UNIT_SLACK = 1e-3;
const LEAST_KAPPA = 1e-8;
/** Radians to the farthest point. Beyond, rounding leaves little of the phase. */
const MOST_PHASE = 1e9;

function readAntennas(name: string, points: Points, kind: Antenna["kind"], size: number): Antenna[] {
  const { count, dimension, coordinates } = points;
  return Array.from({ length: count }, (_, index) => {
    const given = Array.from(coordinates.subarray(index * dimension, (index + 1) * dimension));
    const length = Math.hypot(...given);
    if (kind === "point") {
      if (given.some((x) => Math.abs(x) > size / 2)) return { kind, vector: given.map((x) => x / size) };
      const [body, other] = [
        dimension === 2 ? "square" : "cube",
        name === "sources" ? "incidence plane" : "measure far",
      ];
      const hint = Math.abs(length - 1) <= UNIT_SLACK ? ` For a direction, give ${other}.` : "";
      throw new InputError(`${name}[${index}] must lie outside the ${body} of side ${size}.${hint}`, name);
    }
    if (Math.abs(length - 1) <= UNIT_SLACK) return { kind, vector: given.map((x) => x / length) };
    throw new InputError(`${name}[${index}] must be a unit direction, and its length is ${figure(length)}.`, name);
  });
}

export function readLayout({ size, sources, receivers, incidence = "point", measure }: LayoutSettings): Layout {
  const { dimension } = sources;
  if (dimension !== 2 && dimension !== 3) {
    throw new InputError(`sources must have 2 or 3 coordinates each, not ${dimension}.`, "sources");
  }
  if (receivers.dimension !== dimension) {
    throw new InputError(`receivers must have ${dimension} coordinates each, as sources have.`, "receivers");
  }
  return {
    dimension,
    size,
    sources: readAntennas("sources", sources, incidence, size),
    receivers: readAntennas("receivers", receivers, measure === "far" ? "far" : "point", size),
  };
}

/** The radians from the centre to the farthest of the antennas that are points. */
export const phaseTo = (antennas: readonly Antenna[], kappa: number): number =>
  antennas.reduce((most, { kind, vector }) => Math.max(most, kind === "point" ? kappa * Math.hypot(...vector) : 0), 0);

export function checkWavenumber(layout: Layout, k: number): void {
  const kappa = k * layout.size;
  if (kappa < LEAST_KAPPA) {
    throw new InputError(`k × size is ${figure(kappa)}, and the reach starts at ${LEAST_KAPPA}.`, "k");
  }
  for (const name of ["sources", "receivers"] as const) {
    if (phaseTo(layout[name], kappa) <= MOST_PHASE) continue;
    throw new InputError(`${name} must lie within ${MOST_PHASE.toExponential()} / k of the centre.`, name);
  }
}

/** Φ at the distance r: (i/4) H0(kr), or exp(ikr) / (4 pi r). */
export function fundamental(dimension: number, k: number, r: number): { re: number; im: number } {
  if (dimension === 3) return { re: Math.cos(k * r) / (4 * Math.PI * r), im: Math.sin(k * r) / (4 * Math.PI * r) };
  const { j0, y0 } = bessel(k * r);
  return { re: -y0 / 4, im: j0 / 4 };
}

/** The modulus of the antenna's wave at the centre, in the caller's units. */
export function amplitudeOf({ kind, vector }: Antenna, k: number, size: number): number {
  if (kind === "plane") return 1;
  if (kind === "far") return vector.length === 2 ? 1 / Math.sqrt(8 * Math.PI * k) : 1 / (4 * Math.PI);
  const { re, im } = fundamental(vector.length, k, size * Math.hypot(...vector));
  return Math.hypot(re, im);
}

/** Writes a wave on one line of cells, at height y and depth z, from place `at` on. */
type LineWriter = (to: ComplexArray, at: number, y: number, z: number) => void;

function fromPoint(antenna: Antenna, kappa: number, axis: Float64Array): LineWriter {
  const { length: dimension } = antenna.vector;
  const [px, py, pz = 0] = antenna.vector;
  const scale = 1 / amplitudeOf(antenna, kappa, 1);
  return (to, at, y, z) => {
    const across = (y - py) ** 2 + (z - pz) ** 2;
    for (let j = 0; j < axis.length; j++) {
      const { re, im } = fundamental(dimension, kappa, Math.sqrt((axis[j] - px) ** 2 + across));
      to.re[at + j] = scale * re;
      to.im[at + j] = scale * im;
    }
  };
}

/** The far field of Φ(x - y) is a multiple of exp(-ik x·y / |x|), whose argument is pi/4 in the plane. */
function fromDirection({ kind, vector }: Antenna, kappa: number, axis: Float64Array): LineWriter {
  const [kx, ky, kz = 0] = vector.map((x) => (kind === "far" ? -kappa : kappa) * x);
  const turn = kind === "far" && vector.length === 2 ? Math.PI / 4 : 0;
  const [cos, sin] = [axis.map((x) => Math.cos(kx * x)), axis.map((x) => Math.sin(kx * x))];
  return (to, at, y, z) => {
    const angle = turn + ky * y + kz * z;
    const [re, im] = [Math.cos(angle), Math.sin(angle)];
    for (let j = 0; j < axis.length; j++) {
      to.re[at + j] = re * cos[j] - im * sin[j];
      to.im[at + j] = re * sin[j] + im * cos[j];
    }
  };
}

/** Each antenna's wave on the grid, over its amplitude, one after another. */
export async function wavesOf(
  control: Control,
  antennas: readonly Antenna[],
  { dimension, side, cells }: Grid,
  kappa: number,
): Promise<ComplexArray> {
  const waves = { re: new Float64Array(antennas.length * cells), im: new Float64Array(antennas.length * cells) };
  const axis = centres(side);
  for (const [row, antenna] of antennas.entries()) {
    const write = (antenna.kind === "point" ? fromPoint : fromDirection)(antenna, kappa, axis);
    const writeLines = (first: number, end: number): void => {
      for (let line = first; line < end; line++) {
        write(waves, row * cells + line * side, axis[line % side], dimension === 3 ? axis[Math.floor(line / side)] : 0);
      }
    };
    await inPieces(cells / side, control, writeLines, 128);
  }
  return waves;
}
