// Device memory: pages for storage, and a pool of the freed ones.
import { BackendError } from "../../errors.js";
import type { Storage } from "../engine.js";
import { powerOfTwoAtLeast } from "../rows.js";
import { type Queue, USAGE } from "./queue.js";
import { bytesOf, extents, type Page, type PagedStorage } from "./storage.js";

/**
 * Until the pool is emptied, it may keep the device's memory this far above the most that was in use at once, or half
 * above it. Making buffers anew would take the host a third of a large solve's time.
 */
export const SPARE_BYTES = 2 ** 29;
/** From this size on, a request may be given a pooled buffer that is several times too long. */
const LARGE_BYTES = 2 ** 24;
const LOOSEST_FIT = 4;

/** Four sizes to an octave, so that a pooled buffer fits many requests and wastes under a quarter. */
function sizeClass(bytes: number): number {
  const step = Math.max(256, powerOfTwoAtLeast(bytes) / 8);
  return Math.ceil(bytes / step) * step;
}

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

export class Memory {
  heldBytes = 0;
  pooledBytes = 0;
  private peakBytes = 0;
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
    const usage = USAGE.storage | USAGE.copySource | USAGE.copyTarget;
    for (const { bytes } of extents(this.pageBytes, storage, 0, length)) {
      storage.pages.push(this.take(bytes, zeroed, usage));
    }
    return storage;
  }

  /** A buffer that the host can map. It is given back unmapped. */
  allocateReadable(bytes: number): Page {
    return this.take(bytes, false, USAGE.mapRead | USAGE.copyTarget);
  }

  /** Commands run in order, so the buffers can be handed out again at once. */
  release(pages: Page[]): void {
    for (const page of pages.splice(0)) {
      this.heldBytes -= page.bytes;
      this.pooledBytes += page.bytes;
      this.pool.push(page);
    }
    const room = Math.min(this.peakBytes + Math.max(SPARE_BYTES, this.peakBytes / 2), this.maxBytes);
    this.shrinkPool(this.queue.failure ? 0 : Math.max(0, room - this.heldBytes));
  }

  emptyPool(): void {
    this.shrinkPool(0);
    this.peakBytes = this.heldBytes;
  }

  private shrinkPool(bytes: number): void {
    while (this.pooledBytes > bytes) {
      const [page] = this.pool.splice(0, 1);
      this.pooledBytes -= page.bytes;
      this.queue.retire(page.buffer);
    }
  }

  /** Of the smallest that fit, the oldest is taken. A repeated solve so meets the same buffers, and keeps its bind groups. */
  private take(wanted: number, zeroed: boolean, usage: number): Page {
    const { pool } = this;
    const bytes = sizeClass(wanted);
    const most = bytes >= LARGE_BYTES && this.heldBytes < this.maxBytes / 4 ? LOOSEST_FIT * bytes : bytes;
    let best: Page | undefined;
    for (const page of pool) {
      if (page.bytes < bytes || page.bytes > most || page.usage !== usage) continue;
      if (!best || page.bytes < best.bytes || (page.bytes === best.bytes && page.serial < best.serial)) best = page;
    }
    if (best) {
      if (zeroed) this.queue.clear(best.buffer, wanted);
      pool.splice(pool.indexOf(best), 1);
      this.pooledBytes -= best.bytes;
    }
    best ??= { buffer: this.queue.device.createBuffer({ size: bytes, usage }), bytes, usage, serial: this.made++ };
    this.heldBytes += best.bytes;
    this.peakBytes = Math.max(this.peakBytes, this.heldBytes);
    return best;
  }
}
