// Between the coefficients of a trigonometric sum and its values at equally spaced angles, by FFT.
//
// Polynomials of definite parity are sampled in the angle u = asin x, which keeps points near x = 0 exact to
// their last digit. There T_k(sin u) is (-1)^floor(k/2) times cos(k u) for even k, and times sin(k u) for odd k.
import type { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import { hostFft } from "../engine/host-fft.js";
import type { ComplexArray } from "../types.js";

const ROTATION_BLOCK = 256;

/** Multiplies entry k by exp(2 pi i (start + k step)), with two short tables in place of a sine for each entry. */
function rotate({ re, im }: ComplexArray, start: number, step: number): void {
  const block = Math.min(ROTATION_BLOCK, re.length);
  const cosines = new Float64Array(block);
  const sines = new Float64Array(block);
  for (let k = 0; k < block; k++) {
    const angle = 2 * Math.PI * ((k * step) % 1);
    cosines[k] = Math.cos(angle);
    sines[k] = Math.sin(angle);
  }
  for (let first = 0; first < re.length; first += block) {
    const angle = 2 * Math.PI * ((start + ((first * step) % 1)) % 1);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let k = 0; k < block; k++) {
      const c = cos * cosines[k] - sin * sines[k];
      const s = sin * cosines[k] + cos * sines[k];
      const x = re[first + k];
      re[first + k] = x * c - im[first + k] * s;
      im[first + k] = x * s + im[first + k] * c;
    }
  }
}

/**
 * Fills `out`, of power-of-two length L, with the sum of a_k exp(i (lowest + k) angle) at the angles
 * 2 pi (j + shift) / L. The sum may have more than L terms, and `lowest` may be half an integer.
 */
export function sampleShifted(a: Values, lowest: number, shift: number, out: ComplexArray): void {
  const length = out.re.length;
  out.re.fill(0);
  out.im.fill(0);
  for (let first = 0; first < a.re.length; first += length) {
    const angle = 2 * Math.PI * (((first / length) * shift) % 1);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const count = Math.min(length, a.re.length - first);
    for (let k = 0; k < count; k++) {
      const x = a.re[first + k];
      const y = a.im ? a.im[first + k] : 0;
      out.re[k] += x * cos - y * sin;
      out.im[k] += x * sin + y * cos;
    }
  }
  rotate(out, (lowest * shift) / length, shift / length);
  // Swapping the real and imaginary parts turns the forward transform into the unscaled inverse.
  hostFft({ re: out.im, im: out.re }, false);
  if (lowest !== 0) rotate(out, 0, lowest / length);
}

/** The angle u of node j of `count`: the nodes sin u are the positive zeros of T_(2 count). */
export function nodeAngle(j: number, count: number): number {
  return ((j + 0.5) * Math.PI) / (2 * count);
}

/**
 * The Chebyshev coefficients, of degree 2 count - 2 + parity, of the even (0) or odd (1) polynomial that takes the
 * value f(u) at x = sin u for each of `count` node angles. `count` is a power of two. f also gets pi / 2 - u,
 * which keeps its digits near x = 1.
 */
export async function interpolate(
  f: (u: number, complement: number) => number,
  count: number,
  parity: number,
  control: Control,
): Promise<Float64Array> {
  const values = { re: new Float64Array(count), im: new Float64Array(count) };
  for (let j = 0; j < count; j++) {
    // Reflecting the odd nodes about u = pi / 2 leaves equally spaced points on a whole period.
    values.re[j % 2 ? count - (j + 1) / 2 : j / 2] = f(nodeAngle(j, count), nodeAngle(count - 1 - j, count));
    if (j % 256 === 255) await control.checkpoint();
  }
  if (parity) rotate(values, 0, -0.5 / count);
  await control.checkpoint();
  hostFft(values, false);
  await control.checkpoint();
  rotate(values, -parity / (8 * count), -0.25 / count);
  const c = new Float64Array(2 * count - 1 + parity);
  for (let k = 0; k < count; k++)
    c[2 * k + parity] = ((k % 2 ? -2 : 2) / count) * (parity ? -values.im[k] : values.re[k]);
  c[0] /= 2;
  return c;
}
