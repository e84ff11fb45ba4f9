// A contrast function on a fine grid. Where it is smooth, values at the cell centres integrate it best. A cell that a
// jump crosses takes its mean instead: otherwise an edge along the grid snaps to a cell wall, often to the same one at
// two resolutions, which then agree on the wrong body.
import type { Control } from "../../../control.js";
import type { Values } from "../../../engine/engine.js";
import { subarray } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import type { Callable } from "../../function.js";
import { centres, type Grid, MOST_CONTRAST, normOf } from "../medium/grid.js";
import { probesIn, type SampledBox, SHIFTS, surprises } from "./probes.js";

/** Cells in a slab, and points in a batch of means. */
const POINTS_AT_A_TIME = 2 ** 20;
/** A difference this much of the sum of its two neighbours is a jump. For a smooth function it is half. */
const STEEP = 0.75;
/** Stands for the coordinate 0, where a formula such as sin(r)/r is 0/0. */
const NEAR_ZERO = 1e-17;
/** Layers beyond a slab that the search for jumps looks at. */
const HALO = 2;
/** A cut cell is sampled on the lattice j × GENERATOR / POINTS, modulo 1, which is shifted from cell to cell. */
const LATTICE = { 2: { points: 34, generator: [1, 13] }, 3: { points: 14, generator: [1, 3, 5] } };
/** Points between the samples of a slab. */
const PROBES = 2 ** 15;

/** What is uncertain in the sum of the cells' values. */
interface Doubt {
  /** For spikes that were seen at a cell's centre, and then by no point of its lattice; or only by a probe. */
  missed: number;
  /** The standard deviation, judged by how the two halves of each lattice differ. */
  noise: number;
}

export interface Slab extends Doubt {
  /** Whole layers of cells along the last axis. */
  readonly values: Values;
}

/** Refuses gain, and a modulus beyond the reach. `placeOf` words where an entry is. */
export function checkContrast({ re, im }: Values, placeOf: (index: number) => string): void {
  for (let k = 0; k < re.length; k++) {
    const loss = im ? im[k] : 0;
    if (Math.abs(re[k]) > MOST_CONTRAST || loss > MOST_CONTRAST) {
      const reach = MOST_CONTRAST.toExponential();
      throw new InputError(`contrast is larger than ${reach}, which is the reach, at ${placeOf(k)}.`, "contrast");
    }
    if (loss < -1e-14 * Math.abs(re[k])) {
      throw new InputError(
        `contrast has the imaginary part ${figure(loss)} at ${placeOf(k)}, and the reach is Im q ≥ 0. ` +
          "Time goes as exp(-iωt) here, so conjugate a permittivity that was written for exp(+iωt).",
        "contrast",
      );
    }
  }
}

/** The points of a box with these places along its axes, x fastest, as a list for each coordinate. */
function pointsOf(places: Float64Array[]): Float64Array[] {
  const total = places.reduce((product, { length }) => product * length, 1);
  let run = 1;
  return places.map((along) => {
    const list = new Float64Array(total);
    for (let j = 0; j < along.length; j++) list.fill(along[j], j * run, (j + 1) * run);
    run *= along.length;
    for (let done = run; done < total; done *= 2) list.copyWithin(done, 0, done);
    return list;
  });
}

/** Marks both ends of every steep difference along one axis of a box, whose entries are `step` apart. */
function markJumps(marks: Uint8Array, values: Float64Array, step: number, length: number): void {
  for (let block = 0; block < values.length; block += step * length) {
    for (let j = 0; j < length - 1; j++) {
      const behind = j > 0 ? -step : step;
      const ahead = j < length - 2 ? step : -step;
      for (let at = block + j * step, end = at + step; at < end; at++) {
        const rise = Math.abs(values[at + step] - values[at]);
        const before = Math.abs(values[at + behind + step] - values[at + behind]);
        const after = Math.abs(values[at + ahead + step] - values[at + ahead]);
        if (rise > STEEP * (before + after) && rise > 1e-13 * Math.abs(values[at])) marks[at] = marks[at + step] = 1;
      }
    }
  }
}

export class FineSampler {
  /** The cell centres, between two places on the walls, which show a jump in the outermost half cell. */
  private readonly places: Float64Array;
  private cutCells = 0;

  /** The grid's side is odd, so that a narrow peak at the origin is seen. */
  constructor(
    private readonly control: Control,
    private readonly contrast: Callable,
    private readonly size: number,
    private readonly fine: Grid,
  ) {
    const wall = 0.5 - 1e-12;
    this.places = Float64Array.of(-wall, ...centres(fine.side).map((x) => x || NEAR_ZERO), wall).map((x) => size * x);
  }

  async *slabs(): AsyncGenerator<Slab> {
    const { side, cells } = this.fine;
    const layers = Math.ceil((POINTS_AT_A_TIME * side) / cells);
    for (let first = 0; first < side; first += layers) yield await this.slab(first, Math.min(side, first + layers));
  }

