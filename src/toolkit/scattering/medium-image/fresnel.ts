// From a Fresnel file to the data of point sources. A horn is no point source, but over a small target its wave is
// nearly a multiple of one, and the receiver straight across the target shows which multiple.
import { InputError } from "../../../errors.js";
import type { ComplexArray } from "../../../types.js";
import type { Points } from "../../parameter.js";
import { fundamental } from "../medium/antennas.js";
import { type FresnelRow, RECEIVERS, readFresnelRows, SOURCES } from "./fresnel-file.js";

/** In metres, and metres a second. */
export const RADII = { sources: 0.72, receivers: 0.76 };
const LIGHT_SPEED = 299792458;

/** Equally spaced, anticlockwise from the x axis. */
function ring(count: number, radius: number): Points {
  const coordinates = new Float64Array(2 * count).map(
    (_, k) => radius * (k % 2 ? Math.sin : Math.cos)((2 * Math.PI * (k >> 1)) / count),
  );
  return { count, dimension: 2, coordinates };
}

/** In GHz, rising. */
function chosenFrequencies(rows: FresnelRow[], asked: Float64Array | undefined, most: number): number[] {
  const all = [...new Set(rows.map(({ gigahertz }) => gigahertz))].sort((x, y) => x - y);
  if (!asked) {
    if (all.length <= most) return all;
    throw new InputError(`fresnel has ${all.length} frequencies. Pick up to ${most} with frequencies.`, "fresnel");
  }
  const chosen = Array.from(asked, (hertz) => {
    const found = all.find((gigahertz) => Math.abs(hertz / 1e9 / gigahertz - 1) < 1e-6);
    if (found !== undefined) return found;
    const listed = all.slice(0, most).map((gigahertz) => `${gigahertz}e9`);
    throw new InputError(`frequencies has ${hertz}, and the file has ${listed.join(", ")} Hz.`, "frequencies");
  });
  if (new Set(chosen).size < chosen.length) throw new InputError("frequencies has one of them twice.", "frequencies");
  return chosen.sort((x, y) => x - y);
}

/** The rows are of one frequency. */
function calibrated(rows: FresnelRow[], k: number, warn: (message: string) => void): ComplexArray {
  const across = fundamental(2, k, RADII.sources + RADII.receivers);
  // For each source: Φ over the conjugate of the incident field.
  const factors = new Map<number, readonly [number, number]>();
  for (const { source, receiver, incident } of rows) {
    const size = Math.hypot(...incident);
    if (receiver !== (source * (RECEIVERS / SOURCES) + RECEIVERS / 2) % RECEIVERS || size === 0) continue;
    const [re, im] = incident.map((part) => part / size / size);
    factors.set(source, [across.re * re - across.im * im, across.re * im + across.im * re]);
  }
  const { gigahertz } = rows[0];
  if (factors.size === 0) {
    const cause = `no incident field at the receiver opposite a source at ${gigahertz} GHz, to calibrate by`;
    throw new InputError(`fresnel has ${cause}.`, "fresnel");
  }

  const [re, im] = [0, 1].map(() => new Float64Array(SOURCES * RECEIVERS).fill(Number.NaN));
  const unused = new Set<number>();
  for (const { source, receiver, total, incident } of rows) {
    const factor = factors.get(source);
    if (!factor) {
      unused.add(source + 1);
      continue;
    }
    const [x, y] = [total[0] - incident[0], incident[1] - total[1]];
    re[source * RECEIVERS + receiver] = factor[0] * x - factor[1] * y;
    im[source * RECEIVERS + receiver] = factor[0] * y + factor[1] * x;
  }
  if (unused.size > 0) {
    warn(`At ${gigahertz} GHz these sources lack the opposite receiver, and are left out: ${[...unused].join(", ")}.`);
  }
  return { re, im };
}

export function readFresnel(
  text: string,
  frequencies: Float64Array | undefined,
  mostFrequencies: number,
  warn: (message: string) => void,
): { k: number[]; sources: Points; receivers: Points; data: ComplexArray[] } {
  const rows = readFresnelRows(text, warn);
  const chosen = chosenFrequencies(rows, frequencies, mostFrequencies);
  const k = chosen.map((gigahertz) => (2e9 * Math.PI * gigahertz) / LIGHT_SPEED);
  const rowsAt = (gigahertz: number): FresnelRow[] => rows.filter((row) => row.gigahertz === gigahertz);
  const data = chosen.map((gigahertz, index) => calibrated(rowsAt(gigahertz), k[index], warn));
  return { k, sources: ring(SOURCES, RADII.sources), receivers: ring(RECEIVERS, RADII.receivers), data };
}
