// The shape of an operation's arguments: all that its plan can depend on. It is looked up for every operation, so it
// is a flat list in memory that is used again, and makes no garbage.
import type { Rows, Storage } from "../engine.js";
import type { PagedStorage } from "./storage.js";

/** Stand in a shape where rows, an object or a list starts or ends. */
const [ROWS, OPEN, CLOSE] = [Symbol(), Symbol(), Symbol()];

export class Shape {
  /** The storages of the arguments, in the order met. A shape holds their places here, and their formats. */
  storages: PagedStorage[] = [];
  /** Equal shapes have equal hashes. */
  hash = 0;
  private readonly tokens: unknown[] = [];
  private length = 0;

  /** Becomes the shape of this call. */
  describe(operation: unknown, given: unknown[]): void {
    this.storages = [];
    this.hash = this.length = 0;
    this.add(operation);
    this.addValue(given);
  }

  copy(): unknown[] {
    return this.tokens.slice(0, this.length);
  }

  equals(copy: unknown[]): boolean {
    if (copy.length !== this.length) return false;
    for (let k = 0; k < copy.length; k++) if (!Object.is(copy[k], this.tokens[k])) return false;
    return true;
  }

  private add(token: unknown): void {
    this.tokens[this.length++] = token;
  }

  private addNumber(number: number): void {
    this.add(number);
    this.hash = (Math.imul(this.hash, 31) + (number | 0)) & 0x3fffffff;
  }

  private addValue(value: unknown): void {
    if (typeof value === "number") this.addNumber(value);
    else if (typeof value !== "object" || value === null) this.add(value);
    else if ((value as Partial<Rows>).stride !== undefined) this.addRows(value as Rows);
    else if ((value as Partial<PagedStorage>).pages) this.addStorage(value as Storage);
    else {
      this.add(OPEN);
      if (Array.isArray(value)) for (let k = 0; k < value.length; k++) this.addValue(value[k]);
      else {
        for (const key in value) {
          this.add(key);
          this.addValue(value[key as keyof typeof value]);
        }
      }
      this.add(CLOSE);
    }
  }

  private addRows({ storage, offset, stride, length, count }: Rows): void {
    this.add(ROWS);
    this.addStorage(storage);
    this.addNumber(offset);
    this.addNumber(stride);
    this.addNumber(length);
    this.addNumber(count);
  }

  private addStorage(storage: Storage): void {
    const { storages } = this;
    const paged = storage as PagedStorage;
    let index = 0;
    while (index < storages.length && storages[index].pages !== paged.pages) index++;
    if (index === storages.length) storages.push(paged);
    this.add(storage.field);
    this.addNumber(2 * index + (storage.rough ? 1 : 0));
  }
}
