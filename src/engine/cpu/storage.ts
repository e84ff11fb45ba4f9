// How storage lies in memory, and how views of it are described to kernels.
import type { Field, Rows, Spectra, Storage } from "../engine.js";
import type { ColumnArguments, RowArguments } from "./kernels.js";

/** A plane of real parts and, in the complex field, one of imaginary parts after it. Spectra use both as one. */
export interface Planes extends Storage {
  readonly re: number;
  /** 0 in the real field. */
  readonly im: number;
}

export function bytesFor(field: Field, length: number): number {
  return field === "real" ? 8 * length : 2 * planeBytes(length);
}

export function planesAt(address: number, field: Field, length: number): Planes {
  return { field, length, re: address, im: field === "real" ? 0 : address + planeBytes(length) };
}

/** Whole cache lines, and a few spare ones that keep the two planes out of each other's cache sets. */
function planeBytes(length: number): number {
  return 64 * (Math.ceil(length / 8) + (length >= 512 ? 3 : 0));
}

export function rowArguments({ storage, offset, stride, length }: Rows): RowArguments {
  const { re, im } = storage as Planes;
  return [re + 8 * offset, im && im + 8 * offset, 8 * stride, length];
}

export function columnArguments(rows: Rows | undefined): ColumnArguments {
  return rows ? [(rows.storage as Planes).re + 8 * rows.offset, 8 * rows.stride] : [0, 0];
}

export function addressOf({ storage }: Spectra): number {
  return (storage as Planes).re;
}

/** The complex samples kept of each row. Those of a real polynomial come in conjugate pairs, so half are enough. */
export function pointsOf({ storage, size }: Spectra): number {
  return storage.field === "real" ? size / 2 : size;
}
