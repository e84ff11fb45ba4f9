// What a run notes about each epoch, on the engine: how its spectrum falls off, and how rough its steps are.
import type { Rows, Values } from "../../../engine/engine.js";
import { rowsOf, slice, type Workspace } from "../../../engine/rows.js";
import { BANDS, type Plan } from "./plan.js";

/** Looks in an epoch, so that a brief focusing is not missed. */
const LOOKS = 16;

/** In units of the data's peak. After a blow-up the numbers are not finite. */
export interface Reading {
  /** Entry j bounds what the bands from j up add to any value. */
  readonly tails: Float64Array;
  /** The root mean square of a step's measure of its error. */
  readonly roughness: number;
}

export const worstOf = (one: Reading, other: Reading = one): Reading => ({
  tails: one.tails.map((tail, j) => Math.max(tail, other.tails[j])),
  roughness: Math.max(one.roughness, other.roughness),
});

export class Log {
  /** Sums of squares, with a column for each epoch: in each band of each member, and of each member's roughness. */
  readonly rows: readonly [bands: Rows, roughness: Rows];
  private readonly newest: Rows[];
  private readonly looks: number[];

  constructor(
    private readonly space: Workspace,
    epochs: number,
  ) {
    const table = (perMember: number, columns: number): Rows =>
      rowsOf(space.rows(perMember * columns).storage, columns, perMember * space.count);
    this.rows = [table(2 * BANDS, epochs), table(1, epochs)];
    this.newest = [table(2 * BANDS, 1), table(1, 1)];
    this.looks = new Array(epochs).fill(0);
  }

  /** Whether to look after this step of an epoch. Looks are some steps apart, and the last step has one. */
  isDue(step: number, steps: number): boolean {
    return (steps - 1 - step) % Math.max(4, Math.ceil(steps / LOOKS)) === 0;
  }

  /** The rows of `spectrum` lie back to back, so its bands are rows too. */
  add(epoch: number, { spectrum, roughness }: { spectrum: Rows; roughness: Rows }): void {
    const { engine } = this.space;
    const bands = rowsOf(spectrum.storage, spectrum.length / (2 * BANDS), 2 * BANDS * spectrum.count);
    for (const [j, rows] of [bands, roughness].entries()) {
      const column = slice(this.rows[j], epoch, epoch + 1);
      engine.dot(this.newest[j], rows, rows);
      engine.combine(column, { rows: column }, { rows: this.newest[j] });
    }
    this.looks[epoch]++;
  }

  /** From the contents of `rows`: the worst over the members. */
  readings([bands, roughness]: Values[], { epochs }: Plan): Reading[] {
    return epochs.map(({ modes }, epoch) => {
      const size = ({ re }: Values, row: number): number =>
        Math.sqrt(re[row * epochs.length + epoch] / this.looks[epoch]) / modes;
      // A sum of n moduli is at most sqrt(n) times their norm.
      const spread = Math.sqrt(modes / (2 * BANDS));
      const ofMember = (member: number): Reading => {
        const tails = new Float64Array(BANDS + 1);
        const first = 2 * BANDS * member;
        for (let j = BANDS - 1; j >= 0; j--) {
          tails[j] = tails[j + 1] + spread * (size(bands, first + j) + size(bands, first + 2 * BANDS - 1 - j));
        }
        return { tails, roughness: size(roughness, member) };
      };
      return Array.from({ length: this.space.count }, (_, member) => ofMember(member)).reduce((x, y) => worstOf(x, y));
    });
  }
}
