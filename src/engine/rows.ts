// Views of engine memory, and its lifetime.
import { type Engine, type Field, MIN_TRANSFORM_SIZE, type Rows, type Spectra, type Storage } from "./engine.js";

/** The least power of two that is at least n. */
export function powerOfTwoAtLeast(n: number): number {
  return n <= 1 ? 1 : 2 * ((1 << (31 - Math.clz32(n - 1))) >>> 0);
}

/** The least transform size that holds n coefficients. */
export function transformSize(n: number): number {
  return Math.max(MIN_TRANSFORM_SIZE, powerOfTwoAtLeast(n));
}

/** The start of `storage`, seen as `count` rows back to back. */
export function rowsOf(storage: Storage, length: number, count: number): Rows {
  return { storage, offset: 0, stride: length, length, count };
}

/** Entries `start` to `end - 1` of every row. */
export function slice(rows: Rows, start: number, end: number = rows.length): Rows {
  const { storage, offset, stride, count } = rows;
  return { storage, offset: offset + start, stride, length: end - start, count };
}

export function rowOf(rows: Rows, row: number): Rows {
  return { ...rows, offset: rows.offset + row * rows.stride, count: 1 };
}

/** A single row, seen as any number of equal ones. Several rows stay as they are. */
export function shared(rows: Rows): Rows {
  return rows.count === 1 ? { ...rows, stride: 0 } : rows;
}

/** At most the first `length` entries of every row. */
export function head(rows: Rows, length: number): Rows {
  return rows.length <= length ? rows : slice(rows, 0, length);
}

/** Sets the first entry of every row to 1. */
export function writeLeadingOnes(engine: Engine, rows: Rows): void {
  engine.fill(head(rows, 1), 1);
}

/** Hands out memory of one field, precision and batch size, and takes it all back together. */
export class Workspace {
  private readonly held: Storage[] = [];

  constructor(
    readonly engine: Engine,
    readonly field: Field,
    readonly count: number,
    private readonly allocator: Pick<Engine, "allocate"> = engine,
  ) {}

  /** Zeros. */
  rows(length: number): Rows {
    return rowsOf(this.take(length, false), length, this.count);
  }

  /** Rows that hold anything, for what is written before it is read. */
  dirtyRows(length: number): Rows {
    return rowsOf(this.take(length, true), length, this.count);
  }

  spectra(size: number): Spectra {
    return { storage: this.take(size, true), size, count: this.count };
  }

  private take(length: number, dirty: boolean): Storage {
    const storage = this.allocator.allocate(this.field, length * this.count, dirty);
    this.held.push(storage);
    return storage;
  }

  /** Runs `work`, and releases what it took from this workspace however it ends. */
  async use<T>(work: (space: Workspace) => Promise<T>): Promise<T> {
    try {
      return await work(this);
    } finally {
      for (const storage of this.held.splice(0)) this.engine.release(storage);
    }
  }
}

/** Runs `work` with temporary memory for rows of the field and count of `like`. */
export function withScratch<T>(engine: Engine, like: Rows, work: (space: Workspace) => Promise<T>): Promise<T> {
  return new Workspace(engine, like.storage.field, like.count).use(work);
}

/** As `withScratch`, in the engine's rough precision if it has one. */
export function withRoughScratch<T>(engine: Engine, like: Rows, work: (space: Workspace) => Promise<T>): Promise<T> {
  return new Workspace(engine, like.storage.field, like.count, engine.rough).use(work);
}
