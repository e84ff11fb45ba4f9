// Constants for the shaders: numbers as pairs of f32, and the tables that shaders/tables.wgsl declares.

/** Writes x as two f32 from index `at`. */
export function putWide(floats: Float32Array, at: number, x: number): void {
  const high = Math.fround(x);
  floats[at] = high;
  floats[at + 1] = Number.isFinite(high) ? x - high : 0;
}

/** exp(-2 pi i turns) for 0 <= turns < 1, reduced to the nearest axis first so that the angle rounds less. */
export function root(turns: number): [re: number, im: number] {
  const axis = Math.round(4 * turns);
  const angle = 2 * Math.PI * (turns - axis / 4);
  let [re, im] = [Math.cos(angle), -Math.sin(angle)];
  for (let quarter = 0; quarter < axis; quarter++) [re, im] = [im, -re];
  return [re, im];
}

const ROOTS = 2048;
const RECIPROCALS = 32;

export function makeTables(): Float32Array<ArrayBuffer> {
  const numbers: number[] = [];
  for (let k = 0; k < ROOTS; k++) numbers.push(...root(k / ROOTS));
  for (let k = 0; k < ROOTS; k++) {
    const angle = (2 * Math.PI * k) / ROOTS ** 2;
    numbers.push(-2 * Math.sin(angle / 2) ** 2, -Math.sin(angle));
  }
  for (let k = 0; k < RECIPROCALS; k++) numbers.push(k && 1 / k);
  const floats = new Float32Array(2 * numbers.length);
  for (const [k, x] of numbers.entries()) putWide(floats, 2 * k, x);
  return floats;
}