  private async at(points: Float64Array[]): Promise<Values> {
    const values = await this.contrast.at(this.control, ...points);
    const shown = (x: number): number => (x === NEAR_ZERO * this.size ? 0 : figure(x, 6));
    checkContrast(values, (k) => `(${points.map((list) => shown(list[k])).join(", ")})`);
    return values;
  }

  /** Layers `first` to `end - 1`. */
  private async slab(first: number, end: number): Promise<Slab> {
    const { places, fine } = this;
    const { dimension, side } = fine;
    const lowest = Math.max(0, first + 1 - HALO);
    const box = [...new Array<Float64Array>(dimension - 1).fill(places), places.subarray(lowest, end + 1 + HALO)];
    const points = pointsOf(box);
    const sampled = await this.at(points);
    const marks = new Uint8Array(sampled.re.length);
    for (const part of sampled.im ? [sampled.re, sampled.im] : [sampled.re]) {
      for (const [axis, { length }] of box.entries()) markJumps(marks, part, places.length ** axis, length);
      await this.control.checkpoint();
    }

    const total = ((end - first) * fine.cells) / side;
    const values = { re: new Float64Array(total), im: new Float64Array(total) };
    const cut: { cell: number; point: number }[] = [];
    const doubt = await this.probe(
      { values: sampled, marks, pitch: places.length },
      points,
      first + 1 - lowest,
      end - first,
    );
    const average = (): Promise<void> => this.average(values, cut.splice(0), points, doubt);
    for (let line = 0; line < total / side; line++) {
      const layer = first + 1 - lowest + (dimension === 3 ? Math.floor(line / side) : line);
      const start = (dimension === 3 ? layer * places.length + (line % side) + 1 : layer) * places.length + 1;
      const { re, im } = subarray(sampled, start, start + side);
      values.re.set(re, line * side);
      if (im) values.im.set(im, line * side);
      for (let x = 0; x < side; x++) if (marks[start + x]) cut.push({ cell: line * side + x, point: start + x });
      if (cut.length > POINTS_AT_A_TIME / 64) await average();
    }
    if (cut.length > 0) await average();
    return { values: values.im.some((part) => part !== 0) ? values : { re: values.re }, ...doubt };
  }

  /** What the samples miss in `layers` layers of the box, from its layer `first` on. */
  private async probe(box: SampledBox, middles: Float64Array[], first: number, layers: number): Promise<Doubt> {
    const { dimension, side } = this.fine;
    const along = (others: number, last: number): number[] => [...new Array(dimension - 1).fill(others), last];
    const { samples, offsets } = probesIn(box.pitch, along(1, first), along(side, layers), PROBES);
    const width = this.size / side;
    for (const [axis, list] of offsets.entries()) {
      for (let j = 0; j < PROBES; j++) list[j] = middles[axis][samples[j]] + width * list[j];
    }
    const changes = Float64Array.from(surprises(box, dimension, samples, await this.at(offsets)));
    const cells = (layers * side ** (dimension - 1)) / PROBES;
    return { missed: cells * changes.reduce((sum, change) => sum + change, 0), noise: cells * normOf({ re: changes }) };
  }

  /** Puts the cells' means in place of their central values, and adds to `doubt`. */
  private async average(
    values: { re: Float64Array; im: Float64Array },
    cut: { cell: number; point: number }[],
    middles: Float64Array[],
    doubt: Doubt,
  ): Promise<void> {
    const { points, generator } = LATTICE[this.fine.dimension as 2 | 3];
    const width = this.size / this.fine.side;
    const lattice = middles.map((middle, axis) => {
      const list = new Float64Array(cut.length * points);
      for (const [index, { point }] of cut.entries()) {
        const shift = (((this.cutCells + index + 1) * SHIFTS[axis]) % 1) - points / 2;
        for (let j = 0; j < points; j++) {
          list[index * points + j] = middle[point] + (width * (((j * generator[axis]) % points) + shift)) / points;
        }
      }
      return list;
    });
    this.cutCells += cut.length;
    const { re, im } = await this.at(lattice);
    for (const [index, { cell }] of cut.entries()) {
      let [sumRe, sumIm, gapRe, gapIm, largest] = [0, 0, 0, 0, 0];
      for (let j = index * points; j < (index + 1) * points; j++) {
        sumRe += re[j];
        sumIm += im ? im[j] : 0;
        gapRe = re[j] - gapRe;
        gapIm = (im ? im[j] : 0) - gapIm;
        largest = Math.max(largest, Math.abs(re[j]) + (im ? im[j] : 0));
      }
      doubt.noise = Math.hypot(doubt.noise, gapRe / points, gapIm / points);
      doubt.missed += Math.max(0, Math.abs(values.re[cell]) + values.im[cell] - 2 * largest) / points;
      values.re[cell] = sumRe / points;
      values.im[cell] = sumIm / points;
    }
  }
}
