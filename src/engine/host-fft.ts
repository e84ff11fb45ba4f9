// The FFT for code that works on plain arrays, outside any batch of engine operations.
import type { ComplexArray } from "../types.js";
import { leaseCpuEngine } from "./cpu/index.js";
import type { Storage } from "./engine.js";
import { rowsOf } from "./rows.js";

/**
 * The discrete Fourier transform in place, for a power-of-two length n. Forward is sum x_j exp(-2 pi i j k / n);
 * the inverse divides by n.
 */
export function hostFft(data: ComplexArray, inverse: boolean): void {
  const { engine, release } = leaseCpuEngine();
  let storage: Storage | undefined;
  try {
    storage = engine.allocate("complex", data.re.length);
    const rows = rowsOf(storage, storage.length, 1);
    engine.write(rows, data);
    engine.fft(rows, inverse);
    engine.readInto(data, rows);
  } finally {
    if (storage) engine.release(storage);
    release();
  }
}
