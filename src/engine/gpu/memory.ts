// Device memory. A storage is a run of pages, each a buffer that fits in one binding; freed buffers are pooled.
import { BackendError } from "../../errors.js";
import type { Field, Rows, Storage } from "../engine.js";
import { powerOfTwoAtLeast, rowsOf } from "../rows.js";
import { CELL_BYTES } from "./double-single.js";
import { type Queue, USAGE } from "./queue.js";

export interface PagedStorage extends Storage {
  readonly pages: GPUBuffer[];
}

/** A stretch of bytes within one page. */
export interface Extent {
  readonly buffer: GPUBuffer;
  readonly offset: number;
  readonly bytes: number;
}

/** The shortest page holds one workgroup's numbers. On the longest, one FFT pass is about one submit's work. */
export const MIN_PAGE_BYTES = 2 ** 14;
export const MAX_PAGE_BYTES = 2 ** 28;
export const MAX_POOLED_BYTES = 2 ** 29;

export const bytesOf = (field: Field): number => (field === "complex" ? 2 : 1) * CELL_BYTES;

/** Four sizes to an octave, so that a pooled buffer fits many requests and wastes under a quarter. */
function sizeClass(bytes: number): number {
  const step = Math.max(256, powerOfTwoAtLeast(bytes) / 8);
  return Math.ceil(bytes / step) * step;
}

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

export class Memory {
  /** A power of two. */
  readonly pageBytes: number;
  heldBytes = 0;
  pooledBytes = 0;
  private readonly queue: Queue;
  private readonly maxBytes: number;
  /** Oldest first. */
  private readonly pool: { buffer: GPUBuffer; size: number }[] = [];

  constructor(queue: Queue, pageBytes: number, maxBytes: number) {
    this.queue = queue;
    this.pageBytes = pageBytes;
    this.maxBytes = maxBytes;
  }

  /** How many numbers a page holds. No kernel takes a longer row. */
  pageLength(field: Field): number {
    return this.pageBytes / bytesOf(field);
  }

  allocate(field: Field, length: number, zeroed: boolean): PagedStorage {
    this.queue.throwIfFailed();
    const total = length * bytesOf(field);
    if (!(this.heldBytes + total <= this.maxBytes)) {
      const sizes = `${mebibytes(total)} more on top of ${mebibytes(this.heldBytes)}`;
      throw new BackendError(`the GPU ran out of memory: ${sizes} would pass ${mebibytes(this.maxBytes)}`);
    }
    const pages: GPUBuffer[] = [];
    for (let done = 0; done < total; done += this.pageBytes) {
      pages.push(this.take(Math.min(this.pageBytes, total - done), zeroed));
    }
    return { field, length, pages };
  }

  /** Commands run in order, so the buffers can be handed out again at once. */
  release(storage: Storage): void {
    for (const buffer of (storage as PagedStorage).pages.splice(0)) {
      const { size } = buffer;
      this.heldBytes -= size;
      this.pooledBytes += size;
      this.pool.push({ buffer, size });
    }
    this.shrinkPool(this.queue.failure ? 0 : MAX_POOLED_BYTES);
  }

  shrinkPool(bytes: number): void {
    let dropped = 0;
    for (; this.pooledBytes > bytes; dropped++) {
      this.pooledBytes -= this.pool[dropped].size;
      this.queue.retire(this.pool[dropped].buffer);
    }
    this.pool.splice(0, dropped);
  }

  /** Runs `work` with a source of temporary rows, which are not zeroed. */
  withScratch<T>(work: (scratch: (field: Field, length: number, count: number) => Rows) => T): T {
    const taken: Storage[] = [];
    try {
      return work((field, length, count) => {
        const storage = this.allocate(field, length * count, false);
        taken.push(storage);
        return rowsOf(storage, length, count);
      });
    } finally {
      for (const storage of taken) this.release(storage);
    }
  }

  /** Where `length` consecutive numbers from index `offset` lie. */
  extents(storage: Storage, offset: number, length: number): Extent[] {
    const { field, pages } = storage as PagedStorage;
    const end = (offset + length) * bytesOf(field);
    const extents: Extent[] = [];
    for (let at = offset * bytesOf(field); at < end; ) {
      const within = at % this.pageBytes;
      const bytes = Math.min(end - at, this.pageBytes - within);
      extents.push({ buffer: pages[Math.floor(at / this.pageBytes)], offset: within, bytes });
      at += bytes;
    }
    return extents;
  }

  private take(bytes: number, zeroed: boolean): GPUBuffer {
    const size = sizeClass(bytes);
    const index = this.pool.findLastIndex((entry) => entry.size === size);
    let buffer: GPUBuffer;
    if (index < 0) {
      buffer = this.queue.device.createBuffer({ size, usage: USAGE.storage | USAGE.copySource | USAGE.copyTarget });
    } else {
      [{ buffer }] = this.pool.splice(index, 1);
      this.pooledBytes -= size;
      if (zeroed) this.queue.clear(buffer, bytes);
    }
    this.heldBytes += size;
    return buffer;
  }
}
