// Lists of angles against their index. A convention's offsets are far larger than most phases, so they are taken out.
import { conventionOf, findConvention, fromCanonical } from "../../qsp/conventions/index.js";
import type { Angles } from "../../types.js";
import { listTrace, type Trace } from "./traces.js";

export interface AngleTrace extends Trace {
  /** The offsets that were subtracted, in words. */
  offset?: string;
  lastIndex: number;
}

type Offsets = [first: number, inside: number, last: number];

const EIGHTH = Math.PI / 4;
const MEDIAN_SAMPLES = 31;

function listsOf(phases: Angles["phases"]): Map<string, ArrayLike<number>> {
  if (!("phi" in phases)) return new Map([["phases", phases]]);
  const rotations: [string, ArrayLike<number>] = "psi" in phases ? ["psi", phases.psi] : ["theta", phases.theta];
  return new Map([rotations, ["phi", phases.phi]]);
}

const endsAndInside = (list: ArrayLike<number>): Offsets => {
  const inside = Math.max(0, list.length - 2);
  const some = Array.from({ length: MEDIAN_SAMPLES }, (_, k) => list[1 + Math.floor((k * inside) / MEDIAN_SAMPLES)]);
  return [list[0], inside ? some.sort((a, b) => a - b)[MEDIAN_SAMPLES >> 1] : 0, list[list.length - 1]];
};

/** A multiple of pi/4, such as -3π/2. */
function inPi(angle: number): string {
  const eighths = Math.round(angle / EIGHTH);
  const below = eighths % 2 ? 4 : eighths % 4 ? 2 : 1;
  const above = Math.abs((eighths * below) / 4);
  return `${eighths < 0 ? "-" : ""}${above === 1 ? "" : above}π${below === 1 ? "" : `/${below}`}`;
}

function describe([first, inside, last]: Offsets, length: number): string {
  if (first === last && (length < 3 || inside === first)) return inPi(first);
  const ends = first === last ? { "at both ends": first } : { "at the first": first, "at the last": last };
  const places = Object.entries({ inside, ...ends }).filter(([, angle]) => angle !== 0);
  return places.map(([place, angle]) => `${inPi(angle)} ${place}`).join(", ");
}

function traceOf(label: string, list: ArrayLike<number>, offsets: Offsets): AngleTrace {
  const lastIndex = list.length - 1;
  const less = (index: number): number => list[index] - offsets[index === 0 ? 0 : index < lastIndex ? 1 : 2];
  // The azimuths of GQSP go all round the circle, and no offset brings them nearer to zero.
  let gain = 0;
  for (let index = 0; index <= lastIndex; index++) gain += Math.abs(list[index]) - Math.abs(less(index));
  if (gain <= 0) return { ...listTrace(label, lastIndex, (index) => list[index]), lastIndex };
  return { ...listTrace(label, lastIndex, less), lastIndex, offset: describe(offsets, list.length) };
}

export function angleTraces(angles: Angles, degree: number): AngleTrace[] {
  const convention = conventionOf(angles);
  const isReal = findConvention(convention).kind === "qsp";
  // The offsets are the angles of the zero polynomial. Up to whole turns they repeat with the degree.
  const zeros = new Float64Array(Math.min(degree, 8 + (degree % 8)) + 1);
  const ofZero = listsOf(fromCanonical(isReal ? zeros : { psi: zeros, phi: zeros }, convention));
  return [...listsOf(angles.phases)].map(([name, list]) => {
    const own = endsAndInside(ofZero.get(name) ?? zeros);
    const found = endsAndInside(list);
    // Other tools' offsets differ from ours by multiples of pi.
    const mayTurn = isReal && own.some((angle) => angle !== 0);
    const offsets = own.map((angle, k) => {
      const halfTurns = mayTurn ? Math.round((found[k] - angle) / Math.PI) : 0;
      return EIGHTH * (Math.round(angle / EIGHTH) + 4 * halfTurns);
    });
    return traceOf(name, list, offsets as Offsets);
  });
}
