// How storage lies on the device: a run of pages, each a buffer that fits in one binding.
import type { Field, Storage } from "../engine.js";

/** The shortest page holds one workgroup's numbers. On the longest, one FFT pass is about one submit's work. */
export const MIN_PAGE_BYTES = 2 ** 14;
export const MAX_PAGE_BYTES = 2 ** 28;

export type Format = Pick<Storage, "field" | "rough">;

export interface Page {
  readonly buffer: GPUBuffer;
  readonly bytes: number;
  readonly usage: number;
  /** Counts up as pages are made. */
  readonly serial: number;
}

export interface PagedStorage extends Storage {
  /** Also the storage's identity: views of it in the other field share this list. */
  readonly pages: Page[];
}

/** A stretch of bytes within one page. */
export interface Extent {
  readonly page: number;
  readonly offset: number;
  readonly bytes: number;
}

export const bytesOf = ({ field, rough }: Format): number => (field === "complex" ? 2 : 1) * (rough ? 4 : 8);

/** How many numbers a page holds. Rough pages hold as many as others, in half the bytes. */
export const pageLength = (pageBytes: number, field: Field): number => pageBytes / bytesOf({ field });

/** Where `length` consecutive numbers from index `offset` lie. */
export function extents(pageBytes: number, format: Format, offset: number, length: number): Extent[] {
  const [perPage, width] = [pageLength(pageBytes, format.field), bytesOf(format)];
  const found: Extent[] = [];
  for (let at = offset; at < offset + length; ) {
    const numbers = Math.min(offset + length - at, perPage - (at % perPage));
    found.push({ page: Math.floor(at / perPage), offset: (at % perPage) * width, bytes: numbers * width });
    at += numbers;
  }
  return found;
}
