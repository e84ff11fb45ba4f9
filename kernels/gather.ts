// Reads consecutive samples of a fine grid that is stored as shifted copies of a coarse one.

/**
 * Writes samples `from` to `from + count - 1`, which may lie outside the first period. Sample j copies + c is entry j
 * of copy c. Copies are `pitch` bytes apart and have `length` entries, a power of two.
 *
 * Only the first `stored` copies exist. The others are `mirror` times the reverse of copy `copies - halfStep - c`.
 * Each period is `wrap` times the one before.
 */
// biome-ignore format: a line for each group of arguments
export function gather(
  to: usize, from: i32, count: i32,
  plane: usize, mirror: f64,
  pitch: usize, copies: i32, stored: i32, length: i32, halfStep: i32, wrap: f64,
): void {
  const stride: usize = 8 * copies;
  for (let k = 0; k < min(copies, count); k++) {
    const copy = (((from + k) % copies) + copies) % copies;
    const reversed = copy >= stored;
    const source = plane + pitch * (reversed ? copies - halfStep - copy : copy);
    const direction = reversed ? -8 : 8;
    let j = (from + k - copy) / copies;
    let p = to + 8 * k;
    for (let left = (count - k + copies - 1) / copies; left > 0; ) {
      const entry = j & (length - 1);
      const run = min(left, length - entry);
      const sign = (reversed ? mirror : 1) * (j & length ? wrap : 1);
      const end = p + stride * run;
      let q = source + 8 * (reversed ? length - 1 - entry : entry);
      do {
        store<f64>(p, sign * load<f64>(q));
        p += stride;
        q += direction;
      } while (p !== end);
      j += run;
      left -= run;
    }
  }
}
