// WebAssembly memory and its allocator: best fit, with free neighbours joined so that a long run stays flat.
import { BackendError } from "../../errors.js";
import { limitAdvice, noHeapError, roomForHeap } from "../address-limit.js";

const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;
const LINE_BYTES = 64;
/** One page short of 4 GiB, so that the end of every block is a 32-bit address. */
const MAX_BYTES = (MAX_PAGES - 1) * PAGE_BYTES;

interface Gap {
  start: number;
  end: number;
}

/** Some devices cannot set aside 4 GiB of addresses, and can still solve smaller problems. */
function reserve(shared: boolean, maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum, shared });
  } catch (error) {
    if (maximum <= MAX_PAGES / 16) throw noHeapError(error);
    return reserve(shared, maximum >> 1);
  }
}

function outOfMemory(held: number, wanted: number): BackendError {
  const megabytes = (count: number): string => `${Math.ceil(count / 2 ** 20)} MiB`;
  // No limit on addresses is to blame beyond WebAssembly's own.
  const advice = held + wanted < MAX_BYTES ? limitAdvice() : "";
  return new BackendError(
    `The cpu backend is out of memory: it holds ${megabytes(held)} and needs ${megabytes(wanted)} more.${advice}`,
  );
}

export class Heap {
  readonly memory: WebAssembly.Memory;
  /** All of memory. Growth replaces this view. */
  numbers: Float64Array;
  heldBytes = 0;
  /** Memory from here on has never been handed out, and so is still zero. */
  untouched: number;
  /** In order of address. The last one runs to MAX_BYTES. */
  private readonly gaps: Gap[];
  private readonly sizes = new Map<number, number>();

  /** The first `reservedBytes` are not the allocator's. */
  constructor(shared: boolean, reservedBytes: number) {
    this.memory = reserve(shared, Math.min(MAX_PAGES, Math.floor(roomForHeap() / PAGE_BYTES)));
    this.numbers = new Float64Array(this.memory.buffer);
    this.untouched = Math.ceil(reservedBytes / LINE_BYTES) * LINE_BYTES;
    this.gaps = [{ start: this.untouched, end: MAX_BYTES }];
    if (!this.growTo(this.untouched)) throw outOfMemory(0, this.untouched);
  }

  /** The address of `bytes` bytes with any contents, on a cache line of their own. */
  take(bytes: number): number {
    // A few spare lines keep blocks whose sizes are powers of two out of each other's cache sets.
    const size = (Math.ceil(bytes / LINE_BYTES) + (bytes >= 4096 ? 5 : 0)) * LINE_BYTES || LINE_BYTES;
    const last = this.gaps[this.gaps.length - 1];
    let best = last;
    for (const gap of this.gaps) {
      const room = gap.end - gap.start;
      if (room >= size && (best === last || room < best.end - best.start) && gap !== last) best = gap;
    }
    const address = best.start;
    if (!(address + size <= best.end && this.growTo(address + size))) throw outOfMemory(this.heldBytes, bytes);
    best.start += size;
    if (best.start === best.end && best !== last) this.gaps.splice(this.gaps.indexOf(best), 1);
    this.untouched = Math.max(this.untouched, address + size);
    this.sizes.set(address, size);
    this.heldBytes += size;
    return address;
  }

  give(address: number): void {
    const size = this.sizes.get(address);
    if (size === undefined) return;
    this.sizes.delete(address);
    this.heldBytes -= size;
    const index = this.gaps.findIndex((gap) => gap.start > address);
    const after = this.gaps[index];
    const before = index > 0 && this.gaps[index - 1].end === address ? this.gaps[index - 1] : undefined;
    if (after.start === address + size) {
      after.start = before ? before.start : address;
      if (before) this.gaps.splice(index - 1, 1);
    } else if (before) before.end += size;
    else this.gaps.splice(index, 0, { start: address, end: address + size });
  }

  /** Lends `bytes` bytes to `work`. */
  borrow(bytes: number, work: (address: number) => void): void {
    const address = this.take(bytes);
    try {
      work(address);
    } finally {
      this.give(address);
    }
  }

  private growTo(bytes: number): boolean {
    const pages = this.numbers.byteLength / PAGE_BYTES;
    const needed = Math.ceil(bytes / PAGE_BYTES) - pages;
    if (needed <= 0) return true;
    // Growing is slow and pages cost nothing until they are touched, so ask for extra first.
    for (const more of [Math.min(needed + (pages >> 1), MAX_PAGES - pages), needed]) {
      try {
        this.memory.grow(more);
      } catch {
        continue;
      }
      this.numbers = new Float64Array(this.memory.buffer);
      return true;
    }
    return false;
  }
}
