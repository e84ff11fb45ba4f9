// The reference engine's memory: plain arrays, reached one number at a time.
import type { Rows, Storage, Values } from "../engine.js";
import { type Complex, ZERO } from "./complex.js";

export interface ArrayStorage extends Storage, Values {
  /** When used as spectra: each row's DFT. Sample j is the value at z = exp(-2 pi i j / size). */
  samples: Float64Array[];
}

export function get(rows: Rows, row: number, k: number): Complex {
  if (k < 0 || k >= rows.length) return ZERO;
  const { re, im } = rows.storage as ArrayStorage;
  const index = rows.offset + row * rows.stride + k;
  return [re[index], im ? im[index] : 0];
}

export function set(rows: Rows, row: number, k: number, value: Complex): void {
  const { re, im } = rows.storage as ArrayStorage;
  const index = rows.offset + row * rows.stride + k;
  re[index] = value[0];
  if (im) im[index] = value[1];
}

export function fillRow(rows: Rows, row: number, entry: (k: number) => Complex): void {
  for (let k = 0; k < rows.length; k++) set(rows, row, k, entry(k));
}

export function fill(rows: Rows, entry: (row: number, k: number) => Complex): void {
  for (let row = 0; row < rows.count; row++) fillRow(rows, row, (k) => entry(row, k));
}
