// Engine.fft: a transform, and then the permutation that puts its samples in natural order.
import { BLOCKS, FINISH, SPLIT_COLUMNS } from "../src/engine/cpu/layout";
import { scratch, twiddleRun } from "./memory";
import { COMPLEX_ROOT, plan, skip, splitColumns, visitSamples } from "./passes";
import { both, mul } from "./simd";
import { readRow } from "./split";
import { reverseBits } from "./twiddles";

/**
 * The permutation moves square tiles, so that it reads and writes long runs. These are their sides, in bits: a short
 * transform lies in scratch memory and has little room for a tile, and a long one leaves it free.
 */
const SMALL_TILE = 4;
const LARGE_TILE = 7;

/** The byte at which `splitLast` leaves the real part of sample j. */
// @inline
function placeOf(j: i32): usize {
  return ((j & ~7) << 4) + ((j & 3) << 5) + ((j & 4) << 1);
}

/** Sample (a, tile, c), by its bits, becomes entry (c, tile, a) with the bits of each of the three reversed. */
function moveTile(from: usize, re: usize, im: usize, bits: i32, tileBits: i32, tile: i32, scale: f64): void {
  const side = 1 << tileBits;
  const rowShift = bits - tileBits;
  const buffer = from === scratch ? twiddleRun : scratch;
  // An odd number of cache lines, so that a column of the buffer is spread over the cache.
  const pitch = 16 * side + 64;
  const source = from + 16 * side * reverseBits(tile, bits - 2 * tileBits);
  for (let a = 0; a < side; a++) {
    memory.copy(buffer + pitch * reverseBits(a, tileBits), source + (a << (rowShift + 4)), 16 * side);
  }
  const factor = both(scale);
  for (let c = 0; c < side; c++) {
    let p = buffer + placeOf(c);
    const start = 8 * ((reverseBits(c, tileBits) << rowShift) + side * tile);
    let offset = start;
    do {
      v128.store(re + offset, mul(factor, v128.load64_lane(p + pitch, v128.load64_zero(p), 1)));
      v128.store(im + offset, mul(factor, v128.load64_lane(p + pitch, v128.load64_zero(p, 16), 1, 16)));
      p += 2 * pitch;
      offset += 16;
    } while (offset < start + 8 * side);
  }
}

/**
 * Replaces x_k by scale * sum x_j exp(2 pi i j k / length); swapping the planes gives the other sign. Rows shorter
 * than `points` are padded, and their samples come first.
 */
// biome-ignore format: a line for each group of arguments
export function fft(
  first: i32, end: i32, stages: i32, parts: i32, work: usize, points: i32,
  re: usize, im: usize, stride: usize, length: i32, scale: f64,
): void {
  const at = work ? work : scratch;
  const bits = ctz(length);
  const tileBits = work ? max(SMALL_TILE, min(LARGE_TILE, (bits - ctz(parts)) >> 1)) : SMALL_TILE;
  const tiles = (length >> (2 * tileBits)) / parts;
  plan(at, points, COMPLEX_ROOT, parts);
  for (let unit = first; unit < end; unit++) {
    const offset = stride * (unit / parts);
    const part = unit % parts;
    readRow(re + offset, im + offset, length, points);
    if (stages & SPLIT_COLUMNS) splitColumns(part, skip);
    if (stages & BLOCKS) visitSamples(part, true, skip, false);
    if (!(stages & FINISH)) continue;
    for (let j = 0; j < tiles; j++) moveTile(at, re + offset, im + offset, bits, tileBits, part * tiles + j, scale);
    if (tiles > 0) continue;
    for (let k = 0; k < length; k++) {
      const sample = at + placeOf(reverseBits(k, bits));
      store<f64>(re + offset + 8 * k, scale * load<f64>(sample));
      store<f64>(im + offset + 8 * k, scale * load<f64>(sample, 16));
    }
  }
}
