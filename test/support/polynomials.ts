import { circlePeak } from "../../src/poly/peak.js";
import { noise } from "./random.js";

/** A random complex polynomial whose modulus peaks at `peak`. */
export async function randomComplex(degree, peak, seed = 1) {
  const raw = { re: noise(degree + 1, seed), im: noise(degree + 1, seed + 1000) };
  const { bound } = await circlePeak(raw);
  return { re: raw.re.map((x) => (x * peak) / bound), im: raw.im.map((x) => (x * peak) / bound) };
}

/** The Chebyshev list of `size` T_degree. */
export function chebyshevT(degree, size = 1) {
  return Array.from({ length: degree + 1 }, (_, k) => (k === degree ? size : 0));
}

/** What a promise rejects with. */
export function rejection(promise) {
  return promise.then(
    () => Promise.reject(new Error("expected a rejection")),
    (error) => error,
  );
}
