// The maximum of a sampled polynomial over one cell of its grid: the half step to each side of a sample.
import { REACH, TAYLOR_TERMS } from "../src/engine/cpu/sum-layout";
import { add, both, mul, sub } from "./simd";

/** A value counts as the maximum once the bound is this close. Heights are about 1. */
const TOLERANCE: f64 = 4 * f64.EPSILON;
const LEAST_RADIUS: f64 = 1.0 / 1048576;
const NEWTON_STEPS = 6;

/**
 * Writes the Taylor coefficients of `factor` times the polynomial around the sample at `at`, for s in [-1, 1].
 * `weights` holds those of the Lagrange polynomials of the neighbours to the right, the nearest first.
 */
export function expandCell(to: usize, at: usize, factor: f64, weights: usize): void {
  const centre = v128.load64_splat(at);
  // The even terms take the sum of two opposite neighbours, and the odd terms their difference.
  const signs = f64x2(0.0, -0.0);
  let q0 = both(0);
  let q2 = q0;
  let q4 = q0;
  let q6 = q0;
  let q8 = q0;
  let q10 = q0;
  let q12 = q0;
  let w = weights;
  let distance: usize = 8;
  do {
    const right = sub(v128.load64_splat(at + distance), centre);
    const x = add(right, v128.xor(sub(v128.load64_splat(at - distance), centre), signs));
    q0 = add(q0, mul(x, v128.load(w)));
    q2 = add(q2, mul(x, v128.load(w, 16)));
    q4 = add(q4, mul(x, v128.load(w, 32)));
    q6 = add(q6, mul(x, v128.load(w, 48)));
    q8 = add(q8, mul(x, v128.load(w, 64)));
    q10 = add(q10, mul(x, v128.load(w, 80)));
    q12 = add(q12, mul(x, v128.load(w, 96)));
    w += 8 * TAYLOR_TERMS;
    distance += 8;
  } while (distance <= usize(8 * REACH));
  const scale = both(factor);
  v128.store(to, mul(scale, q0));
  v128.store(to, mul(scale, q2), 16);
  v128.store(to, mul(scale, q4), 32);
  v128.store(to, mul(scale, q6), 48);
  v128.store(to, mul(scale, q8), 64);
  v128.store(to, mul(scale, q10), 80);
  v128.store(to, mul(scale, q12), 96);
  store<f64>(to, factor * load<f64>(at));
}

// @inline
function innerProduct(x: usize, y: usize): f64 {
  return load<f64>(x) * load<f64>(y) + load<f64>(x + 8 * TAYLOR_TERMS) * load<f64>(y + 8 * TAYLOR_TERMS);
}

/** Writes the 2 TAYLOR_TERMS - 1 coefficients of re^2 + im^2, for the Taylor series re at `q` and im after it. */
export function squareModulus(to: usize, q: usize): void {
  for (let power = 0; power < 2 * TAYLOR_TERMS - 1; power++) {
    let total: f64 = 0;
    let left = q + 8 * max(0, power - TAYLOR_TERMS + 1);
    let right = q + 8 * min(power, TAYLOR_TERMS - 1);
    for (; left < right; left += 8, right -= 8) total += 2 * innerProduct(left, right);
    store<f64>(to + 8 * power, left === right ? total + innerProduct(left, left) : total);
  }
}

/** The running maximum of many short polynomials: the largest value met, and the position, in samples, where it was. */
export let highest: f64 = 0;
export let position: f64 = 0;
/** No polynomial shown so far exceeds this. */
export let ceiling: f64 = 0;

/** Starts a search for values above `floor`. */
export function startMaximum(floor: f64): void {
  highest = floor;
  ceiling = floor;
  position = 0;
}

// @inline
export function includeValue(value: f64, at: f64): void {
  if (value > highest) {
    highest = value;
    position = at;
    ceiling = max(ceiling, value);
  }
}

/**
 * Takes in the polynomial q(s), s in [-1, 1], which stands for the positions centre + s radius, by branch and bound.
 * The memory after its `terms` coefficients holds its halves, and theirs, twenty deep.
 */
export function includeCell(q: usize, terms: i32, centre: f64, radius: f64): void {
  let rest: f64 = 0;
  let restCurvature: f64 = 0;
  let k = 3;
  do {
    const size = abs(load<f64>(q + 8 * k));
    rest += size;
    restCurvature += f64(k * (k - 1)) * size;
  } while (++k < terms);
  const q1 = load<f64>(q, 8);
  const q2 = load<f64>(q, 16);
  let s: f64 = abs(q1) < -2 * q2 ? -q1 / (2 * q2) : q1 < 0 ? -1 : 1;
  let bound = load<f64>(q) + s * (q1 + s * q2) + rest;
  if (bound <= ceiling) return;

  const curvature = 2 * q2 + restCurvature;
  for (let step = 0; step < NEWTON_STEPS && bound > highest + TOLERANCE; step++) {
    let value: f64 = 0;
    let slope: f64 = 0;
    let halfCurvature: f64 = 0;
    let p = q + 8 * terms;
    do {
      p -= 8;
      halfCurvature = halfCurvature * s + slope;
      slope = slope * s + value;
      value = value * s + load<f64>(p);
    } while (p > q);
    includeValue(value, centre + s * radius);
    if (curvature >= 0) break;
    // A concave function lies under its tangent, and under the parabola of its least curvature.
    bound = min(bound, value + min(abs(slope) - slope * s, (slope * slope) / (-2 * curvature)));
    s = max<f64>(-1, min<f64>(1, s - slope / (2 * halfCurvature)));
  }
  if (bound > highest + TOLERANCE && radius > LEAST_RADIUS) {
    for (let side: f64 = -1; side <= 1; side += 2) {
      halve(q + 8 * terms, q, terms, side);
      includeCell(q + 8 * terms, terms, centre + (side * radius) / 2, radius / 2);
    }
  } else ceiling = max(ceiling, bound);
}

/** Writes the polynomial q((s + side) / 2), which is q on its left (-1) or right (1) half. */
function halve(to: usize, q: usize, terms: i32, side: f64): void {
  for (let k = 0; k < terms; k++) store<f64>(to + 8 * k, load<f64>(q + 8 * k));
  let scale: f64 = 1;
  for (let k = 0; k < terms; k++) {
    let carried = load<f64>(to + 8 * (terms - 1));
    for (let i = terms - 2; i >= k; i--) {
      carried = load<f64>(to + 8 * i) + 0.5 * side * carried;
      store<f64>(to + 8 * i, carried);
    }
    store<f64>(to + 8 * k, scale * carried);
    scale *= 0.5;
  }
}
