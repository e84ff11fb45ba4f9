// Device memory: pages for storage, and a pool of the freed ones.
import { BackendError } from "../../errors.js";
import type { Storage } from "../engine.js";
import { powerOfTwoAtLeast } from "../rows.js";
import { type Queue, USAGE } from "./queue.js";
import { bytesOf, extents, type Page, type PagedStorage } from "./storage.js";

export const MAX_POOLED_BYTES = 2 ** 29;

/** Four sizes to an octave, so that a pooled buffer fits many requests and wastes under a quarter. */
function sizeClass(bytes: number): number {
  const step = Math.max(256, powerOfTwoAtLeast(bytes) / 8);
  return Math.ceil(bytes / step) * step;
}

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

export class Memory {
  heldBytes = 0;
  pooledBytes = 0;
  private made = 0;
  /** Longest unused first. */
  private readonly pool: Page[] = [];

  /** `pageBytes` is a power of two. */
  constructor(
    private readonly queue: Queue,
    readonly pageBytes: number,
    private readonly maxBytes: number,
  ) {}

  allocate({ field, length, rough }: Storage, zeroed: boolean): PagedStorage {
    this.queue.throwIfFailed();
    const storage: PagedStorage = { field, length, rough, pages: [] };
    const total = length * bytesOf(storage);
    if (!(this.heldBytes + total <= this.maxBytes)) {
      const sizes = `${mebibytes(total)} more on top of ${mebibytes(this.heldBytes)}`;
      throw new BackendError(`the GPU ran out of memory: ${sizes} would pass ${mebibytes(this.maxBytes)}`);
    }
    for (const { bytes } of extents(this.pageBytes, storage, 0, length)) storage.pages.push(this.take(bytes, zeroed));
    return storage;
  }

  /** Commands run in order, so the buffers can be handed out again at once. */
  release(storage: Storage): void {
    for (const page of (storage as PagedStorage).pages.splice(0)) {
      this.heldBytes -= page.bytes;
      this.pooledBytes += page.bytes;
      this.pool.push(page);
    }
    this.shrinkPool(this.queue.failure ? 0 : MAX_POOLED_BYTES);
  }

  shrinkPool(bytes: number): void {
    while (this.pooledBytes > bytes) {
      const [page] = this.pool.splice(0, 1);
      this.pooledBytes -= page.bytes;
      this.queue.retire(page.buffer);
    }
  }

  /** The oldest page that fits is taken, so a repeated solve meets the same buffers and can keep its bind groups. */
  private take(wanted: number, zeroed: boolean): Page {
    const { pool } = this;
    const bytes = sizeClass(wanted);
    let best = -1;
    for (let k = 0; k < pool.length; k++) {
      if (pool[k].bytes === bytes && (best < 0 || pool[k].serial < pool[best].serial)) best = k;
    }
    if (best >= 0 && zeroed) this.queue.clear(pool[best].buffer, wanted);
    this.heldBytes += bytes;
    if (best < 0) {
      const usage = USAGE.storage | USAGE.copySource | USAGE.copyTarget;
      return { buffer: this.queue.device.createBuffer({ size: bytes, usage }), bytes, serial: this.made++ };
    }
    this.pooledBytes -= bytes;
    return pool.splice(best, 1)[0];
  }
}
