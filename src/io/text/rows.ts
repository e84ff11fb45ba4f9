// Collects numbers row by row into a Table, holding them to one width and to the size limits.
import type { Control } from "../../control.js";
import { limitInWords } from "../limits.js";
import { type Layout, Table } from "../table.js";
import type { Scanner } from "./scanner.js";

const LARGEST_BLOCK = 1 << 18;

/** Grows by blocks, so that growing copies nothing. */
class NumberList {
  length = 0;
  private readonly full: Float64Array[] = [];
  private block = new Float64Array(8);
  private used = 0;

  push(value: number): void {
    if (this.used === this.block.length) {
      this.full.push(this.block);
      this.block = new Float64Array(Math.min(2 * this.used, LARGEST_BLOCK));
      this.used = 0;
    }
    this.block[this.used++] = value;
    this.length++;
  }

  blocks(): Float64Array[] {
    return [...this.full, this.block.subarray(0, this.used)];
  }

  /** The numbers, padded with zeros to `length`. */
  async toArray(length: number, control: Control): Promise<Float64Array> {
    const all = new Float64Array(length);
    let offset = 0;
    for (const block of this.blocks()) {
      all.set(block, offset);
      offset += block.length;
      if (block.length === LARGEST_BLOCK) await control.checkpoint();
    }
    return all;
  }
}

export class Rows {
  /** Finished rows, their width, and the numbers in the row under way. */
  count = 0;
  width = 0;
  pending = 0;
  private re = new NumberList();
  private im: NumberList | undefined;

  constructor(private readonly scanner: Scanner) {}

  get total(): number {
    return this.re.length;
  }

  get isComplex(): boolean {
    return this.im !== undefined;
  }

  push(re: number): void {
    const { degree, numbers } = this.scanner.limit;
    if (this.pending++ > degree || this.count > degree || this.re.length >= numbers) {
      throw this.scanner.error(`there are more numbers than ${limitInWords(this.scanner.limit)} allows.`);
    }
    this.re.push(re);
  }

  pushComplex(re: number, im: number): void {
    this.im ??= new NumberList();
    while (this.im.length < this.re.length) this.im.push(0);
    this.im.push(im);
    this.push(re);
  }

  endRow(): void {
    if (this.pending === 0) return;
    if (this.count > 0 && this.pending !== this.width) {
      throw this.scanner.error(
        `this row has ${this.pending} number${this.pending === 1 ? "" : "s"}, and those before it have ${this.width}. ` +
          "Is one missing, or is a comma a decimal mark? A list that runs over several lines needs [ ] around it.",
      );
    }
    this.width = this.pending;
    this.pending = 0;
    this.count++;
  }

  /** Makes each number of the row under way an [re, 0] row, for lists that mix numbers with [re, im] pairs. */
  pairUp(): void {
    const singles = this.re.blocks();
    this.re = new NumberList();
    this.pending = 0;
    for (const block of singles) for (const single of block) this.pushPair(single);
  }

  pushPair(re: number): void {
    this.push(re);
    this.push(0);
    this.endRow();
  }

  async toTable(layout: Layout): Promise<Table> {
    const columns = layout === "list" ? 1 : Math.max(this.width, 1);
    const { control } = this.scanner;
    const re = await this.re.toArray(this.total, control);
    return new Table(layout, columns, re, await this.im?.toArray(this.total, control));
  }
}
